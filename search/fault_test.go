package search_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/search"
)

// brittle panics once it has run so often.
type brittle struct {
	vars []cp.Var
	runs int
}

func (p *brittle) Attach(m *cp.Model, self cp.Handle) {
	for _, x := range p.vars {
		m.Watch(self, x, cp.OnFixed, 0)
	}
}

func (p *brittle) Propagate(*cp.Model) cp.Status {
	p.runs--
	if p.runs == 0 {
		panic("broken")
	}
	return cp.Fixpoint
}

// endless has far too many solutions to list. A negative number of runs never ends.
func endless(runs int) *cp.Model {
	m, p := cp.NewModel(), &brittle{runs: runs}
	for range 60 {
		p.vars = append(p.vars, m.BoolVar())
	}
	m.AddPropagator(p)
	return m
}

func TestAPanicOnAnyThreadIsTheErrorOfTheSearch(t *testing.T) {
	more := func() bool { return true }
	for _, runs := range [][2]int{{1, -1}, {5000, -1}, {-1, 1}, {-1, 5000}} {
		options := search.Eager(search.Options{Engine: search.CP, Threads: 3})
		options.Replicate = func(context.Context, int) (search.Replica, error) {
			return search.Replica{Model: endless(runs[1]), Visit: more}, nil
		}
		_, err := search.Solve(t.Context(), endless(runs[0]), options, more)
		require.ErrorContains(t, err, "internal error: broken (in search_test.(*brittle).Propagate", runs)
	}
}

func TestAPanicOfTheVisitorIsPassedOn(t *testing.T) {
	require.PanicsWithValue(t, "mine", func() {
		_, _ = search.Solve(t.Context(), endless(-1), search.Options{}, func() bool { panic("mine") })
	})
}
