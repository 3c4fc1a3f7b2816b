package expr

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// These functions build nodes and work out their ranges.

// Negation returns "not operand".
func Negation(operand *Node) *Node {
	if operand.Op == OpNot {
		return operand.Operands[0]
	}
	return NewNode(OpNot, TruthType, operand.At, operand)
}

// Product returns a times b.
func Product(at int, a, b *Node) *Node {
	corners := []*big.Int{Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High)}
	if a.Op == OpConstant && b.Op == OpConstant {
		return ConstantNode(NumberType, at, corners[0], a.Places+b.Places)
	}
	if a.Unknown && Alike(a, b) {
		return WholePower(at, a, 2)
	}
	return NewNode(OpProduct, NumberType, at, a, b).Within(Least(corners...), Greatest(corners...), a.Places+b.Places)
}

// Aligned gives all the numbers the same number of decimals.
func Aligned(numbers ...*Node) []*Node {
	places := 0
	for _, n := range numbers {
		places = max(places, n.Places)
	}
	numbers = slices.Clone(numbers)
	for i, n := range numbers {
		if more := places - n.Places; more > 0 {
			numbers[i] = Product(n.At, n, ConstantNode(NumberType, n.At, decimal.Power(more), more))
		}
	}
	return numbers
}

// Comparison compares two numbers, whatever their decimals, or two items.
func Comparison(at int, a *Node, relation constraints.Relation, b *Node) *Node {
	n := NewNode(OpCompare, TruthType, at, Aligned(a, b)...)
	n.Relation = relation
	return n
}

// Conjunction holds if all the conditions do.
func Conjunction(at int, conditions ...*Node) *Node { return Aggregate(OpAll, at, nil, conditions...) }

// Disjunction holds if one of the conditions does.
func Disjunction(at int, conditions ...*Node) *Node { return Aggregate(OpAny, at, nil, conditions...) }

// Between holds if value is in low..high.
func Between(at int, value, low, high *Node) *Node {
	return Conjunction(at, Comparison(at, value, constraints.AtLeast, low), Comparison(at, value, constraints.AtMost, high))
}

// Aggregate combines the operands over all values of the clauses, if any.
func Aggregate(op Operation, at int, clauses []*Clause, operands ...*Node) *Node {
	n := NewNode(op, TruthType, at, Aligned(operands...)...)
	n.Clauses = clauses
	repeats := Integer(1)
	for _, c := range slices.Backward(clauses) {
		if c.Filter != nil {
			n.Work += c.Filter.Work
		}
		repeats, n.Work = Times(repeats, c.Most), 1+n.Work*c.Typical
		for _, operand := range c.Operands {
			n.Work += operand.Work
		}
	}
	if op != OpSum && op != OpLeast && op != OpGreatest {
		return n
	}
	n.Type = NumberType
	if len(operands) == 0 {
		return n.Within(Integer(0), Integer(0), 0)
	}
	combine := map[Operation]func(a, b *big.Int) *big.Int{
		OpSum:      Plus,
		OpLeast:    func(a, b *big.Int) *big.Int { return Least(a, b) },
		OpGreatest: func(a, b *big.Int) *big.Int { return Greatest(a, b) },
	}[op]
	low, high := n.Operands[0].Low, n.Operands[0].High
	wide := n.Operands[0].Wide
	for _, operand := range n.Operands[1:] {
		low, high = combine(low, operand.Low), combine(high, operand.High)
		wide = wide || operand.Wide || max(low.BitLen(), high.BitLen()) > NarrowBits
	}
	if op == OpSum && len(clauses) > 0 {
		low, high = Times(repeats, Least(low, Integer(0))), Times(repeats, Greatest(high, Integer(0)))
	}
	n.Within(low, high, n.Operands[0].Places)
	n.Wide = n.Wide || wide
	return n
}

// When is value if the condition holds, and else 0.
func When(condition, value *Node) *Node {
	n := NewNode(OpWhen, NumberType, value.At, condition, value).Within(Least(value.Low, Integer(0)), Greatest(value.High, Integer(0)), value.Places)
	n.Wide = value.Wide
	return n
}

// Absolute returns the size of a number.
func Absolute(at int, x *Node) *Node {
	n := NewNode(OpAbs, NumberType, at, x).Within(Greatest(Integer(0), x.Low, Minus(x.High)), x.Magnitude(), x.Places)
	n.Wide = x.Wide
	return n
}

// Rounded returns x to the nearest, with at most so many decimals.
func Rounded(at int, x *Node, places int) *Node {
	if places >= x.Places {
		return x
	}
	n := NewNode(OpRound, NumberType, at, x)
	n.Constant = decimal.Power(x.Places - places)
	return n.Within(decimal.RoundedQuotient(x.Low, n.Constant), decimal.RoundedQuotient(x.High, n.Constant), places)
}

// Definedness returns the conditions under which a value makes sense: no unknown
// index is out of range and no function has an unknown argument that it is undefined for. It stops at conditions,
// which have taken in their own.
func Definedness(n *Node) (conditions []*Node) {
	if !n.Unknown || n.Type == TruthType {
		return nil
	}
	for _, operand := range n.Operands {
		conditions = append(conditions, Definedness(operand)...)
	}
	switch last := n.Operands[max(len(n.Operands)-1, 0):]; {
	case n.Op == OpInRange:
		conditions = append(conditions, Between(n.At, last[0], ConstantNode(NumberType, n.At, n.Low, 0), ConstantNode(NumberType, n.At, n.High, 0)))
	case (n.Op == OpQuotient || n.Op == OpRemainder) && last[0].Unknown:
		conditions = append(conditions, Comparison(n.At, last[0], constraints.NotEqual, IntNode(n.At, 0)))
	case n.Op == OpReal && realDefined(n) != nil:
		conditions = append(conditions, realDefined(n))
	case n.Op == OpIf:
		return slices.Concat(Definedness(When(n.Operands[0], n.Operands[1])), Definedness(When(Negation(n.Operands[0]), n.Operands[2])))
	case n.Op == OpWhen && conditions != nil:
		return []*Node{Disjunction(n.At, Negation(n.Operands[0]), Conjunction(n.At, conditions...))}
	case n.Clauses != nil && conditions != nil:
		return []*Node{Aggregate(OpAll, n.At, n.Clauses, conditions...)}
	}
	return conditions
}

// Guarded makes a condition false where one of its values is undefined.
func Guarded(condition *Node) *Node {
	var conditions []*Node
	for _, operand := range condition.Operands {
		conditions = append(conditions, Definedness(operand)...)
	}
	if conditions == nil {
		return condition
	}
	return Conjunction(condition.At, Aggregate(OpAll, condition.At, condition.Clauses, conditions...), condition)
}

// Unaligned takes off what Aligned has added.
func Unaligned(n *Node) *Node {
	for n.Op == OpProduct && n.Operands[1].Op == OpConstant && n.Operands[1].Constant.Cmp(decimal.Power(n.Operands[1].Places)) == 0 {
		n = n.Operands[0]
	}
	return n
}
