package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// allDifferentByValue removes the value of each fixed variable from the others.
type allDifferentByValue struct {
	trusted
	// vars[:open] have not had their value removed from the others. Swaps stay
	// within that prefix, so restoring open restores the set.
	vars []cp.Var
	open int
}

// AllDifferentByValue is AllDifferent with cheaper and weaker pruning: it only removes the
// values of fixed variables.
func AllDifferentByValue(vars ...cp.Var) cp.Propagator {
	if hasRepeats(vars) {
		return setUp(func(m *cp.Model) { m.Fail() })
	}
	vars = slices.Clone(vars)
	return setUp(func(m *cp.Model) {
		if isVast(m, vars) {
			m.AddPropagator(newAllDifferentByBounds(vars))
		} else {
			m.AddPropagator(&allDifferentByValue{vars: vars, open: len(vars)})
		}
	})
}

func (a *allDifferentByValue) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnFixed, a.vars...)
}

func (a *allDifferentByValue) Propagate(m *cp.Model) cp.Status {
	open := a.open
	for i := 0; i < open; i++ {
		x := a.vars[i]
		if !m.Fixed(x) {
			continue
		}
		open--
		a.vars[i], a.vars[open] = a.vars[open], x
		value := m.Value(x)
		for _, other := range a.vars[:open] {
			if !m.Remove(other, value) {
				return cp.Failed
			}
		}
		i = -1 // the removals may have fixed a variable already passed
	}
	m.SetInt(&a.open, open)
	if open <= 1 {
		return cp.Subsumed
	}
	return cp.Fixpoint
}
