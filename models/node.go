package models

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
)

// valueType is the static type of an expression. Every value is an integer: a
// number times a power of ten, 0 or 1, an interned symbol, a vertex or an edge.
type valueType uint8

const (
	numberType valueType = iota
	truthType
	symbolType
	vertexType
	edgeType
)

func (t valueType) String() string {
	return [...]string{"a number", "a condition", "text", "a vertex", "an edge"}[t]
}

type operation uint8

const (
	opConstant operation = iota
	opBound              // a quantifier's variable, in slot value
	opElement            // of an array, at the flat index operands[0]
	opImage              // of a vertex under a map

	// Aggregates combine their operands over all values of their clauses, if any.
	opAll
	opAny
	opSum
	opLeast
	opGreatest
	opDistinct

	opNot
	opCompare
	opMember // operands[0] is one of the others
	opWhen   // operands[1] if operands[0] holds, else 0
	opProduct
	opAbs

	// The rest are plain functions of their operands' values.
	opQuotient
	opRemainder
	opRound // divides by constant, to the nearest
	opPower // to the whole exponent in value
	opReal  // the decimal.Function in value
	opAttribute
	opHas
	opEnd       // of an edge: value is 0 for its source, 1 for its target
	opEdgeImage // the target edge from operands[0] to operands[1] for operands[2]
	opNumbered  // the vertex with a number as its name
	opDegree
	opAdjacent
	opDistance
	opInRange // operands[0], which it is an error to be outside low..high
)

// node is a checked expression.
type node struct {
	op       operation
	typ      valueType
	at       int
	operands []*node
	clauses  []*clause

	value    int
	constant *big.Int
	relation constraints.Relation
	graph    *namedGraph // that a vertex or edge is of
	mapping  *namedMap
	column   *column
	array    *array
	// tolerant lets an attribute be missing, and read as 0.
	tolerant bool
	// sameAttribute names the attribute, if this says that both operands agree on it.
	sameAttribute *sameAttribute

	// The value is an integer in low..high, to be read with this many decimals.
	low, high *big.Int
	places    int
	// wide says that it may not fit a machine word.
	wide bool
	// unknown says that it depends on a variable or a map.
	unknown bool
	// work estimates the steps of one evaluation. size counts the nodes, a shared one each time.
	work, size float64
	role       role
}

type sameAttribute struct {
	name   string
	owners [2]*node
}

type domainKind uint8

const (
	overRange domainKind = iota // operands[0]..operands[1]
	overList
	overNeighbors // of operands[0]
)

// clause binds a quantifier's variable.
type clause struct {
	kind     domainKind
	variable *node
	operands []*node
	filter   *node // known, or nil
	// whole says that the range is all vertices, or all edges, of a graph.
	whole bool
	// most bounds the number of values, and typical estimates it.
	most    *big.Int
	typical float64
}

// narrowBits leaves the solver room for sums, differences and duals.
const narrowBits = 58

func integer(value int) *big.Int { return big.NewInt(int64(value)) }

func least(values ...*big.Int) *big.Int { return slices.MinFunc(values, (*big.Int).Cmp) }

func greatest(values ...*big.Int) *big.Int { return slices.MaxFunc(values, (*big.Int).Cmp) }

func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func plus(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

func minus(a *big.Int) *big.Int { return new(big.Int).Neg(a) }

// newNode makes a node with the range of a condition.
func newNode(op operation, typ valueType, at int, operands ...*node) *node {
	n := &node{op: op, typ: typ, at: at, operands: operands, low: integer(0), high: integer(1), work: 1, size: 1}
	for _, operand := range operands {
		n.unknown, n.work, n.size = n.unknown || operand.unknown, n.work+operand.work, n.size+operand.size
	}
	return n
}

func (n *node) within(low, high *big.Int, places int) *node {
	n.low, n.high, n.places, n.wide = low, high, places, max(low.BitLen(), high.BitLen()) > narrowBits
	return n
}

func constantNode(typ valueType, at int, value *big.Int, places int) *node {
	n := newNode(opConstant, typ, at).within(value, value, places)
	n.constant, n.value = value, int(value.Int64())
	return n
}

func intNode(at, value int) *node { return constantNode(numberType, at, integer(value), 0) }

func (n *node) bounds() (low, high int) { return int(n.low.Int64()), int(n.high.Int64()) }

func (n *node) magnitude() *big.Int { return greatest(n.high, minus(n.low)) }

// role is an item of program.roles. The zero role is none.
type role = int32

// children yields the operands of a node and of its clauses, and their filters.
func (n *node) children() []*node {
	all := slices.Clip(n.operands)
	for _, c := range n.clauses {
		if all = append(all, c.operands...); c.filter != nil {
			all = append(all, c.filter)
		}
	}
	return all
}

func contains(n *node, test func(*node) bool) bool {
	return test(n) || slices.ContainsFunc(n.children(), func(child *node) bool { return contains(child, test) })
}

// hasFreeVariable reports whether n uses a quantifier's variable that is bound
// neither within it nor among the given slots.
func hasFreeVariable(n *node, bound []int) bool {
	for _, c := range n.clauses {
		bound = append(bound, c.variable.value)
	}
	return n.op == opBound && !slices.Contains(bound, n.value) ||
		slices.ContainsFunc(n.children(), func(child *node) bool { return hasFreeVariable(child, slices.Clip(bound)) })
}

// alike reports whether two expressions without quantifiers always have the same value.
func alike(a, b *node) bool {
	if a.op != b.op || a.value != b.value || a.relation != b.relation || a.places != b.places || a.clauses != nil || b.clauses != nil {
		return false
	}
	sameData := a.graph == b.graph && a.mapping == b.mapping && a.column == b.column && a.array == b.array && a.tolerant == b.tolerant
	return sameData && a.low.Cmp(b.low) == 0 && a.high.Cmp(b.high) == 0 && (a.constant == nil || a.constant.Cmp(b.constant) == 0) &&
		slices.EqualFunc(a.operands, b.operands, alike)
}
