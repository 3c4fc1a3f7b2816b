package testgraphs

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
)

// CheckStore assigns, removes and backtracks at random on some variables that should have just the given maps
// as solutions. Propagation must keep every map that the changes allow, and accept no other.
func CheckStore(t *testing.T, random *rand.Rand, m *cp.Model, vars []cp.Var, maps [][]int, about string) {
	t.Helper()
	alive, err := m.Propagate(t.Context())
	require.NoError(t, err)
	if !alive {
		require.Empty(t, maps, about)
		return
	}
	var open []int
	for u, x := range vars {
		for _, image := range maps {
			require.True(t, m.Contains(x, image[u]), about)
		}
		require.Len(t, m.AppendValues(nil, x), m.Size(x), about)
		if !m.Fixed(x) {
			open = append(open, u)
		}
	}
	if open == nil {
		require.Len(t, maps, 1, about)
		return
	}
	u := open[random.IntN(len(open))]
	values := m.AppendValues(nil, vars[u])
	v := values[random.IntN(len(values))]
	for _, assigns := range []bool{true, false} {
		m.Push()
		if assigns {
			m.Assign(vars[u], v)
		} else {
			m.Remove(vars[u], v)
		}
		CheckStore(t, random, m, vars, slices.DeleteFunc(slices.Clone(maps), func(image []int) bool { return (image[u] == v) != assigns }), about)
		m.Pop()
	}
}
