package expr

import "github.com/isoprop/isoprop/constraints"

// Rebuild returns n with other operands, and with the range and the decimals that follow from those.
func Rebuild(n *Node, operands []*Node) *Node {
	if len(operands) == 0 {
		return n
	}
	a, b := operands[0], operands[len(operands)-1]
	switch n.Op {
	case OpAll, OpAny, OpSum, OpLeast, OpGreatest, OpDistinct:
		return Aggregate(n.Op, n.At, n.Clauses, operands...)
	case OpNot:
		return Negation(a)
	case OpCompare:
		return Comparison(n.At, a, n.Relation, b)
	case OpMember:
		return NewNode(OpMember, TruthType, n.At, Aligned(operands...)...)
	case OpWhen:
		return When(a, b)
	case OpGiven:
		return Given(a, n.Value, b)
	case OpDistance:
		return Distance(n.At, operands...)
	case OpMetric:
		return Metric(n.Clauses[0], a)
	case OpProduct:
		return Product(n.At, a, b)
	case OpAbs:
		return Absolute(n.At, a)
	case OpQuotient, OpRemainder:
		return Division(n.At, n.Op == OpQuotient, operands)
	case OpRound:
		return Rounded(n.At, a, n.Places)
	case OpPower:
		return WholePower(n.At, a, n.Value)
	case OpReal:
		if rebuilt := RealFunction(n.At, FunctionOf(n), operands...); rebuilt != nil {
			return rebuilt
		}
	case OpAttribute:
		rebuilt := AttributeOf(n.At, a, n.Column)
		rebuilt.Tolerant, rebuilt.Graph = n.Tolerant, n.Graph
		return rebuilt
	}
	rebuilt, plain := *n, NewNode(n.Op, n.Type, n.At, operands...)
	rebuilt.Operands, rebuilt.Work, rebuilt.Size = operands, plain.Work, plain.Size
	rebuilt.Unknown = plain.Unknown || n.Map != nil || IsVariable(n)
	return &rebuilt
}

// Opposite returns the relation that holds just where another does not.
func Opposite(r constraints.Relation) constraints.Relation {
	return map[constraints.Relation]constraints.Relation{
		constraints.Equal: constraints.NotEqual, constraints.Less: constraints.AtLeast, constraints.Greater: constraints.AtMost,
		constraints.NotEqual: constraints.Equal, constraints.AtLeast: constraints.Less, constraints.AtMost: constraints.Greater,
	}[r]
}
