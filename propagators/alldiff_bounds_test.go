package propagators_test

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/propagators"
	"github.com/isoprop/isoprop/search"
)

func TestAllDifferentByBoundsCountsAsByMatching(t *testing.T) {
	for seed, random := range testgraphs.Seeds(500) {
		models, lists := [2]*cp.Model{cp.NewModel(), cp.NewModel()}, [2][]cp.Var{}
		for range 2 + random.IntN(6) {
			low, width, hole := random.IntN(6)-3, random.IntN(5), random.IntN(8)-3
			for i, m := range models {
				x := m.IntVar(low, low+width)
				m.Remove(x, hole)
				lists[i] = append(lists[i], x)
			}
		}
		models[0].AddPropagator(propagators.AllDifferentByBounds(lists[0]))
		models[1].Post(constraints.AllDifferent(lists[1]...))
		var counts [2]string
		for i, m := range models {
			r, err := search.Count(t.Context(), m, search.Options{Engine: search.CP})
			require.NoError(t, err)
			counts[i] = r.Count.String()
		}
		require.Equal(t, counts[1], counts[0], seed)
	}
}

func TestAllDifferentOnVastIntervalsTakesLinearMemory(t *testing.T) {
	const n, bytesPerVariable = 10_000, 20_000
	for name, c := range map[string]struct {
		high func(i int) int
		want search.Status
	}{
		"permutation": {func(int) int { return n }, search.Satisfiable},
		"pigeons":     {func(int) int { return n - 1 }, search.Unsatisfiable},
		"staircase":   {func(i int) int { return n - i }, search.Satisfiable},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		m, vars := cp.NewModel(), make([]cp.Var, n)
		for i := range vars {
			vars[i] = m.IntVar(1, c.high(i))
		}
		m.Post(constraints.AllDifferent(vars...))
		r, err := search.Solve(t.Context(), m, search.Options{Limit: 1, Vars: vars}, func() bool { return false })
		require.NoError(t, err)
		require.Equal(t, c.want, r.Status, name)
		runtime.ReadMemStats(&after)
		require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(n*bytesPerVariable), name)
	}
}
