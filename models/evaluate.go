package models

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/paths"
)

// evaluator gives the value of an expression whose unknowns are fixed in the
// model, or supposed. It is the language's definition: every solution is checked
// with it.
type evaluator struct {
	*source
	m     *cp.Model
	slots []int
	// supposed gives some vertices their images, and supposedEdge, plus 1, is the
	// value of every f(e).
	supposed     []supposition
	supposedEdge int
	// givenMaps and givenArrays stand in for the model, if there is none.
	givenMaps   map[*namedMap][]int
	givenArrays map[*array][]int
	// lenient reads what is undefined as 0, for a value that a guard may never need.
	lenient bool
	// impossible is set when the supposed images are not joined as their vertices are.
	impossible bool
	abort      func(*Error)
}

type supposition struct {
	mapping       *namedMap
	vertex, image int
}

func (e *evaluator) undefined(n *node, cause string) int {
	if !e.lenient {
		e.abort(e.errorAt(n.at, cause))
	}
	return 0
}

func (e *evaluator) holds(n *node) bool { return e.value(n) != 0 }

// each runs body for every value of the clauses, until it returns false.
func (e *evaluator) each(clauses []*clause, body func() bool) bool {
	if len(clauses) == 0 {
		return body()
	}
	c := clauses[0]
	visit := func(value int) bool {
		e.slots[c.variable.value] = value
		return c.filter != nil && !e.holds(c.filter) || e.each(clauses[1:], body)
	}
	switch c.kind {
	case overList:
		return !slices.ContainsFunc(c.operands, func(item *node) bool { return !visit(e.value(item)) })
	case overNeighbors:
		neighbors := slices.Compact(slices.Sorted(slices.Values(c.variable.graph.Neighbors(e.value(c.operands[0])))))
		return !slices.ContainsFunc(neighbors, func(w int32) bool { return !visit(int(w)) })
	}
	for value, last := e.value(c.operands[0]), e.value(c.operands[1]); value <= last; value++ {
		if !visit(value) {
			return false
		}
	}
	return true
}

// items visits every operand of an aggregate for every value of its clauses.
func (e *evaluator) items(n *node, visit func(item *node) bool) bool {
	return e.each(n.clauses, func() bool {
		for _, item := range n.operands {
			if !visit(item) {
				return false
			}
		}
		return true
	})
}

// value needs a node that is not wide.
func (e *evaluator) value(n *node) int {
	switch n.op {
	case opConstant:
		return n.value
	case opBound:
		return e.slots[n.value]
	case opElement:
		if given := e.givenArrays[n.array]; given != nil {
			return given[e.value(n.operands[0])]
		}
		if n.array.vars != nil {
			return e.m.Value(n.array.vars[e.value(n.operands[0])])
		}
		return n.array.constants[e.value(n.operands[0])]
	case opImage:
		return e.image(n.mapping, e.value(n.operands[0]))
	case opAll, opAny, opSum, opLeast, opGreatest, opDistinct:
		return e.aggregate(n)
	case opNot:
		return 1 - e.value(n.operands[0])
	case opCompare:
		return asInt(accepts(n.relation, e.order(n.operands[0], n.operands[1])))
	case opMember:
		x := e.value(n.operands[0])
		return asInt(slices.ContainsFunc(n.operands[1:], func(item *node) bool { return e.value(item) == x }))
	case opWhen:
		if !e.holds(n.operands[0]) {
			return 0
		}
		return e.value(n.operands[1])
	case opRound, opPower, opReal:
		return int(e.exactly(n).Int64())
	case opProduct:
		if n.operands[0].wide || n.operands[1].wide {
			return int(e.exactly(n).Int64())
		}
		return e.value(n.operands[0]) * e.value(n.operands[1])
	case opAbs:
		x := e.value(n.operands[0])
		return max(x, -x)
	case opEdgeImage:
		if e.supposedEdge > 0 {
			return e.supposedEdge - 1
		}
	}
	var arguments [3]int
	for i, operand := range n.operands {
		arguments[i] = e.value(operand)
	}
	return e.apply(n, arguments)
}

func accepts(relation constraints.Relation, order int) bool {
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

func (e *evaluator) order(a, b *node) int {
	if a.wide || b.wide {
		return e.exact(a).Cmp(e.exact(b))
	}
	return cmp.Compare(e.value(a), e.value(b))
}

func (e *evaluator) image(f *namedMap, vertex int) int {
	for _, s := range e.supposed {
		if s.vertex == vertex && s.mapping == f {
			return s.image
		}
	}
	if e.m == nil {
		return e.givenMaps[f][vertex]
	}
	return e.m.Value(f.posted.Var(vertex))
}

func (e *evaluator) aggregate(n *node) (result int) {
	switch n.op {
	case opAll:
		return asInt(e.items(n, e.holds))
	case opAny:
		return asInt(!e.items(n, func(item *node) bool { return !e.holds(item) }))
	case opSum:
		e.items(n, func(item *node) bool {
			result += e.value(item)
			return true
		})
		return result
	}
	var values []int
	e.items(n, func(item *node) bool {
		values = append(values, e.value(item))
		return true
	})
	switch slices.Sort(values); {
	case n.op == opDistinct:
		return asInt(len(slices.Compact(values)) == len(values))
	case len(values) == 0:
		return e.noExtreme(n)
	case n.op == opLeast:
		return values[0]
	}
	return values[len(values)-1]
}

func (e *evaluator) noExtreme(n *node) int {
	e.undefined(n, "there are no values to take the least or greatest of")
	low, _ := n.bounds()
	return low
}

// apply computes the operations that are plain functions of their operands.
func (e *evaluator) apply(n *node, arguments [3]int) int {
	x, y, g := arguments[0], arguments[1], n.operands[0].graph
	if g != nil && min(x, y) < 0 {
		return e.applyToAbsent(n)
	}
	switch n.op {
	case opQuotient, opRemainder:
		return e.divide(n, x, y)
	case opRound:
		return int(decimal.RoundedQuotient(integer(x), n.constant).Int64())
	case opReal:
		return int(e.real(n, integer(x), integer(arguments[len(n.operands)-1])).Int64())
	case opAttribute:
		e.checkPresent(n, x)
		return n.column.Small[x]
	case opHas:
		return asInt(n.column == nil || n.column.missing == nil || !n.column.missing[x])
	case opEnd:
		from, to := g.Edge(x)
		return [2]int{from, to}[n.value]
	case opEdgeImage:
		return e.edgeImage(n.mapping, x, y, arguments[2])
	case opNumbered:
		if v, found := n.graph.Vertex(strconv.Itoa(x)); found {
			return v
		}
		return e.undefined(n, fmt.Sprintf(`%s has no vertex "%d"`, n.graph.name, x))
	case opDegree:
		return [...]int{g.Degree(x), len(g.InNeighbors(x)), len(g.Neighbors(x))}[n.value]
	case opAdjacent:
		return asInt(paths.Adjacent(g.Graph, x, y))
	case opDistance:
		return g.distances.Between(x, y)
	}
	low, high := n.bounds()
	if (x < low || x > high) && !n.unknown {
		e.undefined(n, fmt.Sprintf("the index %d is outside %d..%d", x, low, high))
	}
	return min(max(x, low), high)
}

// divide rounds down, so a remainder has the sign of the divisor.
func (e *evaluator) divide(n *node, x, y int) int {
	if y == 0 {
		if !n.operands[1].unknown {
			e.undefined(n, "division by zero")
		}
		return 0
	}
	remainder := (x%y + y) % y
	if n.op == opRemainder {
		return remainder
	}
	return (x - remainder) / y
}

func (e *evaluator) checkPresent(n *node, item int) {
	if item == gip.Unmapped {
		if !n.tolerant {
			e.undefined(n, "this image is missing where the map leaves its vertex or edge out; mapped(...) tests for it")
		}
		return
	}
	if col := n.column; !n.tolerant && col.missing != nil && col.missing[item] && !e.impossible {
		e.undefined(n, fmt.Sprintf("%s has no attribute %q; has(...) tests for it", col.graph.describe(col.owner, item), col.name))
	}
}

func (e *evaluator) edgeImage(f *namedMap, from, to, edge int) int {
	var few [4]int
	for _, image := range paths.EdgesBetween(f.labelled[1], from, to, few[:0]) {
		if f.labelled[1].EdgeLabel(image) == f.labelled[0].EdgeLabel(edge) || f.partial != nil && !f.partial.Common {
			return image
		}
	}
	if f.partial != nil {
		return gip.Unmapped
	}
	e.impossible = true
	return 0
}

// exact is value for any node.
func (e *evaluator) exact(n *node) *big.Int {
	if !n.wide {
		return integer(e.value(n))
	}
	return e.exactly(n)
}

func (e *evaluator) exactly(n *node) (result *big.Int) {
	switch n.op {
	case opConstant:
		return n.constant
	case opAttribute:
		item := e.value(n.operands[0])
		e.checkPresent(n, item)
		if item == gip.Unmapped {
			return integer(0)
		}
		return n.column.Large[item]
	case opProduct:
		return times(e.exact(n.operands[0]), e.exact(n.operands[1]))
	case opAbs:
		return new(big.Int).Abs(e.exact(n.operands[0]))
	case opRound:
		return decimal.RoundedQuotient(e.exact(n.operands[0]), n.constant)
	case opPower:
		return raised(e.exact(n.operands[0]), n.value)
	case opReal:
		x := e.exact(n.operands[0])
		if len(n.operands) == 1 {
			return e.real(n, x, x)
		}
		return e.real(n, x, e.exact(n.operands[1]))
	case opWhen:
		if !e.holds(n.operands[0]) {
			return integer(0)
		}
		return e.exact(n.operands[1])
	}
	e.items(n, func(item *node) bool {
		switch value := e.exact(item); {
		case result == nil, n.op == opLeast && value.Cmp(result) < 0, n.op == opGreatest && value.Cmp(result) > 0:
			result = value
		case n.op == opSum:
			result = plus(result, value)
		}
		return true
	})
	if result == nil && n.op != opSum {
		e.noExtreme(n)
	}
	return cmp.Or(result, integer(0))
}

// variablesOf returns all that evaluating n can read of the model. It asks the nodes, which are the evaluator's only way there.
func variablesOf(n *node) (vars []cp.Var) {
	maps, arrays := map[*namedMap]bool{nil: true}, map[*array]bool{nil: true}
	contains(n, func(part *node) bool {
		if !maps[part.mapping] {
			vars = append(vars, part.mapping.vars()...)
		}
		if !arrays[part.array] {
			vars = append(vars, part.array.vars...)
		}
		maps[part.mapping], arrays[part.array] = true, true
		return false
	})
	return vars
}
