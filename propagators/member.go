package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Member keeps a literal true exactly if x is one of the values.
func Member(x cp.Var, values []int, truth Literal) cp.Propagator {
	return &member{X: x, Set: sortedSet(values), Truth: truth}
}

// member keeps a literal true exactly if a variable is in a set.
type member struct {
	trusted
	X cp.Var
	// Set is sorted and has no repeats.
	Set    []int
	Truth  Literal
	values []int
}

func (p *member) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnDomain, p.X, p.Truth.Var)
}

func (*member) Cost() cp.Cost { return cp.Constant }

func (p *member) Propagate(m *cp.Model) cp.Status {
	m.Charge(len(p.Set))
	inside, low, high := 0, 0, 0
	for _, value := range p.Set {
		if m.Contains(p.X, value) {
			inside++
			if inside == 1 {
				low = value
			}
			high = value
		}
	}
	switch {
	case inside == 0:
		return p.Truth.refute(m)
	case inside == m.Size(p.X):
		return unless(m.Assign(p.Truth.Var, p.Truth.Value), cp.Subsumed)
	case !p.Truth.possible(m):
		return unless(!slices.ContainsFunc(p.Set, func(value int) bool { return !m.Remove(p.X, value) }), cp.Subsumed)
	case !m.Fixed(p.Truth.Var):
		return cp.Fixpoint
	case inside == 1:
		return unless(m.Assign(p.X, low), cp.Subsumed)
	}
	return unless(m.SetMin(p.X, low) && m.SetMax(p.X, high) && keepOnly(m, p.X, &p.values, func(value int) bool {
		_, found := slices.BinarySearch(p.Set, value)
		return found
	}), cp.Pruned)
}
