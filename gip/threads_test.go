package gip_test

import (
	"context"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/propagators"
	"github.com/isoprop/isoprop/search"
)

// The kernel decides the two constrained vertices, and the matcher counts the rest.
func TestThreadsThatCountInStepsAgreeWithListing(t *testing.T) {
	var replicas atomic.Int64
	for seed, recipes := range [][2]string{{"cycle 6", "hypercube 4"}, {"path 6", "grid 5 5"}, {"cycle 8", "torus 4 5"}, {"tree 6", "random 16 0.3"}} {
		pattern := gip.NewPattern(testgraphs.Make(t, recipes[0]), gip.Subgraph)
		target := testgraphs.Make(t, recipes[1]).Shuffle(uint64(seed))
		var want int64
		must(pattern.Each(t.Context(), target, gip.Options{Threads: 1}, func(image []int) bool {
			if image[0] < image[3] {
				want++
			}
			return true
		}))
		build := func() *cp.Model {
			m := cp.NewModel()
			f := must(pattern.Post(m, target, gip.Eager(gip.Options{})))
			m.AddPropagator(propagators.Lex([]cp.Var{f.Var(0)}, []cp.Var{f.Var(3)}, false))
			return m
		}
		options := search.Options{Threads: 3, Engine: search.CP}
		options.Replicate = func(context.Context, int) (search.Replica, error) {
			replicas.Add(1)
			return search.Replica{Model: build()}, nil
		}
		require.Equal(t, want, must(search.Count(t.Context(), build(), options)).Count.Int64(), recipes)
	}
	require.Positive(t, replicas.Load())
}

// Under hurried thresholds the matcher pauses whenever it is asked to, at any depth.
func TestPausedCountsAgreeWithTheKernel(t *testing.T) {
	patterns := []string{"cycle 6", "grid 2 3", "path 6", "cycle 3 + path 3", "sparse 6 8", "star 3 + path 2", "complete 4"}
	deepest, splits := map[string]int{}, 0
	for seed, random := range testgraphs.Seeds(2 * len(patterns)) {
		recipe := patterns[int(seed)%len(patterns)]
		pattern := gip.NewPattern(testgraphs.Make(t, recipe).Shuffle(seed), gip.Subgraph)
		target := testgraphs.Make(t, "random 12 0.5").Shuffle(seed)
		options := gip.Options{Threads: 1, Distinct: seed%2 == 1, Filter: gip.Edge}
		want := must(pattern.Count(t.Context(), target, options)).Count.Int64()
		require.Positive(t, want)
		check := func(ctx context.Context, way string, threads int) {
			options.Threads, options.Filter, options.Engine = threads, gip.Auto, search.CP
			got := must(pattern.Count(ctx, target, gip.Hurried(options)))
			require.Equal(t, want, got.Count.Int64(), "%s, %s, seed %d", recipe, way, seed)
			deepest[way] = max(deepest[way], got.Stats.MaxDepth)
		}
		driver := &splitting.Driver{Random: random}
		check(t.Context(), "alone", 1)
		check(t.Context(), "threads", 3)
		check(remote.With(t.Context(), driver), "processes", 1)
		splits += driver.Splits
	}
	require.Greater(t, splits, 100)
	require.Zero(t, deepest["alone"])
	require.Positive(t, deepest["threads"])
	require.Greater(t, deepest["processes"], 3)
}

// twoColors returns two copies of a graph, with a label for each.
func twoColors(t *testing.T, recipe string) *graph.Graph {
	t.Helper()
	one := testgraphs.Make(t, recipe)
	n := one.NumVertices()
	b := graph.NewBuilder(2*n, false)
	for v := range 2 * n {
		b.SetVertexAttribute("color", v, graph.Int(v/n))
	}
	for e := range one.NumEdges() {
		from, to := one.Edge(e)
		b.AddEdge(from, to)
		b.AddEdge(n+from, n+to)
	}
	return testgraphs.Build(t, b).WithLabels([]string{"color"}, nil)
}

func TestAProductOfLongCountsIsShared(t *testing.T) {
	const cycle, random = "cycle 5", "random 12 0.5"
	options := gip.Hurried(gip.Options{Engine: search.CP})
	factor := must(gip.NewPattern(testgraphs.Make(t, cycle), gip.Subgraph).Count(t.Context(), testgraphs.Make(t, random), options))
	driver := &splitting.Driver{Random: rand.New(rand.NewPCG(1, 1))}
	product := must(gip.NewPattern(twoColors(t, cycle), gip.Subgraph).Count(remote.With(t.Context(), driver), twoColors(t, random), options))
	require.Equal(t, factor.Count.Int64()*factor.Count.Int64(), product.Count.Int64())
	require.Positive(t, driver.Splits)
}
