package models

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// A rising or falling function of an aggregate, such as the square root of a mean, is taken off
// before the solver sees it, so that the aggregate's bounds still apply.

func signOf(n *node) int { return asInt(n.low.Sign() >= 0) - asInt(n.high.Sign() < 0) }

// monotoneIn returns the only unknown operand of n, with 1 if n never falls as that rises, -1 if
// it never rises, and otherwise 0.
func monotoneIn(n *node) (operand *node, direction int) {
	unknown := func(part *node) bool { return part.unknown }
	at := slices.IndexFunc(n.operands, unknown)
	if at < 0 || n.clauses != nil || slices.ContainsFunc(n.operands[at+1:], unknown) {
		return nil, 0
	}
	operand, other := n.operands[at], n.operands[len(n.operands)-1-at]
	switch {
	case n.op == opSum, n.op == opRound, n.op == opReal && len(n.operands) == 1:
		return operand, 1
	case n.op == opPower:
		return operand, asInt(n.value%2 == 1 || operand.low.Sign() >= 0)
	case n.op == opProduct, n.op == opReal && at == 0 && functionOf(n) == decimal.Quotient:
		return operand, signOf(other)
	case n.op == opReal && at == 0:
		return operand, asInt(other.low.Sign() > 0)
	}
	return nil, 0
}

// coreOf returns what is left of n under its innermost monotone function that is not linear.
func coreOf(n *node) (core *node, direction int) {
	core, direction = n, 1
	for sign := 1; ; {
		operand, step := monotoneIn(n)
		if step == 0 || !contains(operand, func(part *node) bool { return part.unknown && part.clauses != nil }) {
			return core, direction
		}
		sign *= step
		if n.op != opSum && n.op != opProduct {
			core, direction = operand, sign
		}
		n = operand
	}
}

// given returns the value that n has for a value of its core.
func (e *evaluator) given(n, core *node, value *big.Int) *big.Int {
	var replaced func(n *node) *node
	replaced = func(n *node) *node {
		if n == core {
			constant := constantNode(numberType, n.at, value, n.places)
			constant.wide = n.wide
			return constant
		}
		if !n.unknown {
			return n
		}
		copied := *n
		copied.operands = nil
		for _, operand := range n.operands {
			copied.operands = append(copied.operands, replaced(operand))
		}
		return &copied
	}
	return e.exact(replaced(n))
}

// lastAlike returns the last value from one to another for which a monotone function is as for the first.
func lastAlike(from, to *big.Int, f func(*big.Int) *big.Int) *big.Int {
	first := f(from)
	if f(to).Cmp(first) == 0 {
		return to
	}
	for plus(to, minus(from)).CmpAbs(integer(1)) > 0 {
		middle := new(big.Int).Rsh(plus(from, to), 1)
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
func (c *compiler) unwrapped(n *node) *node {
	if n.op != opCompare || n.relation == constraints.Equal || n.relation == constraints.NotEqual || n.operands[0].unknown == n.operands[1].unknown {
		return n
	}
	side := n.operands[asInt(n.operands[1].unknown)]
	core, _ := coreOf(side)
	if core == side {
		return n
	}
	holds := func(value *big.Int) *big.Int { return c.given(n, core, value) }
	relation := constraints.Greater
	if holds(core.low).Sign() != 0 {
		relation = constraints.AtMost
	}
	return comparison(n.at, core, relation, constantNode(numberType, n.at, lastAlike(core.low, core.high, holds), core.places))
}
