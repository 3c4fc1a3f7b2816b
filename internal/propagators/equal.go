package propagators

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
)

// maxListedDomain is the largest domain that a propagator walks value by value.
// Larger ones are pruned at their bounds only.
const maxListedDomain = 1 << 16

// Equal keeps X = Y + Offset domain consistent.
type Equal struct {
	X, Y   cp.Var
	Offset int
	values []int
}

// Attach implements cp.Propagator.
func (e *Equal) Attach(m *cp.Model, self cp.Handle) { watchAll(m, self, cp.OnDomain, e.X, e.Y) }

// Cost implements the optional method of cp.Propagator.
func (*Equal) Cost() cp.Cost { return cp.Constant }

// Propagate implements cp.Propagator.
func (e *Equal) Propagate(m *cp.Model) cp.Status {
	if m.Fixed(e.X) || m.Fixed(e.Y) {
		return unless((!m.Fixed(e.X) || m.Assign(e.Y, m.Value(e.X)-e.Offset)) && m.Assign(e.X, m.Value(e.Y)+e.Offset), cp.Subsumed)
	}
	return unless(restrictTo(m, e.X, e.Y, e.Offset, &e.values) && restrictTo(m, e.Y, e.X, -e.Offset, &e.values), cp.Pruned)
}

// restrictTo keeps in x the values of y + offset.
func restrictTo(m *cp.Model, x, y cp.Var, offset int, scratch *[]int) bool {
	if !m.SetMin(x, m.Min(y)+offset) || !m.SetMax(x, m.Max(y)+offset) {
		return false
	}
	return hasNoGaps(m, y) || keepOnly(m, x, scratch, func(value int) bool { return m.Contains(y, value-offset) })
}

// keepOnly filters a domain, unless it is too large to list.
func keepOnly(m *cp.Model, x cp.Var, scratch *[]int, keep func(value int) bool) bool {
	if m.Size(x) > maxListedDomain {
		return true
	}
	*scratch = m.AppendValues((*scratch)[:0], x)
	for _, value := range *scratch {
		if !keep(value) && !m.Remove(x, value) {
			return false
		}
	}
	return true
}

// Defines implements hints.Additive.
func (e *Equal) Defines(m *cp.Model, total hints.Term, _ int) ([]hints.Term, bool) {
	other := hints.Term{Coefficient: total.Coefficient, Var: e.X}
	if total.Var == e.X {
		other.Var = e.Y
	}
	// A bound on the total has become one on the other, for its definer to see.
	return []hints.Term{other}, hasNoGaps(m, total.Var)
}
