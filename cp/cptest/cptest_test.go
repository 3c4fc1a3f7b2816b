package cptest_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/cp/cptest"
)

type scripted struct {
	vars  []cp.Var
	event cp.Event
	run   func(m *cp.Model, x, y cp.Var) bool
}

func (s scripted) Attach(m *cp.Model, self cp.Handle) {
	for _, x := range s.vars {
		m.Watch(self, x, s.event, 0)
	}
}

func (s scripted) Propagate(m *cp.Model) cp.Status {
	if !s.run(m, s.vars[0], s.vars[1]) {
		return cp.Failed
	}
	return cp.Pruned
}

func TestHarnessCatchesEachKindOfFault(t *testing.T) {
	less := func(m *cp.Model, x, y cp.Var) bool { return m.SetMax(x, m.Max(y)-1) && m.SetMin(y, m.Min(x)+1) }
	lazy := func(m *cp.Model, x, y cp.Var) bool { return m.Min(x) < m.Max(y) }
	for want, c := range map[string]struct {
		scripted
		claim cptest.Consistency
	}{
		"":                      {scripted{event: cp.OnBounds, run: less}, cptest.Domain},
		"losing a solution":     {scripted{run: func(m *cp.Model, x, y cp.Var) bool { return m.SetMax(x, m.Max(y)-2) }}, cptest.Checking},
		"holds a solution":      {scripted{run: func(*cp.Model, cp.Var, cp.Var) bool { return false }}, cptest.Checking},
		"which is no solution":  {scripted{run: func(*cp.Model, cp.Var, cp.Var) bool { return true }}, cptest.Checking},
		"not domain consistent": {scripted{run: lazy}, cptest.Domain},
		"not bounds consistent": {scripted{run: lazy}, cptest.Bounds},
		"no fixpoint":           {scripted{event: cp.OnFixed, run: less}, cptest.Checking},
	} {
		err := cptest.Check(cptest.Spec{
			Domains: [][]int{{0, 1, 2, 3, 4}, {0, 1, 2, 3, 4}},
			Holds:   func(v []int) bool { return v[0] < v[1] },
			Post: func(m *cp.Model, vars []cp.Var) {
				c.vars = vars
				m.AddPropagator(c.scripted)
			},
			Consistency: c.claim,
		}, 1)
		if want == "" {
			require.NoError(t, err)
		} else {
			require.ErrorContains(t, err, want)
		}
	}
}
