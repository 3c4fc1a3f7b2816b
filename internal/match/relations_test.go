package match_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/testing/eager"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// related is a small pattern with relations, on a log with hubs whose lists pass the matcher's thresholds.
type related struct {
	source, target *graph.Graph
	shared, hidden bool
	relations      []*relation.Relation
}

func drawRelated(t *testing.T, random *rand.Rand) related {
	directed, order, edges := random.IntN(3) > 0, 20+random.IntN(2)*400, 2+random.IntN(2)
	target := graph.NewBuilder(order, directed)
	r := related{shared: random.IntN(4) == 0, hidden: random.IntN(3) == 0}
	r.source = drawPattern(t, 2+random.IntN(edges), edges, directed, random)
	for range 150 + random.IntN(250) + order {
		hub := func() int { return random.IntN(1 + random.IntN(1+random.IntN(order))) }
		target.AddEdge(hub(), hub())
	}
	r.target = testgraphs.Build(t, target)
	times, sizes := drawKey(random, 2*r.target.NumEdges(), 2), drawKey(random, order, 1)
	n := r.source.NumVertices()
	for e := 1; e < edges; e++ {
		r.addWindow(random, times, int32(n+e), int32(n+random.IntN(e)))
	}
	for range random.IntN(3) {
		u, w := int32(random.IntN(n)), int32(random.IntN(n-1))
		r.addOnVertices(random, sizes, u, (u+1+w)%int32(n))
	}
	if edges == 3 && random.IntN(2) == 0 {
		r.addWindow(random, times, int32(n), int32(n+1), int32(n+2))
	}
	return r
}

// drawPattern joins each vertex to an earlier one, and adds the other edges anywhere.
func drawPattern(t *testing.T, order, count int, directed bool, random *rand.Rand) *graph.Graph {
	b := graph.NewBuilder(order, directed)
	for e := range count {
		ends := [2]int{random.IntN(order), random.IntN(order)}
		if e+1 < order {
			ends = [2]int{e + 1, random.IntN(e + 1)}
		}
		first := random.IntN(2)
		b.AddEdge(ends[first], ends[1-first])
	}
	return testgraphs.Build(t, b)
}

// scale makes keys that differ only far below their leading bits.
const scale = 70

func drawKey(random *rand.Rand, images, imagesPerValue int) *relation.Key {
	values := make([]wide.Int, images)
	for i := range values {
		values[i] = wide.Of(random.IntN(100) - 50).Up(scale).Add(wide.Of(random.IntN(3)))
	}
	return &relation.Key{At: func(image int) wide.Int { return values[image/imagesPerValue] }}
}

func (r *related) addWindow(random *rand.Rand, key *relation.Key, items ...int32) {
	w := &relation.Window{Range: relation.Everything()}
	for i := range items {
		w.Terms = append(w.Terms, relation.Term{Key: key, Negated: i == 1})
	}
	w.Low = wide.Of(random.IntN(5) - 2).Up(scale).Add(wide.Of(random.IntN(2)))
	if random.IntN(5) > 0 {
		w.High = w.Low.Add(wide.Of(random.IntN(10)).Up(scale))
	}
	r.relations = append(r.relations, &relation.Relation{Items: items, Window: w, Outside: random.IntN(10) == 0})
}

func (r *related) addOnVertices(random *rand.Rand, key *relation.Key, u, w int32) {
	made := &relation.Relation{Items: []int32{u, w}, Test: func(images []int) bool { return (images[0]+2*images[1])%3 > 0 }}
	switch random.IntN(3) {
	case 0:
		r.addWindow(random, key, u, w)
		return
	case 1:
		made.Outside = random.IntN(3) > 0
		made.Test = func(images []int) bool { return paths.Adjacent(r.target, images[0], images[1]) != made.Outside }
		made.Around = func(given, image int, dst []int32) []int32 {
			return append(dst, [2][]int32{r.target.Neighbors(image), r.target.InNeighbors(image)}[given]...)
		}
	}
	r.relations = append(r.relations, made)
}

// each tries every image of each edge in turn.
func (r related) each(e int, images []int, visit func()) {
	n := r.source.NumVertices()
	if e == r.source.NumEdges() {
		visit()
		return
	}
	u, w := r.source.Edge(e)
	before := slices.Clone(images)
	for image := range 2 * r.target.NumEdges() {
		edge, reversed := table.SplitEdgeImage(image)
		from, to := r.target.Edge(edge)
		if reversed && (r.target.Directed() || from == to) {
			continue
		}
		if reversed {
			from, to = to, from
		}
		if r.assign(images, u, from) && r.assign(images, w, to) && r.isUnused(images[n:], edge) {
			images[n+e] = image
			if r.holds(images) {
				r.each(e+1, images, visit)
			}
		}
		copy(images, before)
	}
}

func (r related) assign(images []int, u, v int) bool {
	if images[u] < 0 && (r.shared || !slices.Contains(images[:r.source.NumVertices()], v)) {
		images[u] = v
	}
	return images[u] == v
}

func (r related) isUnused(images []int, edge int) bool {
	return r.shared || !slices.Contains(images, 2*edge) && !slices.Contains(images, 2*edge+1)
}

func (r related) holds(images []int) bool {
	return !slices.ContainsFunc(r.relations, func(made *relation.Relation) bool {
		var own []int
		for _, item := range made.Items {
			own = append(own, images[item])
		}
		return !slices.Contains(own, -1) && !made.Holds(own)
	})
}

func (r related) post(t *testing.T, options gip.Options) *cp.Model {
	m, mode := cp.NewModel(), gip.Subgraph
	if r.shared {
		mode = gip.Homomorphism
	}
	options.WithEdges = true
	_, err := gip.NewPattern(r.source, mode).Post(m, r.target, options)
	require.NoError(t, err)
	poster := m.Constraints()[len(m.Constraints())-1].(table.Poster)
	poster.Ranks(r.hidden)
	for _, made := range r.relations {
		poster.Require(made)
	}
	return m
}

func TestRelationsAgreeWithTryingEveryEdge(t *testing.T) {
	t.Parallel()
	matched := 0
	for seed, random := range testgraphs.Seeds(60) {
		r := drawRelated(t, random)
		n := r.source.NumVertices()
		images, want := slices.Repeat([]int{-1}, n+r.source.NumEdges()), map[[7]int]bool{}
		r.each(0, images, func() {
			var key [7]int
			copy(key[:], images[:n])
			if !r.hidden {
				copy(key[:], images)
			}
			want[key] = true
		})
		matched += min(len(want), 1)
		thresholds := tuning.Eager()
		thresholds.FirstSteps, thresholds.FutileSteps = 1e9, 1e9
		options := eager.With(gip.Options{}, thresholds)
		for _, split := range []bool{false, true} {
			ctx, settings := t.Context(), search.Options{}
			if split {
				ctx = remote.With(ctx, &splitting.Driver{Random: random})
				settings.Replicate = r.replicator(t, options)
			}
			m := r.post(t, options)
			counted, err := search.Count(ctx, m, settings)
			require.NoError(t, err, seed)
			require.Equal(t, fmt.Sprint(len(want)), counted.Count.String(), seed)
		}
		if len(want) < 3000 {
			m := r.post(t, options)
			listed, err := search.Solve(t.Context(), m, search.Options{}, func() bool { return true })
			require.NoError(t, err, seed)
			require.Equal(t, fmt.Sprint(len(want)), listed.Count.String(), seed)
		}
	}
	require.Greater(t, matched, 20)
}

func (r related) replicator(t *testing.T, options gip.Options) func(context.Context, int) (search.Replica, error) {
	return func(context.Context, int) (search.Replica, error) {
		m := r.post(t, options)
		return search.Replica{Model: m}, nil
	}
}

func TestAWindowOnFarVerticesComesFromTheIndex(t *testing.T) {
	const order = 600
	for seed, random := range testgraphs.Seeds(10) {
		r := related{source: testgraphs.Build(t, graph.NewBuilder(2, false)), target: testgraphs.Build(t, graph.NewBuilder(order, false))}
		r.addWindow(random, drawKey(random, order, 1), 0, 1)
		want := 0
		for pair := range order * order {
			if images := []int{pair / order, pair % order}; images[0] != images[1] && r.holds(images) {
				want++
			}
		}
		counted, err := search.Count(t.Context(), r.post(t, gip.Options{}), search.Options{})
		require.NoError(t, err, seed)
		require.Equal(t, fmt.Sprint(want), counted.Count.String(), seed)
	}
}
