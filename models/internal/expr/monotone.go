package expr

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/decimal"
)

// MonotoneIn returns the only unknown operand of n, with 1 if n never falls as that rises, -1 if
// it never rises, and otherwise 0.
func MonotoneIn(n *Node) (operand *Node, direction int) {
	unknown := func(part *Node) bool { return part.Unknown }
	at := slices.IndexFunc(n.Operands, unknown)
	if at < 0 || n.Clauses != nil || slices.ContainsFunc(n.Operands[at+1:], unknown) {
		return nil, 0
	}
	operand, other := n.Operands[at], n.Operands[len(n.Operands)-1-at]
	switch {
	case n.Op == OpSum, n.Op == OpRound, n.Op == OpReal && len(n.Operands) == 1:
		return operand, 1
	case n.Op == OpPower:
		return operand, AsInt(n.Value%2 == 1 || operand.Low.Sign() >= 0)
	case n.Op == OpProduct, n.Op == OpReal && at == 0 && FunctionOf(n) == decimal.Quotient:
		return operand, signOf(other)
	case n.Op == OpReal && at == 0:
		return operand, AsInt(other.Low.Sign() > 0)
	}
	return nil, 0
}

// CoreOf returns what is left of n under its innermost monotone function that is not linear.
func CoreOf(n *Node) (core *Node, direction int) {
	core, direction = n, 1
	for sign := 1; ; {
		operand, step := MonotoneIn(n)
		if step == 0 || !Contains(operand, func(part *Node) bool { return part.Unknown && part.Clauses != nil }) {
			return core, direction
		}
		sign *= step
		if n.Op != OpSum && n.Op != OpProduct {
			core, direction = operand, sign
		}
		n = operand
	}
}

func signOf(n *Node) int { return AsInt(n.Low.Sign() >= 0) - AsInt(n.High.Sign() < 0) }
