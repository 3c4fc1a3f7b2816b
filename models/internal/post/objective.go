package post

import (
	"math/big"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/normal"
)

// Goal is a posted objective. The search minimizes sign times its core, through a coarse copy if that is wide.
type Goal struct {
	coarse
	written, core *expr.Node
	sign          int
	e             *eval.Evaluator
	// limit is the most that sign times the core may be, or nil.
	limit *big.Int
}

func (c *compiler) postGoal(step normal.Step) *Goal {
	objective := step.Node
	g := &Goal{written: objective, e: c.fork()}
	g.core, g.sign = expr.CoreOf(objective)
	if c.program.Objective.Maximize {
		g.sign = -g.sign
	}
	if step.Method == normal.Placement && !c.needsClauses {
		g.coarse = relater{compiler: c, f: step.Map}.price(g.core)
		return g
	}
	if !g.core.Wide {
		g.x = c.variable(g.core)
		return g
	}
	g.coarse = c.coarsen(g.core)
	if !g.isExact(g.sign) {
		c.whenFixed(g.core, 0, g.isWithinLimit)
	}
	return g
}

func (g *Goal) isWithinLimit() bool { return g.limit == nil || g.Cost().Cmp(g.limit) <= 0 }

// Cost returns sign times the core, at a solution.
func (g *Goal) Cost() *big.Int { return expr.Times(expr.Integer(g.sign), g.e.Exact(g.core)) }

// SetLimit is for a wide core, whose variable cannot tell all better solutions from the others.
func (g *Goal) SetLimit(limit *big.Int) {
	if g.core.Wide {
		g.limit = limit
		g.cutOff(g.sign, limit)
	}
}

// valueAt returns the objective as written for a cost.
func (g *Goal) valueAt(cost *big.Int) *big.Int {
	return g.e.Given(g.written, g.core, expr.Least(expr.Greatest(expr.Times(expr.Integer(g.sign), cost), g.core.Low), g.core.High))
}

// Text writes the objective for a cost.
func (g *Goal) Text(cost *big.Int) string {
	return decimal.FormatBig(g.valueAt(cost), g.written.Places)
}

// LeastCost turns a bound on the variable into one on the cost.
func (g *Goal) LeastCost(bound int) *big.Int {
	return new(big.Int).Lsh(expr.Integer(g.sign*bound+min(g.sign*g.low, g.sign*g.high)), g.shift)
}

// KeepTies allows only the solutions whose objective is as good as that for a cost.
func (g *Goal) KeepTies(m *cp.Model, cost *big.Int) {
	worst := expr.Greatest(expr.Times(expr.Integer(g.sign), g.core.Low), expr.Times(expr.Integer(g.sign), g.core.High))
	limit := lastAlike(cost, worst, g.valueAt)
	g.SetLimit(limit)
	if g.sign > 0 {
		m.SetMax(g.x, g.most(1, limit))
	} else {
		m.SetMin(g.x, -g.most(-1, limit))
	}
}

// agrees reports whether the variable is right at a solution.
func (g *Goal) agrees(m *cp.Model) bool {
	value := int(new(big.Int).Rsh(g.e.Exact(g.core), g.shift).Int64()) - m.Value(g.x)
	return g.low <= value && value <= g.high
}

// Var returns what the search optimizes, and whether greater is better.
func (g *Goal) Var() (x cp.Var, maximize bool) { return g.x, g.sign < 0 }

// equals reports whether the objective has a value with so many decimals, at a solution.
func (g *Goal) equals(value *big.Int, places int) bool {
	own := g.valueAt(g.Cost())
	return expr.Times(own, decimal.Power(places)).Cmp(expr.Times(value, decimal.Power(g.written.Places))) == 0
}
