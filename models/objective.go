package models

import (
	"math/big"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// goal is a posted objective. The search minimizes sign times its core, through a coarse copy if that is wide.
type goal struct {
	coarse
	written, core *node
	sign          int
	e             *evaluator
	// limit is the most that sign times the core may be, or nil.
	limit *big.Int
}

func (c *compiler) postGoal() *goal {
	g := &goal{written: c.objective, e: c.fork()}
	g.core, g.sign = coreOf(c.objective)
	if c.maximize {
		g.sign = -g.sign
	}
	if !g.core.wide {
		g.x = c.variable(g.core)
		return g
	}
	g.coarse = c.coarsen(g.core)
	c.whenFixed(g.core, 0, g.isWithinLimit)
	return g
}

func (g *goal) isWithinLimit() bool { return g.limit == nil || g.cost().Cmp(g.limit) <= 0 }

// cost returns sign times the core, at a solution.
func (g *goal) cost() *big.Int { return times(integer(g.sign), g.e.exact(g.core)) }

// setLimit is for a wide core, whose variable cannot tell all better solutions from the others.
func (g *goal) setLimit(limit *big.Int) {
	if g.core.wide {
		g.limit = limit
		g.cutOff(g.sign, limit)
	}
}

// valueAt returns the objective as written for a cost.
func (g *goal) valueAt(cost *big.Int) *big.Int {
	return g.e.given(g.written, g.core, least(greatest(times(integer(g.sign), cost), g.core.low), g.core.high))
}

func (g *goal) text(cost *big.Int) string {
	return decimal.FormatBig(g.valueAt(cost), g.written.places)
}

// leastCost turns a bound on the variable into one on the cost.
func (g *goal) leastCost(bound int) *big.Int {
	return new(big.Int).Lsh(integer(g.sign*bound+min(g.sign*g.low, g.sign*g.high)), g.shift)
}

// keepTies allows only the solutions whose objective is as good as that for a cost.
func (g *goal) keepTies(m *cp.Model, cost *big.Int) {
	worst := greatest(times(integer(g.sign), g.core.low), times(integer(g.sign), g.core.high))
	limit := lastAlike(cost, worst, g.valueAt)
	g.setLimit(limit)
	if g.sign > 0 {
		m.SetMax(g.x, g.most(1, limit))
	} else {
		m.SetMin(g.x, -g.most(-1, limit))
	}
}

// agrees reports whether the variable is right at a solution.
func (g *goal) agrees(m *cp.Model) bool {
	value := int(new(big.Int).Rsh(g.e.exact(g.core), g.shift).Int64()) - m.Value(g.x)
	return g.low <= value && value <= g.high
}
