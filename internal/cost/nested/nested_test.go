package nested_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// A complete graph is one block with too many isomorphisms to try, so it is relaxed.
func TestARelaxedBlockKeepsTheOptimum(t *testing.T) {
	g := testgraphs.Make(t, "complete 8")
	maps := testgraphs.Isomorphisms(g, g)
	for seed, random := range testgraphs.Seeds(1) {
		costs := make([]int, g.NumEdges()*g.NumEdges())
		for i := range costs {
			costs[i] = 50 + random.IntN(5)
		}
		cost := func(e, image int) int { return costs[e*g.NumEdges()+image] }
		least := math.MaxInt
		for _, image := range maps {
			total := 0
			for e := range g.NumEdges() {
				from, to := g.Edge(e)
				total += cost(e, paths.EdgesBetween(g, image[from], image[to], make([]int, 0, 1))[0])
			}
			least = min(least, total)
		}
		m := cp.NewModel()
		f, err := gip.Post(m, g, g, gip.Options{})
		require.NoError(t, err)
		total := f.EdgeCost(0, 100, cost)
		m.SetMax(total, least)
		r, err := search.Solve(t.Context(), m, search.Options{Limit: 1, Engine: search.CP}, func() bool { return false })
		require.NoError(t, err)
		require.Equal(t, search.Satisfiable, r.Status, seed)
	}
}

// ringsOfTwoShapes has prisms and Möbius ladders in turn, which refinement does not tell apart, and a leaf on each vertex.
func ringsOfTwoShapes(t *testing.T, pieces int) *graph.Graph {
	b := graph.NewBuilder(12*pieces, false)
	for v := range 6 * pieces {
		first, i := v/6*6, v%6
		next := [2]int{i/3*3 + (i+1)%3, (i + 1) % 6}[v/6%2]
		b.AddEdge(v, first+next)
		b.AddEdge(v, v+6*pieces)
		if i < 3 {
			b.AddEdge(v, v+3)
		}
	}
	g, err := b.Build()
	require.NoError(t, err)
	return g
}

func TestListedBlocksGetTheirBestAssignment(t *testing.T) {
	const pieces = 8
	g, pair := ringsOfTwoShapes(t, pieces), ringsOfTwoShapes(t, 2)
	var ways [2][][]int
	for shape := range ways {
		b := graph.NewBuilder(6, false)
		for e := range pair.NumEdges() {
			if from, to := pair.Edge(e); from/6 == shape && to/6 == shape {
				b.AddEdge(from%6, to%6)
			}
		}
		block, err := b.Build()
		require.NoError(t, err)
		ways[shape] = testgraphs.Isomorphisms(block, block)
	}
	for seed, random := range testgraphs.Seeds(20) {
		noise := random.Perm(1 << 12)
		cost := func(item, image int) int { return noise[(item*131+image)%len(noise)] }
		var solver assignment.Solver
		least := solver.SolveAll(pieces, pieces, func(a, b int) wide.Int {
			best := wide.Infinite()
			for i := 0; a%2 == b%2 && i < len(ways[a%2]); i++ {
				best = wide.Min(best, wide.Of(costOfPiece(g, a, b, ways[a%2][i], cost)))
			}
			return best
		})
		m := cp.NewModel()
		f, err := gip.Post(m, g, g, gip.Options{})
		require.NoError(t, err)
		r, err := search.Minimize(t.Context(), m, f.EdgeCost(0, len(noise), cost), search.Options{}, nil)
		require.NoError(t, err)
		require.Equal(t, least.Int(), r.Objective, seed)
	}
}

func costOfPiece(g *graph.Graph, a, b int, way []int, cost func(e, image int) int) (total int) {
	half := g.NumVertices() / 2
	image := func(v int) int { return v/half*half + 6*b + way[v%6] }
	for e := range g.NumEdges() {
		if from, to := g.Edge(e); from%half/6 == a {
			total += cost(e, paths.EdgesBetween(g, image(from), image(to), nil)[0])
		}
	}
	return total
}
