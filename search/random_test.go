package search_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

const randomVars, randomValues = 7, 3

// randomModel is sparse, so that it often falls into parts. Its objective is a
// sum of two sums, either of which may have a bound of its own.
func randomModel(random *rand.Rand) (m *cp.Model, vars []cp.Var, objective cp.Var, evaluate func([]int) (int, bool)) {
	m = cp.NewModel()
	for range randomVars {
		vars = append(vars, m.IntVar(0, randomValues-1))
	}
	var tests []func([]int) bool
	for range random.IntN(8) {
		i, j, allowed := random.IntN(randomVars), random.IntN(randomVars), random.Uint32()|random.Uint32()
		holds := func(a, b int) bool { return allowed>>(a*randomValues+b)&1 != 0 }
		m.Post(constraints.Function([]cp.Var{vars[i], vars[j]}, 0, func(v []int) (int, bool) { return 0, holds(v[0], v[1]) }))
		tests = append(tests, func(v []int) bool { return holds(v[i], v[j]) })
	}
	var totals []cp.Var
	var sums []func([]int) int
	for range 2 {
		weights := make([]int, randomVars)
		for i := range weights {
			weights[i] = random.IntN(7) - 3
		}
		total, limit := constraints.Sum(m, weights, vars, 0), random.IntN(9)-4
		sum := func(v []int) (sum int) {
			for i, weight := range weights {
				sum += weight * v[i]
			}
			return sum
		}
		totals, sums = append(totals, total), append(sums, sum)
		switch random.IntN(6) {
		case 0:
			m.SetMax(total, limit)
			tests = append(tests, func(v []int) bool { return sum(v) <= limit })
		case 1:
			m.SetMin(total, limit)
			tests = append(tests, func(v []int) bool { return sum(v) >= limit })
		}
	}
	return m, vars, constraints.Sum(m, []int{2, -1}, totals, 5), func(v []int) (int, bool) {
		return 2*sums[0](v) - sums[1](v) + 5, !slices.ContainsFunc(tests, func(test func([]int) bool) bool { return !test(v) })
	}
}

func enumerate(evaluate func([]int) (int, bool)) (objectives []int) {
	for values := make([]int, randomVars+1); values[randomVars] == 0; {
		if objective, ok := evaluate(values); ok {
			objectives = append(objectives, objective)
		}
		i := 0
		for ; values[i] == randomValues-1; i++ {
			values[i] = 0
		}
		values[i]++
	}
	return objectives
}

func TestEveryGoalAgreesWithEnumeration(t *testing.T) {
	for seed, random := range testgraphs.Seeds(600) {
		m, vars, objective, evaluate := randomModel(random)
		want, options := enumerate(evaluate), search.Options{Vars: vars, Engine: search.Engine(random.IntN(3))}
		if options.Engine != search.CP && len(want) > 200 {
			options.Engine = search.CP // SAT visits every solution
		}
		if seed%4 == 0 {
			options.Brancher, options.Restarts = search.DomOverWDeg(vars...), true
		}
		if seed%3 > 0 {
			options = search.Eager(options)
		}
		counted, err := search.Count(t.Context(), m, options)
		require.NoError(t, err)
		require.EqualValues(t, len(want), counted.Count.Int64(), "seed %d", seed)

		var listed []int
		_, err = search.Solve(t.Context(), m, options, func() bool {
			listed = append(listed, m.Value(objective))
			return true
		})
		require.NoError(t, err)
		require.Equal(t, slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(listed)), "seed %d", seed)

		least, err := search.Minimize(t.Context(), m, objective, options, nil)
		require.NoError(t, err)
		greatest, err := search.Maximize(t.Context(), m, objective, options, nil)
		require.NoError(t, err)
		options.Limit = 1
		first, err := search.Solve(t.Context(), m, options, func() bool { return false })
		require.NoError(t, err)
		if want == nil {
			require.Equal(t, []search.Status{search.Unsatisfiable, search.Unsatisfiable}, []search.Status{least.Status, first.Status})
			continue
		}
		require.Equal(t, []search.Status{search.Optimal, search.Satisfiable}, []search.Status{least.Status, first.Status})
		require.Equal(t, []int{slices.Min(want), slices.Max(want)}, []int{least.Objective, greatest.Objective}, "seed %d", seed)
	}
}

func TestAStoppedSearchGivesAValidBound(t *testing.T) {
	for seed, random := range testgraphs.Seeds(400) {
		m, vars, objective, evaluate := randomModel(random)
		want := enumerate(evaluate)
		ctx, cancel := context.WithCancel(t.Context())
		m.AddPropagator(&canceller{x: vars[0], runs: random.IntN(6), cancel: cancel})
		var seen []int
		r, err := search.Minimize(ctx, m, objective, search.Options{NodeLimit: 1 + random.Int64N(40)}, func() bool {
			seen = append(seen, m.Value(objective))
			return true
		})
		require.NoError(t, err)
		if want != nil {
			require.LessOrEqual(t, r.Bound, slices.Min(want), "seed %d", seed)
		}
		for i, value := range seen {
			require.Contains(t, want, value)
			require.True(t, i == 0 || value < seen[i-1])
			require.True(t, i+1 < len(seen) || r.Objective == value)
		}
	}
}

type canceller struct {
	x      cp.Var
	runs   int
	cancel func()
}

func (c *canceller) Attach(m *cp.Model, self cp.Handle) { m.Watch(self, c.x, cp.OnDomain, 0) }

func (c *canceller) Propagate(*cp.Model) cp.Status {
	c.runs--
	if c.runs < 0 {
		c.cancel()
	}
	return cp.Fixpoint
}

func TestWideObjectivesDoNotCreep(t *testing.T) {
	m := cp.NewModel()
	x, y := m.IntVar(0, 1e9), m.IntVar(0, 1e9)
	m.Post(constraints.Linear([]int{2, 3}, []cp.Var{x, y}, constraints.AtMost, 1e9))
	smaller := m.IntVar(0, 1e9)
	m.Post(constraints.Min([]cp.Var{x, y}, smaller))
	r, err := search.Maximize(t.Context(), m, smaller, search.Options{NodeLimit: 100_000}, nil)
	require.NoError(t, err)
	require.Equal(t, search.Optimal, r.Status)
	require.Equal(t, int(2e8), r.Objective)
}
