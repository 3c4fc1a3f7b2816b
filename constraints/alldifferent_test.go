package constraints_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/cp/cptest"
	"github.com/isoprop/isoprop/internal/testgraphs"
)

// randomDomains draws non-empty subsets of low..high.
func randomDomains(random *rand.Rand, count, low, high int) [][]int {
	domains := make([][]int, count)
	for i := range domains {
		for range 1 + random.IntN(high-low+2) {
			domains[i] = append(domains[i], low+random.IntN(high-low+1))
		}
	}
	return domains
}

func TestAllDifferent(t *testing.T) {
	for seed, random := range testgraphs.Seeds(300) {
		spec := cptest.Spec{
			Domains: randomDomains(random, random.IntN(7), -2, 1+random.IntN(4)),
			Holds:   func(v []int) bool { return len(slices.Compact(slices.Sorted(slices.Values(v)))) == len(v) },
			Post:    func(m *cp.Model, vars []cp.Var) { m.Post(constraints.AllDifferentByValue(vars...)) },
		}
		require.NoError(t, cptest.Check(spec, seed))
		spec.Post = func(m *cp.Model, vars []cp.Var) { m.Post(constraints.AllDifferent(vars...)) }
		spec.Consistency = cptest.Domain
		require.NoError(t, cptest.Check(spec, seed))
	}
}

func TestAllDifferentPrunesHugeDomains(t *testing.T) {
	m := cp.NewModel()
	huge := m.IntVar(0, 1e15)
	m.Post(constraints.AllDifferent(m.SparseVar([]int{7, 1e12}), m.SparseVar([]int{7, 1e12}), huge))
	alive, err := m.Propagate(t.Context())
	require.NoError(t, err)
	require.True(t, alive)
	require.Equal(t, int(1e15)-1, m.Size(huge))
	require.False(t, m.Contains(huge, 1e12))
}

func TestSteadyPropagationDoesNotAllocate(t *testing.T) {
	m := cp.NewModel()
	var vars []cp.Var
	for i := range 20 {
		vars = append(vars, m.IntVar(i/2, 19))
	}
	m.Post(constraints.AllDifferent(vars...))
	ctx, alive := t.Context(), true
	require.Zero(t, testing.AllocsPerRun(10, func() {
		for _, x := range vars {
			m.Push()
			m.Assign(x, m.Min(x))
			ok, _ := m.Propagate(ctx)
			alive = alive && ok
		}
		for range vars {
			m.Pop()
		}
	}))
	require.True(t, alive)
}
