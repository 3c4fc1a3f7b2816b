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

func newFilter(a, b *graph.Graph) (f *parity.Filter, alike bool) {
	var sides [2]*refine.Partition
	for i, g := range structure.Build(a, b) {
		sides[i] = refine.New(g)
		sides[i].Start()
		sides[i].Refine()
	}
	return &parity.Filter{Source: sides[0], Target: sides[1]}, slices.Equal(sides[0].Splits(), sides[1].Splits())
}

func TestKeepsEveryIsomorphism(t *testing.T) {
	for seed, random := range testgraphs.Seeds(2000) {
		a, b := testgraphs.RandomPair(t, random, 7)
		maps := testgraphs.Isomorphisms(a, b)
		if f, alike := newFilter(a, b); alike && maps != nil {
			require.True(t, f.Run(t.Context()), testgraphs.Context(seed, a, b))
			source, target := f.Keys()
			for _, image := range maps {
				require.True(t, slices.EqualFunc(source, image, func(key int32, v int) bool { return key == target[v] }), "seed %d", seed)
			}
		}
	}
}

// system is the graph of equations x + y + z = c modulo a prime: a cell for each
// variable, and one for the solutions of each equation. A cycle of the given length
// hangs off it, which is not linear.
func system(t *testing.T, modulus, variables int, equations [][3]int, constants []int, cycle int) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(modulus*variables, true)
	for v := range modulus * variables {
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(v/modulus))
	}
	for i, equation := range equations {
		for x := range modulus {
			for y := range modulus {
				solution := b.AddVertex("")
				b.SetVertexAttribute(graph.LabelAttribute, solution, graph.Int(-1-i))
				for k, value := range [3]int{x, y, (constants[i] + 2*modulus - x - y) % modulus} {
					b.AddEdge(solution, equation[k]*modulus+value)
				}
			}
		}
	}
	first := modulus * (variables + modulus*len(equations))
	for range cycle {
		b.AddVertex("")
	}
	for i := range cycle {
		b.AddEdge(first+i, first+(i+1)%cycle)
		for value := range modulus {
			b.AddEdge(first+i, value)
		}
	}
	return testgraphs.Build(t, b)
}

func solvable(modulus, variables int, equations [][3]int, constants, values []int) bool {
	for i, e := range equations {
		if slices.Max(e[:]) == len(values)-1 && (values[e[0]]+values[e[1]]+values[e[2]])%modulus != constants[i] {
			return false
		}
	}
	for value := 0; value < modulus && len(values) < variables; value++ {
		if solvable(modulus, variables, equations, constants, append(values, value)) {
			return true
		}
	}
	return len(values) == variables
}

func randomEquations(random *rand.Rand, modulus, variables int) (equations [][3]int, constants []int) {
	for range variables + 1 {
		equations, constants = append(equations, [3]int(random.Perm(variables))), append(constants, random.IntN(modulus))
	}
	return equations, constants
}

func TestDecidesLinearSystems(t *testing.T) {
	verdicts := map[[2]int]int{}
	for seed, random := range testgraphs.Seeds(300) {
		modulus, variables := 2+int(seed%2), 6+random.IntN(4)
		equations, constants := randomEquations(random, modulus, variables)
		f, alike := newFilter(system(t, modulus, variables, equations, make([]int, len(equations)), 60), system(t, modulus, variables, equations, constants, 60).Shuffle(seed))
		require.True(t, alike)
		want := solvable(modulus, variables, equations, constants, nil)
		require.Equal(t, want, f.Run(t.Context()), "seed %d", seed)
		verdicts[[2]int{modulus, map[bool]int{true: 1}[want]}]++
	}
	require.Len(t, verdicts, 4)
}
