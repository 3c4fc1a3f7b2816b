package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Clause makes at least one literal true. Their variables must be Boolean.
func Clause(literals ...Literal) cp.Propagator { return &clause{Literals: slices.Clone(literals)} }

// clause makes at least one literal true. It keeps two possible literals in
// front, so most runs look no further, and backtracking needs no undoing.
type clause struct {
	trusted
	Literals []Literal
}

func (c *clause) Attach(m *cp.Model, self cp.Handle) {
	for _, l := range c.Literals {
		m.Watch(self, l.Var, cp.OnFixed, 0)
	}
}

func (*clause) Cost() cp.Cost { return cp.Constant }

func (c *clause) Propagate(m *cp.Model) cp.Status {
	front := 0
	for i, l := range c.Literals {
		if !l.possible(m) {
			continue
		}
		if m.Fixed(l.Var) {
			return cp.Subsumed
		}
		c.Literals[front], c.Literals[i] = l, c.Literals[front]
		front++
		if front == 2 {
			return cp.Fixpoint
		}
	}
	return unless(front == 1 && m.Assign(c.Literals[0].Var, c.Literals[0].Value), cp.Subsumed)
}
