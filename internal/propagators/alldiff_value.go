package propagators

import "github.com/isoprop/isoprop/cp"

// AllDifferentByValue removes the value of each fixed variable from the others.
type AllDifferentByValue struct {
	// vars[:open] have not had their value removed from the others. Swaps stay
	// within that prefix, so restoring open restores the set.
	vars []cp.Var
	open int
}

// NewAllDifferentByValue copies vars.
func NewAllDifferentByValue(vars []cp.Var) *AllDifferentByValue {
	return &AllDifferentByValue{vars: append([]cp.Var(nil), vars...), open: len(vars)}
}

// Attach implements cp.Propagator.
func (a *AllDifferentByValue) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnFixed, a.vars...)
}

// Propagate implements cp.Propagator.
func (a *AllDifferentByValue) Propagate(m *cp.Model) cp.Status {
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
