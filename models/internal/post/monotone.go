package post

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// A rising or falling function of an aggregate, such as the square root of a mean, is taken off
// before the solver sees it, so that the aggregate's bounds still apply.

func signOf(n *expr.Node) int { return expr.AsInt(n.Low.Sign() >= 0) - expr.AsInt(n.High.Sign() < 0) }

// monotoneIn returns the only unknown operand of n, with 1 if n never falls as that rises, -1 if
// it never rises, and otherwise 0.
func monotoneIn(n *expr.Node) (operand *expr.Node, direction int) {
	unknown := func(part *expr.Node) bool { return part.Unknown }
	at := slices.IndexFunc(n.Operands, unknown)
	if at < 0 || n.Clauses != nil || slices.ContainsFunc(n.Operands[at+1:], unknown) {
		return nil, 0
	}
	operand, other := n.Operands[at], n.Operands[len(n.Operands)-1-at]
	switch {
	case n.Op == expr.OpSum, n.Op == expr.OpRound, n.Op == expr.OpReal && len(n.Operands) == 1:
		return operand, 1
	case n.Op == expr.OpPower:
		return operand, expr.AsInt(n.Value%2 == 1 || operand.Low.Sign() >= 0)
	case n.Op == expr.OpProduct, n.Op == expr.OpReal && at == 0 && expr.FunctionOf(n) == decimal.Quotient:
		return operand, signOf(other)
	case n.Op == expr.OpReal && at == 0:
		return operand, expr.AsInt(other.Low.Sign() > 0)
	}
	return nil, 0
}

// coreOf returns what is left of n under its innermost monotone function that is not linear.
func coreOf(n *expr.Node) (core *expr.Node, direction int) {
	core, direction = n, 1
	for sign := 1; ; {
		operand, step := monotoneIn(n)
		if step == 0 || !expr.Contains(operand, func(part *expr.Node) bool { return part.Unknown && part.Clauses != nil }) {
			return core, direction
		}
		sign *= step
		if n.Op != expr.OpSum && n.Op != expr.OpProduct {
			core, direction = operand, sign
		}
		n = operand
	}
}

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
	core, _ := coreOf(side)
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
