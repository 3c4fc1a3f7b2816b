package parity_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/parity"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// splitByKeys returns the edges as pairs of cells with their kind, and whether the keys split any.
func splitByKeys(t *testing.T, g *graph.Graph) (edges [][3]int32, split, discrete bool) {
	t.Helper()
	s := structure.Build(g)[0]
	p := refine.New(s)
	p.Start()
	p.Refine()
	mark := p.Mark()
	if keys := parity.CanonicalKeys(t.Context(), p); keys != nil {
		p.SplitAll(keys)
	}
	for v := range int32(s.Order()) {
		for at := s.Start[v]; at < s.Start[v+1]; at++ {
			edges = append(edges, [3]int32{p.Cell(v), p.Cell(s.To[at]), s.KindAt(at)})
		}
	}
	slices.SortFunc(edges, func(a, b [3]int32) int { return slices.Compare(a[:], b[:]) })
	return edges, p.Mark() > mark, p.Discrete()
}

// lift replaces each vertex of a random graph by a cell of 2 or 4, and each edge by a matching
// or by two complete blocks, so that refinement leaves the cells.
func lift(t *testing.T, seed uint64, random *rand.Rand) *graph.Graph {
	t.Helper()
	size, cells := 2<<(seed%2), 2+random.IntN(7)
	b := graph.NewBuilder(size*cells, seed%3 == 0)
	for v := range size * cells {
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(v/size))
	}
	for range 3 * cells {
		near, far, shift, blocks := size*random.IntN(cells), size*random.IntN(cells), random.IntN(size), random.IntN(size)
		rotates := random.IntN(12) == 0 // which is not linear
		for i := range size {
			b.AddEdge(near+i, far+(i^shift))
			if rotates {
				b.AddEdge(near+i, far+(i+1)%size)
			} else if blocks != 0 {
				b.AddEdge(near+i, far+(i^shift^blocks))
			}
		}
	}
	return testgraphs.Build(t, b)
}

func TestKeysIgnoreTheNumbering(t *testing.T) {
	outcomes := map[[2]bool]int{}
	for seed, random := range testgraphs.Seeds(3000) {
		g := lift(t, seed, random)
		want, split, discrete := splitByKeys(t, g)
		got, _, _ := splitByKeys(t, g.Shuffle(seed))
		require.Equal(t, want, got, testgraphs.Context(seed, g))
		outcomes[[2]bool{split, discrete}]++
	}
	require.Greater(t, min(outcomes[[2]bool{true, true}], outcomes[[2]bool{true, false}]), 20)
}

func TestKeysLabelLinearSystems(t *testing.T) {
	verdicts := map[bool]int{}
	for seed, random := range testgraphs.Seeds(300) {
		variables := 6 + random.IntN(4)
		equations, constants := randomEquations(random, 2, variables)
		zero, _, discrete := splitByKeys(t, system(t, 2, variables, equations, make([]int, len(equations)), 0))
		require.True(t, discrete)
		other, _, _ := splitByKeys(t, system(t, 2, variables, equations, constants, 0).Shuffle(seed))
		want := solvable(2, variables, equations, constants, nil)
		require.Equal(t, want, slices.Equal(zero, other), "seed %d", seed)
		verdicts[want]++
	}
	require.Len(t, verdicts, 2)
}
