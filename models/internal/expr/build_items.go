package expr

import (
	"math"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// ElementOf returns the element at a flat index.
func ElementOf(a *Array, index *Node) *Node {
	n := *a.Element
	n.Op, n.At, n.Array, n.Operands, n.Unknown, n.Work = OpElement, index.At, a, []*Node{index}, n.Unknown || index.Unknown, 1+index.Work
	return &n
}

// ItemNode makes a node whose value is a vertex or an edge of g.
func ItemNode(op Operation, typ Type, at int, g *Graph, r Role, operands ...*Node) *Node {
	n := NewNode(op, typ, at, operands...).Within(Integer(0), Integer(max(g.Count(typ)-1, 0)), 0)
	n.Graph, n.Role = g, r
	return n
}

// EndOf returns an edge's source for 0, and its target for 1.
func EndOf(at int, edge *Node, end int) *Node {
	n := ItemNode(OpEnd, VertexType, at, edge.Graph, edge.Role, edge)
	n.Value = end
	if MayBeAbsent(edge) {
		return AllowAbsent(n)
	}
	return n
}

// AttributeOf reads a column at a vertex or an edge.
func AttributeOf(at int, owner *Node, col *Column) *Node {
	n := NewNode(OpAttribute, col.Type, at, owner).Within(col.Low, col.High, col.Places)
	n.Column, n.Tolerant, n.Wide = col, col.Type != NumberType, col.Large != nil
	if MayBeAbsent(owner) {
		n.Low, n.High = Least(n.Low, Integer(0)), Greatest(n.High, Integer(0))
	}
	return n
}

// HasAttribute holds if the attribute that a node reads is not missing.
func HasAttribute(attribute *Node) *Node {
	n := NewNode(OpHas, TruthType, attribute.At, attribute.Operands...)
	n.Column = attribute.Column
	return n
}

// MayBeAbsent reports whether a vertex or an edge may be the image of what a partial map leaves out.
func MayBeAbsent(item *Node) bool { return item.Graph != nil && item.Low.Sign() < 0 }

// AllowAbsent widens an item's range so that MayBeAbsent holds.
func AllowAbsent(item *Node) *Node { return item.Within(Integer(gip.Unmapped), item.High, 0) }

// MayBeMissing reports whether n reads a number that some item lacks.
func MayBeMissing(n *Node) bool {
	return n.Op == OpAttribute && n.Type == NumberType && (n.Column.Missing != nil || MayBeAbsent(n.Operands[0]))
}

// ItemClause ranges over all vertices or edges of a graph, with its variable in a slot.
func ItemClause(at int, g *Graph, sort Type, slot int) *Clause {
	count := g.Count(sort)
	c := &Clause{Operands: []*Node{IntNode(at, 0), IntNode(at, count-1)}, Whole: true, Most: Integer(count), Typical: float64(count)}
	c.Variable = ItemNode(OpBound, sort, at, g, 0)
	c.Variable.Value = slot
	return c
}

// ColumnOf makes a column without a name, of a constant for each vertex or edge.
func ColumnOf(g *Graph, owner Type, constants []*Node) *Column {
	constants = Aligned(constants...)
	c := &Column{ColumnKey: ColumnKey{Owner: owner}, Graph: g, Type: constants[0].Type}
	c.Places = constants[0].Places
	for _, n := range constants {
		c.Small, c.Large = append(c.Small, n.Value), append(c.Large, n.Constant)
	}
	c.Low, c.High = Least(c.Large...), Greatest(c.Large...)
	if max(c.Low.BitLen(), c.High.BitLen()) > NarrowBits {
		c.Small = nil
	} else {
		c.Large = nil
	}
	return c
}

// Given is the value of a body that reads an unknown vertex through a slot, and no other unknown.
func Given(vertex *Node, slot int, body *Node) *Node {
	n := NewNode(OpGiven, body.Type, body.At, vertex, body).Within(body.Low, body.High, body.Places)
	n.Value, n.Wide = slot, body.Wide
	return n
}

// Metric gives a length to each edge that a clause keeps.
func Metric(edges *Clause, length *Node) *Node {
	n := NewNode(OpMetric, NumberType, length.At, length).Within(Integer(0), Integer(math.MaxInt32), 0)
	n.Clauses = []*Clause{edges}
	return n
}

// Distance takes two vertices, and perhaps a metric. Without a path it is gip.Unreachable, or if paths can be that
// long the next power of ten that none reaches.
func Distance(at int, operands ...*Node) *Node {
	places, longest := 0, Integer(operands[0].Graph.NumVertices())
	if len(operands) > 2 {
		length := operands[2].Operands[0]
		places, longest = length.Places, Times(longest, length.High)
	}
	n := NewNode(OpDistance, NumberType, at, operands...)
	n.Constant = Times(Integer(gip.Unreachable), decimal.Power(places))
	for n.Constant.Cmp(longest) <= 0 {
		n.Constant = Times(n.Constant, Integer(10))
	}
	return n.Within(Integer(0), n.Constant, places)
}

// If chooses between two values of one type. Only the one that it takes is read.
func If(at int, condition, then, otherwise *Node) *Node {
	switch {
	case then.Type == TruthType && otherwise.Type == TruthType:
		return Conjunction(at, Disjunction(at, Negation(condition), then), Disjunction(at, condition, otherwise))
	case then.Type == NumberType || otherwise.Type == NumberType:
		sum := Aggregate(OpSum, at, nil, When(condition, then), When(Negation(condition), otherwise))
		a, b := sum.Operands[0], sum.Operands[1]
		sum.Low, sum.High = Least(a.Low, b.Low), Greatest(a.High, b.High) // only one of the two counts
		return sum
	}
	n := NewNode(OpIf, then.Type, at, condition, then, otherwise).Within(Least(then.Low, otherwise.Low), Greatest(then.High, otherwise.High), 0)
	n.Graph, n.Role = then.Graph, then.Role
	return n
}
