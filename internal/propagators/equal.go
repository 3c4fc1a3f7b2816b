package propagators

import "github.com/isoprop/isoprop/cp"

// Equal keeps the domains of two variables the same.
type Equal struct {
	X, Y   cp.Var
	values []int
}

// Attach implements cp.Propagator.
func (e *Equal) Attach(m *cp.Model, self cp.Handle) { watchAll(m, self, cp.OnDomain, e.X, e.Y) }

// Propagate implements cp.Propagator.
func (e *Equal) Propagate(m *cp.Model) cp.Status {
	for _, pair := range [...][2]cp.Var{{e.X, e.Y}, {e.Y, e.X}} {
		x, y := pair[0], pair[1]
		if m.Fixed(y) {
			return unless(m.Assign(x, m.Value(y)), cp.Subsumed)
		}
		if !m.SetMin(x, m.Min(y)) || !m.SetMax(x, m.Max(y)) {
			return cp.Failed
		}
		if m.Size(x) > maxListedDomain {
			continue
		}
		e.values = m.AppendValues(e.values[:0], x)
		for _, value := range e.values {
			if !m.Contains(y, value) && !m.Remove(x, value) {
				return cp.Failed
			}
		}
	}
	return cp.Pruned
}

// maxListedDomain is the largest domain that a propagator walks value by value.
// Larger ones are pruned at their bounds only.
const maxListedDomain = 1 << 16
