package gip_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/check/plain"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

func randomCosts(random *rand.Rand) gip.EditCosts {
	if random.IntN(2) == 0 {
		return gip.EditCosts{AddVertex: 1, DeleteVertex: 1, RelabelVertex: 1, AddEdge: 1, DeleteEdge: 1, RelabelEdge: 1}
	}
	unit := []int{1, 1, 1, 1<<34 + 1}[random.IntN(4)] // the large one is rounded in the bound
	cost := func() int { return unit * []int{0, 1, 2, 3, 9}[random.IntN(5)] }
	return gip.EditCosts{AddVertex: cost(), DeleteVertex: cost(), RelabelVertex: cost(), AddEdge: cost(), DeleteEdge: cost(), RelabelEdge: cost()}
}

// bundleCost tries every way to turn one list of labels into another.
func bundleCost(here, there []string, c gip.EditCosts) int {
	if len(here) == 0 {
		return len(there) * c.AddEdge
	}
	best := c.DeleteEdge + bundleCost(here[1:], there, c)
	for i, label := range there {
		cost := bundleCost(here[1:], slices.Delete(slices.Clone(there), i, i+1), c)
		if label != here[0] {
			cost += c.RelabelEdge
		}
		best = min(best, cost)
	}
	return best
}

// editCost starts from deleting and adding all, and corrects that for what is mapped.
func editCost(a, b *graph.Graph, image []int, c gip.EditCosts) int {
	here, there := testgraphs.Bundles(a), testgraphs.Bundles(b)
	cost := c.DeleteVertex*a.NumVertices() + c.DeleteEdge*a.NumEdges() + c.AddVertex*b.NumVertices() + c.AddEdge*b.NumEdges()
	for u, v := range image {
		if v == gip.Unmapped {
			continue
		}
		cost -= c.DeleteVertex + c.AddVertex
		if a.VertexLabel(u) != b.VertexLabel(v) {
			cost += c.RelabelVertex
		}
		for w, y := range image {
			if y != gip.Unmapped && (a.Directed() || w <= u) {
				cost += bundleCost(here[u][w], there[v][y], c) - bundleCost(here[u][w], nil, c) - bundleCost(nil, there[v][y], c)
			}
		}
	}
	return cost
}

func nearPair(t *testing.T, random *rand.Rand) (a, b *graph.Graph) {
	t.Helper()
	style := testgraphs.RandomStyle(random)
	return style.Random(t, random, random.IntN(6)), style.Random(t, random, random.IntN(6))
}

func TestDiffAgreesWithBruteForce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(1000) {
		a, b := nearPair(t, random)
		costs, best := randomCosts(random), math.MaxInt
		for _, image := range testgraphs.PartialMaps(a, b) {
			best = min(best, editCost(a, b, image, costs))
		}
		options := gip.DiffOptions{Costs: &costs, Exact: true}
		if seed%2 == 0 {
			options.Options = gip.Eager(options.Options) // the anchored method goes first
		}
		about := fmt.Sprint(costs, testgraphs.Context(seed, a, b))
		d, err := gip.Diff(t.Context(), a, b, options)
		require.NoError(t, err, about)
		require.Equal(t, []int{int(search.Optimal), best, best, best}, []int{int(d.Status), d.Objective, d.Bound, editCost(a, b, d.Image, costs)}, about)

		options.Within, options.Budget = true, max(best-random.IntN(2), 0)
		d, err = gip.Diff(t.Context(), a, b, options)
		require.NoError(t, err, about)
		require.Equal(t, options.Budget < best, d.Status == search.Unsatisfiable, about)

		stopped, cancel := context.WithCancel(t.Context())
		cancel()
		d, err = gip.Diff(stopped, a, b, gip.DiffOptions{Costs: &costs})
		require.NoError(t, err, about)
		require.True(t, d.Bound <= best && best <= d.Objective && (d.Status != search.Optimal || d.Objective == best), about)
	}
}

func TestCommonAgreesWithBruteForce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(1200) {
		a, b := nearPair(t, random)
		kind, best := gip.Partial{Induced: seed%2 == 0, Connected: seed%4 < 2, WholeCycles: seed%3 == 0}, 0
		for _, image := range testgraphs.PartialMaps(a, b) {
			size, _ := check.Common(a, b, image, kind.Induced, kind.Connected)
			if size > best && (!kind.WholeCycles || check.WholeCycles(a, b, image) == nil) {
				best = size
			}
		}
		r, err := gip.Common(t.Context(), a, b, kind, gip.Eager(gip.Options{}))
		require.NoError(t, err)
		size, err := check.Common(a, b, r.Image, kind.Induced, kind.Connected)
		require.NoError(t, err)
		require.Equal(t, []int{int(search.Optimal), best, best}, []int{int(r.Status), r.Objective, size}, testgraphs.Context(seed, a, b))
	}
}

func TestSideConstraintsOnPartialMapsAgreeWithBruteForce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(400) {
		a, b := nearPair(t, random)
		if a.NumVertices() == 0 || b.NumVertices() == 0 {
			continue
		}
		costs, m := randomCosts(random), cp.NewModel()
		f, edits, err := gip.PostPartial(m, a, b, gip.Partial{Costs: &costs}, gip.Eager(gip.Options{}))
		require.NoError(t, err)
		ruled, priced := seed%2 == 0, seed%3 == 0
		f.Forbid(0, 0)
		if ruled {
			f.RelateVertices(func(u, v int) bool { return (u+v)%3 != 2 })
		}
		if priced {
			m.SetMax(f.VertexCost(1, 9, func(u, v int) int { return 1 + u + v }), 9)
		}
		count, best := int64(0), math.MaxInt
		for _, image := range testgraphs.PartialMaps(a, b) {
			allowed, price := image[0] != 0, 0
			for u, v := range image {
				allowed = allowed && (!ruled || v == gip.Unmapped || (u+v)%3 != 2)
				price += min(v+1, 1) * (1 + u + v)
			}
			if allowed && (!priced || price <= 9) {
				count++
				best = min(best, editCost(a, b, image, costs))
			}
		}
		options := search.Options{Engine: search.Engine(min(seed%8, 2) % 2)}
		if count < 100 {
			options.Engine = search.SAT
		}
		require.Equal(t, count, must(search.Count(t.Context(), m, options)).Count.Int64(), seed)
		require.Equal(t, best, must(search.Minimize(t.Context(), m, edits, options, nil)).Objective, seed)
	}
}

func TestDiffFindsAFewEditsInLargeGraphs(t *testing.T) {
	for _, recipe := range []string{"tree 3000", "sparse 3000 4500", "grid 40 50", "regular 2000 3", "200 x petersen + star 500"} {
		a := testgraphs.Make(t, recipe)
		b := graph.NewBuilder(a.NumVertices(), false)
		for e := range a.NumEdges() {
			if e%1000 != 500 {
				b.AddEdge(a.Edge(e))
			}
		}
		b.AddEdge(7, 1234)
		d, err := gip.Diff(t.Context(), a, testgraphs.Build(t, b).Shuffle(1), gip.DiffOptions{})
		require.NoError(t, err)
		require.LessOrEqual(t, d.Objective, 1+(a.NumEdges()+499)/1000, recipe)
	}
}

func TestDiffRefusesWhatItCannotPrice(t *testing.T) {
	g := testgraphs.Make(t, "path 3")
	_, err := gip.Diff(t.Context(), g, g, gip.DiffOptions{Costs: &gip.EditCosts{AddEdge: -1}})
	require.ErrorContains(t, err, "negative")
	_, err = gip.Diff(t.Context(), g, g.Bidirected(), gip.DiffOptions{})
	require.ErrorIs(t, err, gip.ErrMixedDirection)
}

func TestSplittingKeepsSymmetry(t *testing.T) {
	for seed, random := range testgraphs.Seeds(100) {
		ctx := remote.With(t.Context(), &splitting.Driver{Random: random})
		g := testgraphs.Make(t, "petersen")
		require.Equal(t, "1", must(gip.NewPattern(g, gip.Subgraph).Count(ctx, g, gip.Options{Filter: gip.Edge, Distinct: true})).Count.String())
		require.Equal(t, "120", must(gip.NewPattern(g, gip.Subgraph).Count(ctx, g, gip.Options{Filter: gip.Edge})).Count.String())

		a, b := nearPair(t, random)
		options := gip.DiffOptions{Exact: true}
		require.Equal(t, must(gip.Diff(t.Context(), a, b, options)).Objective, must(gip.Diff(ctx, a, b, options)).Objective, seed)
		require.Equal(t, must(gip.Common(t.Context(), a, b, gip.Partial{}, gip.Options{})).Objective, must(gip.Common(ctx, a, b, gip.Partial{}, gip.Eager(gip.Options{}))).Objective, seed)
	}
}

func TestCaDiCaLConfirmsTheCheapestEdits(t *testing.T) {
	t.Parallel()
	for seed, random := range testgraphs.Seeds(60) {
		a, b := nearPair(t, random)
		costs := randomCosts(random)
		best := must(gip.Diff(t.Context(), a, b, gip.DiffOptions{Costs: &costs, Exact: true})).Objective
		for limit, want := range map[int]int{best: 20, best + 1: 10} {
			c, formula := plain.New(t.Context()), &strings.Builder{}
			_, cost := c.Edits(a, b, plain.Costs(costs))
			c.Clause(c.Less(cost, plain.Int(limit)))
			require.NoError(t, c.Write(formula))
			_, status := shared.PeerStatus(t, formula.String(), "cadical", "-q", "-n")
			require.Equal(t, want, status, testgraphs.Context(seed, a, b))
		}
	}
}
