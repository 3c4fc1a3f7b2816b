package expr

import "github.com/isoprop/isoprop/gip"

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
