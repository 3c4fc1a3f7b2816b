// Package expr holds checked expressions, and the program that they form. Each node knows its type and the range
// of its values.
package expr

import (
	"math/big"

	"github.com/isoprop/isoprop/constraints"
)

// Type is the static type of an expression. Every value is an integer: a
// number times a power of ten, 0 or 1, an interned symbol, a vertex or an edge.
type Type uint8

// The types.
const (
	NumberType Type = iota
	TruthType
	SymbolType
	VertexType
	EdgeType
)

func (t Type) String() string {
	return [...]string{"a number", "a condition", "text", "a vertex", "an edge"}[t]
}

// Operation is what a node computes.
type Operation uint8

// The operations.
const (
	OpConstant Operation = iota
	OpBound              // a quantifier's variable, in slot value
	OpElement            // of an array, at the flat index operands[0]
	OpImage              // of a vertex under a map

	// OpAll and the other aggregates combine their operands over all values of their clauses, if any.
	OpAll
	OpAny
	OpSum
	OpLeast
	OpGreatest
	OpDistinct

	OpNot
	OpCompare
	OpMember // operands[0] is one of the others
	OpWhen   // operands[1] if operands[0] holds, else 0
	OpIf     // operands[1] if operands[0] holds, else operands[2]; not for numbers
	OpGiven  // operands[1], with operands[0] in slot value
	OpMetric // the number of the lengths operands[0], of the edges that its clause keeps
	OpProduct
	OpAbs

	// OpQuotient and the rest are plain functions of their operands' values.
	OpQuotient
	OpRemainder
	OpRound // divides by constant, to the nearest
	OpPower // to the whole exponent in value
	OpReal  // the decimal.Function in value
	OpAttribute
	OpHas
	OpEnd       // of an edge: value is 0 for its source, 1 for its target
	OpEdgeImage // the target edge from operands[0] to operands[1] for operands[2]
	OpNumbered  // the vertex with a number as its name
	OpDegree
	OpAdjacent
	OpDistance    // perhaps by the metric operands[2]; constant if there is no path
	OpReaches     // likewise
	OpEdgeBetween // the edge from operands[0] to operands[1]
	OpListed      // the symbol operands[1] is in the column's list at operands[0]
	OpInRange     // operands[0], which it is an error to be outside low..high
)

// Node is a checked expression.
type Node struct {
	Op       Operation
	Type     Type
	At       int
	Operands []*Node
	Clauses  []*Clause

	Value    int
	Constant *big.Int
	Relation constraints.Relation
	Graph    *Graph // that a vertex or edge is of
	Map      *Map
	Column   *Column
	Array    *Array
	// Tolerant lets an attribute be missing, and read as 0.
	Tolerant bool

	// The value is an integer in low..high, to be read with this many decimals.
	Low, High *big.Int
	Places    int
	// Wide says that it may not fit a machine word.
	Wide bool
	// Unknown says that it depends on a variable or a map.
	Unknown bool
	// Work estimates the steps of one evaluation. Size counts the nodes, a shared one each time.
	Work, Size float64
	Role       Role
}

// DomainKind is what a quantifier ranges over.
type DomainKind uint8

// The kinds of domain.
const (
	OverRange DomainKind = iota // operands[0]..operands[1]
	OverList
	OverNeighbors // of operands[0]
)

// Clause binds a quantifier's variable.
type Clause struct {
	Kind     DomainKind
	Variable *Node
	Operands []*Node
	Filter   *Node // known, or nil
	// Whole says that the range is all vertices, or all edges, of a graph.
	Whole bool
	// Most bounds the number of values, and Typical estimates it.
	Most    *big.Int
	Typical float64
}

// NarrowBits leaves the solver room for sums, differences and duals.
const NarrowBits = 58

// NewNode makes a node with the range of a condition.
func NewNode(op Operation, typ Type, at int, operands ...*Node) *Node {
	n := &Node{Op: op, Type: typ, At: at, Operands: operands, Low: Integer(0), High: Integer(1), Work: 1, Size: 1}
	for _, operand := range operands {
		n.Unknown, n.Work, n.Size = n.Unknown || operand.Unknown, n.Work+operand.Work, n.Size+operand.Size
	}
	return n
}

// Within sets the range and the decimals of n, and returns it.
func (n *Node) Within(low, high *big.Int, places int) *Node {
	n.Low, n.High, n.Places, n.Wide = low, high, places, max(low.BitLen(), high.BitLen()) > NarrowBits
	return n
}

// ConstantNode makes a known value, which is read with so many decimals.
func ConstantNode(typ Type, at int, value *big.Int, places int) *Node {
	n := NewNode(OpConstant, typ, at).Within(value, value, places)
	n.Constant, n.Value = value, int(value.Int64())
	return n
}

// IntNode makes a known whole number.
func IntNode(at, value int) *Node { return ConstantNode(NumberType, at, Integer(value), 0) }

// Bounds returns the range of a node that is not wide.
func (n *Node) Bounds() (low, high int) { return int(n.Low.Int64()), int(n.High.Int64()) }

// Magnitude returns the greatest size of a value.
func (n *Node) Magnitude() *big.Int { return Greatest(n.High, Minus(n.Low)) }

// Role is an item of Program.Roles. The zero role is none.
type Role = int32

// Accepts reports whether a relation holds between two values that compare as order, which is -1, 0 or 1.
func Accepts(relation constraints.Relation, order int) bool {
	switch relation {
	case constraints.Equal:
		return order == 0
	case constraints.NotEqual:
		return order != 0
	case constraints.Less:
		return order < 0
	case constraints.AtMost:
		return order <= 0
	case constraints.Greater:
		return order > 0
	}
	return order >= 0
}
