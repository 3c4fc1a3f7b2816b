package constraints_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
)

// TestDomainsOfSeveralWords reaches the word boundaries that small domains do not.
func TestDomainsOfSeveralWords(t *testing.T) {
	const n, offset = 150, 37
	random := rand.New(rand.NewPCG(1, 1))
	m := cp.NewModel()
	var f, g []cp.Var
	for range n {
		f, g = append(f, m.IntVar(0, n-1)), append(g, m.IntVar(0, n-1))
	}
	shifted, looked, table := m.IntVar(-5, 400), m.IntVar(-5, 400), random.Perm(n)
	m.Post(constraints.Inverse(f, g))
	m.Post(constraints.Linear([]int{1, -1}, []cp.Var{shifted, f[0]}, constraints.Equal, offset))
	m.Post(constraints.Lookup(f[0], table, looked))
	for round := range 600 {
		alive, err := m.Propagate(t.Context())
		require.NoError(t, err)
		require.True(t, alive)
		for j := range n {
			has := m.Contains(f[0], j)
			require.Equal(t, []bool{has, has, has}, []bool{m.Contains(g[j], 0), m.Contains(shifted, j+offset), m.Contains(looked, table[j])}, "round %d", round)
		}
		for m.Level() > 0 && (random.IntN(3) == 0 || m.Size(f[0]) < 10) {
			m.Pop()
		}
		m.Push()
		for range 5 {
			x := []cp.Var{f[0], shifted, looked}[random.IntN(3)]
			values := m.AppendValues(nil, x)
			m.Remove(x, values[random.IntN(len(values))])
		}
		m.Remove(g[random.IntN(n)], 0)
	}
}
