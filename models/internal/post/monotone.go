package post

import (
	"math/big"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// A rising or falling function of an aggregate, such as the square root of a mean, is taken off
// before the solver sees it, so that the aggregate's bounds still apply.

// lastAlike returns the last value from one to another for which a monotone function is as for the first.
func lastAlike(from, to *big.Int, f func(*big.Int) *big.Int) *big.Int {
	first := f(from)
	if f(to).Cmp(first) == 0 {
		return to
	}
	for expr.Plus(to, expr.Minus(from)).CmpAbs(expr.Integer(1)) > 0 {
		middle := new(big.Int).Rsh(expr.Plus(from, to), 1)
		if f(middle).Cmp(first) == 0 {
			from = middle
		} else {
			to = middle
		}
	}
	return from
}

// unwrapped turns an inequality between a known number and a monotone function into one on the
// function's core. It returns any other condition as it is.
func (c *compiler) unwrapped(n *expr.Node) *expr.Node {
	if n.Op != expr.OpCompare || n.Relation == constraints.Equal || n.Relation == constraints.NotEqual || n.Operands[0].Unknown == n.Operands[1].Unknown {
		return n
	}
	side := n.Operands[expr.AsInt(n.Operands[1].Unknown)]
	core, _ := expr.CoreOf(side)
	if core == side {
		return n
	}
	holds := func(value *big.Int) *big.Int { return c.Given(n, core, value) }
	relation := constraints.Greater
	if holds(core.Low).Sign() != 0 {
		relation = constraints.AtMost
	}
	return expr.Comparison(n.At, core, relation, expr.ConstantNode(expr.NumberType, n.At, lastAlike(core.Low, core.High, holds), core.Places))
}
