package post

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// checked is an Instance as a constraint. It holds the solver to the text, which the normal form has not touched.
type checked Instance

// Post has nothing left to do.
func (*checked) Post(*cp.Model) {}

// Check leaves out the requirements on parallel edges, which their map checks.
func (c *checked) Check(m *cp.Model) bool {
	clear(c.defined)
	c.checker.Abort = func(err *syntax.Error) { m.Abort(err) }
	for _, n := range c.program.Requirements {
		if !expr.PairsParallels(n) && !c.checker.Holds(n) {
			return false
		}
	}
	for element := range c.form.Definitions {
		if !element.Array.Allows((*Instance)(c).Element(element.Array, element.Index)) {
			return false
		}
	}
	if written := c.program.Objective.Node; written != nil && (!c.Goal.agrees(m) || !c.Goal.equals(c.checker.Exact(written), written.Places)) {
		return false
	}
	return m.Err() == nil
}

// RoundingSlack implements hints.Rounded.
func (c *checked) RoundingSlack() int {
	if c.Goal == nil || !c.Goal.core.Wide {
		return 0
	}
	return c.Goal.high - c.Goal.low + 1
}

// Improves implements hints.Rounded.
func (c *checked) Improves() bool { return c.Goal.isWithinLimit() }
