package propagators

import "github.com/isoprop/isoprop/cp"

// Clause makes at least one literal true. It keeps two possible literals in
// front, so most runs look no further, and backtracking needs no undoing.
type Clause struct{ Literals []Literal }

// Attach implements cp.Propagator.
func (c *Clause) Attach(m *cp.Model, self cp.Handle) {
	for _, l := range c.Literals {
		m.Watch(self, l.Var, cp.OnFixed, 0)
	}
}

// Cost implements the optional method of cp.Propagator.
func (*Clause) Cost() cp.Cost { return cp.Constant }

// Propagate implements cp.Propagator.
func (c *Clause) Propagate(m *cp.Model) cp.Status {
	front := 0
	for i, l := range c.Literals {
		if !l.possible(m) {
			continue
		}
		if m.Fixed(l.Var) {
			return cp.Subsumed
		}
		c.Literals[front], c.Literals[i] = l, c.Literals[front]
		if front++; front == 2 {
			return cp.Fixpoint
		}
	}
	return unless(front == 1 && m.Assign(c.Literals[0].Var, c.Literals[0].Value), cp.Subsumed)
}
