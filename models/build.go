package models

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// These functions build nodes and work out their ranges.

func negation(operand *node) *node {
	if operand.op == opNot {
		return operand.operands[0]
	}
	return newNode(opNot, truthType, operand.at, operand)
}

func product(at int, a, b *node) *node {
	corners := []*big.Int{times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)}
	if a.op == opConstant && b.op == opConstant {
		return constantNode(numberType, at, corners[0], a.places+b.places)
	}
	if a.unknown && alike(a, b) {
		return wholePower(at, a, 2)
	}
	return newNode(opProduct, numberType, at, a, b).within(least(corners...), greatest(corners...), a.places+b.places)
}

// aligned gives all the numbers the same number of decimals.
func aligned(numbers ...*node) []*node {
	places := 0
	for _, n := range numbers {
		places = max(places, n.places)
	}
	numbers = slices.Clone(numbers)
	for i, n := range numbers {
		if more := places - n.places; more > 0 {
			numbers[i] = product(n.at, n, constantNode(numberType, n.at, decimal.Power(more), more))
		}
	}
	return numbers
}

func comparison(at int, a *node, relation constraints.Relation, b *node) *node {
	n := newNode(opCompare, truthType, at, aligned(a, b)...)
	n.relation = relation
	return n
}

func conjunction(at int, conditions ...*node) *node { return aggregate(opAll, at, nil, conditions...) }

func disjunction(at int, conditions ...*node) *node { return aggregate(opAny, at, nil, conditions...) }

func between(at int, value, low, high *node) *node {
	return conjunction(at, comparison(at, value, constraints.AtLeast, low), comparison(at, value, constraints.AtMost, high))
}

func aggregate(op operation, at int, clauses []*clause, operands ...*node) *node {
	n := newNode(op, truthType, at, aligned(operands...)...)
	n.clauses = clauses
	repeats := integer(1)
	for _, c := range slices.Backward(clauses) {
		if c.filter != nil {
			n.work += c.filter.work
		}
		repeats, n.work = times(repeats, c.most), 1+n.work*c.typical
		for _, operand := range c.operands {
			n.work += operand.work
		}
	}
	if op != opSum && op != opLeast && op != opGreatest {
		return n
	}
	if n.typ = numberType; len(operands) == 0 {
		return n.within(integer(0), integer(0), 0)
	}
	combine := map[operation]func(a, b *big.Int) *big.Int{
		opSum:      plus,
		opLeast:    func(a, b *big.Int) *big.Int { return least(a, b) },
		opGreatest: func(a, b *big.Int) *big.Int { return greatest(a, b) },
	}[op]
	low, high := n.operands[0].low, n.operands[0].high
	wide := n.operands[0].wide
	for _, operand := range n.operands[1:] {
		low, high = combine(low, operand.low), combine(high, operand.high)
		wide = wide || operand.wide || max(low.BitLen(), high.BitLen()) > narrowBits
	}
	if op == opSum && len(clauses) > 0 {
		low, high = times(repeats, least(low, integer(0))), times(repeats, greatest(high, integer(0)))
	}
	n.within(low, high, n.operands[0].places)
	n.wide = n.wide || wide
	return n
}

func when(condition, value *node) *node {
	n := newNode(opWhen, numberType, value.at, condition, value).within(least(value.low, integer(0)), greatest(value.high, integer(0)), value.places)
	n.wide = value.wide
	return n
}

func absolute(at int, x *node) *node {
	n := newNode(opAbs, numberType, at, x).within(greatest(integer(0), x.low, minus(x.high)), x.magnitude(), x.places)
	n.wide = x.wide
	return n
}

func rounded(at int, x *node, places int) *node {
	if places >= x.places {
		return x
	}
	n := newNode(opRound, numberType, at, x)
	n.constant = decimal.Power(x.places - places)
	return n.within(decimal.RoundedQuotient(x.low, n.constant), decimal.RoundedQuotient(x.high, n.constant), places)
}

// definedness returns the conditions under which a value makes sense: no unknown
// index is out of range and no function has an unknown argument that it is undefined for. It stops at conditions,
// which have taken in their own.
func definedness(n *node) (conditions []*node) {
	if !n.unknown || n.typ == truthType {
		return nil
	}
	for _, operand := range n.operands {
		conditions = append(conditions, definedness(operand)...)
	}
	switch last := n.operands[max(len(n.operands)-1, 0):]; {
	case n.op == opInRange:
		conditions = append(conditions, between(n.at, last[0], constantNode(numberType, n.at, n.low, 0), constantNode(numberType, n.at, n.high, 0)))
	case (n.op == opQuotient || n.op == opRemainder) && last[0].unknown:
		conditions = append(conditions, comparison(n.at, last[0], constraints.NotEqual, intNode(n.at, 0)))
	case n.op == opReal && realDefined(n) != nil:
		conditions = append(conditions, realDefined(n))
	case n.op == opWhen && conditions != nil:
		return []*node{disjunction(n.at, negation(n.operands[0]), conjunction(n.at, conditions...))}
	case n.clauses != nil && conditions != nil:
		return []*node{aggregate(opAll, n.at, n.clauses, conditions...)}
	}
	return conditions
}

// guarded makes a condition false where one of its values is undefined.
func guarded(condition *node) *node {
	var conditions []*node
	for _, operand := range condition.operands {
		conditions = append(conditions, definedness(operand)...)
	}
	if conditions == nil {
		return condition
	}
	return conjunction(condition.at, aggregate(opAll, condition.at, condition.clauses, conditions...), condition)
}
