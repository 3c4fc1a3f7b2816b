package search_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/search"
)

func permutations(items, places int) (*cp.Model, []cp.Var) {
	m := cp.NewModel()
	vars := make([]cp.Var, items)
	for i := range vars {
		vars[i] = m.IntVar(1, places)
	}
	m.Post(constraints.AllDifferentByValue(vars...))
	return m, vars
}

func TestEveryBrancherCountsAlike(t *testing.T) {
	m, vars := permutations(5, 6)
	halving := func(relation search.Relation, offset int) search.Brancher {
		return search.BrancherFunc(func(m *cp.Model) (search.Decision, bool) {
			x := vars[2]
			return search.Decision{Var: x, Relation: relation, Value: (m.Min(x)+m.Max(x))/2 + offset}, !m.Fixed(x)
		})
	}
	for _, b := range []search.Brancher{nil, search.InOrder(vars...), search.FirstFail(vars[1:]...), halving(search.AtMost, 0), halving(search.AtLeast, 1)} {
		r, err := search.Count(t.Context(), m, search.Options{Brancher: b})
		require.NoError(t, err)
		require.Equal(t, "720", r.Count.String())
		require.True(t, r.Complete)
		require.Zero(t, m.Level())
	}
}

func TestLimitsGiveUnknownNeverNo(t *testing.T) {
	m, _ := permutations(8, 7)
	r, err := search.Count(t.Context(), m, search.Options{NodeLimit: 50})
	require.NoError(t, err)
	require.Equal(t, search.Unknown, r.Status)
	require.EqualValues(t, 50, r.Stats.Nodes)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err = search.Count(ctx, m, search.Options{})
	require.NoError(t, err)
	require.Equal(t, search.Unknown, r.Status)

	r, err = search.Count(t.Context(), m, search.Options{})
	require.NoError(t, err)
	require.Equal(t, search.Unsatisfiable, r.Status)
}

func TestSolutionLimit(t *testing.T) {
	m, _ := permutations(4, 4)
	r, err := search.Count(t.Context(), m, search.Options{Limit: 5})
	require.NoError(t, err)
	require.Equal(t, "5", r.Count.String())
	require.False(t, r.Complete)
}

func TestSearchMayBeVeryDeep(t *testing.T) {
	const depth = 200_000
	m := cp.NewModel()
	for range depth {
		m.BoolVar()
	}
	r, err := search.Solve(t.Context(), m, search.Options{}, func() bool { return false })
	require.NoError(t, err)
	require.Equal(t, depth, r.Stats.MaxDepth)
}

type neverHolds struct{}

func (neverHolds) Post(*cp.Model)       {}
func (neverHolds) Check(*cp.Model) bool { return false }

func TestSolutionsAreChecked(t *testing.T) {
	m := cp.NewModel()
	m.Post(neverHolds{})
	_, err := search.Count(t.Context(), m, search.Options{})
	require.ErrorIs(t, err, search.ErrFaultyPropagator)
}
