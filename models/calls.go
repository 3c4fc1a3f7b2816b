package models

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/paths"
)

func functionNames() []string {
	return []string{"forall", "exists", "count", "sum", "min", "max", "alldifferent", "abs", "round", "has", "degree", "indegree", "outdegree", "adjacent", "distance",
		"sqrt", "log", "exp", "mapped", "edits"}
}

func (c *checker) call(e *syntax) *node {
	at, name := e.token.at, strings.ToLower(e.token.text)
	if c.names[e.token.text].mapping != nil || !slices.Contains(functionNames(), name) {
		f := c.lookUp(e.token, functionNames()...).mapping
		if f == nil {
			c.fail(at, fmt.Sprintf("%q is neither a map nor a function", e.token.text))
		}
		return c.image(e, f)
	}
	switch name {
	case "mapped":
		return c.mapped(e)
	case "edits":
		return c.edits(e)
	case "abs":
		return absolute(at, c.number(c.operandsOf(e, 1)[0]))
	case "sqrt", "log", "exp":
		f := map[string]decimal.Function{"sqrt": decimal.SquareRoot, "log": decimal.Logarithm, "exp": decimal.Exponential}[name]
		return c.real(at, f, c.number(c.operandsOf(e, 1)[0]))
	case "round":
		places := c.constantInt(c.operandsOf(e, 2)[1])
		if places < 0 {
			c.fail(e.operands[1].start(), "the number of decimals cannot be negative")
		}
		return rounded(at, c.number(e.operands[0]), places)
	case "has":
		attribute := c.value(c.operandsOf(e, 1)[0])
		if attribute.op != opAttribute {
			c.mismatch(e.operands[0], "an attribute, as in has(v.weight)", attribute)
		}
		return hasAttribute(attribute)
	case "degree", "indegree", "outdegree":
		v := c.vertexOf(c.operandsOf(e, 1)[0], nil)
		n := newNode(opDegree, numberType, at, v).within(integer(0), integer(2*v.graph.NumEdges()), 0)
		n.value = slices.Index([]string{"degree", "indegree", "outdegree"}, name)
		return n
	case "adjacent", "distance":
		return c.measure(e, name == "adjacent")
	}
	return c.quantified(e, name)
}

func (c *checker) operandsOf(call *syntax, count int) []*syntax {
	if len(call.operands) != count || call.clauses != nil {
		c.fail(call.token.at, fmt.Sprintf("%s takes %s", call.token.text, [...]string{1: "one argument", 2: "two arguments"}[count]))
	}
	return call.operands
}

func (c *checker) image(e *syntax, f *namedMap) *node {
	item := c.value(c.operandsOf(e, 1)[0])
	if item.graph != f.source {
		c.mismatch(e.operands[0], "a vertex or an edge of "+f.source.name, item)
	}
	if mayBeAbsent(item) || f.partial != nil && item.unknown {
		c.fail(e.token.at, "a partial map cannot be composed with another, or applied to an unknown")
	}
	c.program.roles.Unite(f.sourceRole, item.role)
	apply := func(op operation, typ valueType, operands ...*node) *node {
		n := itemNode(op, typ, e.token.at, f.target, f.targetRole, operands...)
		n.mapping, n.unknown = f, true
		if f.partial != nil {
			return allowAbsent(n)
		}
		return n
	}
	if item.typ == vertexType {
		return apply(opImage, vertexType, item)
	}
	return apply(opEdgeImage, edgeType, apply(opImage, vertexType, endOf(item.at, item, 0)), apply(opImage, vertexType, endOf(item.at, item, 1)), item)
}

func (c *checker) measure(e *syntax, adjacency bool) *node {
	u := c.vertexOf(c.operandsOf(e, 2)[0], nil)
	v := c.vertexOf(e.operands[1], u.graph)
	c.program.roles.Unite(u.role, v.role)
	// An isomorphism keeps both.
	for u.op == opImage && v.op == opImage && u.mapping == v.mapping && !u.mapping.subgraph && u.mapping.partial == nil {
		u, v = u.operands[0], v.operands[0]
	}
	if adjacency {
		return newNode(opAdjacent, truthType, e.token.at, u, v)
	}
	// Distances are found from the first vertex, which had better be the one that varies less.
	if !u.graph.Directed() && (u.unknown && !v.unknown || v.op == opConstant) {
		u, v = v, u
	}
	return newNode(opDistance, numberType, e.token.at, u, v).within(integer(0), integer(paths.Unreachable), 0)
}

// quantified checks the functions that take a comprehension, an array or a list.
func (c *checker) quantified(e *syntax, name string) *node {
	at := e.token.at
	check := map[string]func(*syntax) *node{"forall": c.condition, "exists": c.condition, "count": c.condition, "alldifferent": c.value}[name]
	if check == nil {
		check = c.number
	}
	clauses, filters, items := c.comprehension(e, check)
	op := map[string]operation{"forall": opAll, "exists": opAny, "count": opSum, "sum": opSum, "min": opLeast, "max": opGreatest, "alldifferent": opDistinct}[name]
	if filters != nil {
		switch filter := conjunction(at, filters...); op {
		case opAll:
			items[0] = disjunction(at, negation(filter), items[0])
		case opAny:
			items[0] = conjunction(at, filter, items[0])
		case opSum:
			items[0] = when(filter, items[0])
		default:
			c.fail(filters[0].at, fmt.Sprintf(`in %s, "where" cannot depend on a variable or a map`, name))
		}
	}
	if op != opDistinct {
		return asMeasure(aggregate(op, at, clauses, items...))
	}
	items = aligned(items...)
	c.narrow(c.commonType(e, items))
	return guarded(aggregate(op, at, clauses, items...))
}

// comprehension returns the clauses and items of a call, and the filters that are
// not known in advance.
func (c *checker) comprehension(e *syntax, check func(*syntax) *node) (clauses []*clause, filters, items []*node) {
	operands := e.operands
	if len(operands) == 1 && e.clauses == nil && operands[0].kind == listSyntax {
		operands = operands[0].operands
	} else if len(operands) == 1 && e.clauses == nil && operands[0].kind == nameSyntax && c.lookUp(operands[0].token).array != nil {
		// Checking a stand-in for the element gives the right message for a wrong type.
		a, written := c.lookUp(operands[0].token).array, operands[0].token
		index := c.rangeClause(intNode(written.at, 0), intNode(written.at, a.length()-1))
		c.names[written.text] = meaning{value: elementOf(a, index.variable)}
		defer func() { c.names[written.text] = meaning{array: a} }()
		return []*clause{index}, nil, []*node{check(operands[0])}
	}
	for _, written := range e.clauses {
		bound := c.clause(written.domain)
		c.define(written.name, meaning{value: bound.variable})
		defer delete(c.names, written.name.text)
		if clauses = append(clauses, bound); written.filter != nil {
			if filter := c.condition(written.filter); filter.unknown || filters != nil {
				filters = append(filters, filter)
			} else {
				bound.filter = filter
			}
		}
	}
	if e.clauses != nil && operands == nil {
		return clauses, filters, []*node{constantNode(truthType, e.token.at, integer(1), 0)}
	}
	for _, operand := range operands {
		items = append(items, check(operand))
	}
	return clauses, filters, items
}

// clause checks what a quantifier ranges over.
func (c *checker) clause(e *syntax) (result *clause) {
	switch {
	case e.kind == operatorSyntax && e.token.is(".."):
		result = c.rangeClause(c.wholeNumber(e.operands[0]), c.wholeNumber(e.operands[1]))
	case e.kind == listSyntax:
		result = c.listClause(e, e.operands)
	case e.kind == nameSyntax && c.lookUp(e.token).array != nil && c.lookUp(e.token).array.constants != nil:
		a := c.lookUp(e.token).array
		result = &clause{kind: overList, most: integer(len(a.constants)), typical: float64(len(a.constants))}
		for i := range a.constants {
			result.operands = append(result.operands, elementOf(a, intNode(e.start(), i)))
		}
		c.bind(result, a.element)
	case e.kind == nameSyntax:
		result = c.graphClause(e, vertexType)
	case e.kind == callSyntax && (e.token.is("edges") || e.token.is("vertices")):
		result = c.graphClause(c.operandsOf(e, 1)[0], map[bool]valueType{true: edgeType, false: vertexType}[e.token.is("edges")])
	case e.kind == callSyntax && e.token.is("neighbors"):
		v := c.vertexOf(c.operandsOf(e, 1)[0], nil)
		g := v.graph
		result = &clause{kind: overNeighbors, operands: []*node{v}, most: integer(g.NumVertices()), typical: 1 + 2*float64(g.NumEdges())/float64(1+g.NumVertices())}
		c.bind(result, itemNode(opBound, vertexType, e.start(), g, v.role))
	default:
		c.fail(e.start(), "expected a graph, edges(G), neighbors(v), a range or a list")
	}
	if slices.ContainsFunc(result.operands, func(n *node) bool { return n.unknown }) {
		c.fail(e.start(), "what a quantifier ranges over cannot depend on a variable or a map")
	}
	return result
}

// bind gives a clause a new variable of the same type and range as the model.
func (c *checker) bind(bound *clause, model *node) *clause {
	bound.variable = newNode(opBound, model.typ, model.at).within(model.low, model.high, model.places)
	bound.variable.graph, bound.variable.role, bound.variable.value = model.graph, model.role, c.program.slotCount
	c.program.slotCount++
	return bound
}

func (c *checker) rangeClause(first, last *node) *clause {
	most := greatest(integer(0), plus(plus(last.high, minus(first.low)), integer(1)))
	typical, _ := new(big.Float).SetInt(most).Float64()
	return c.bind(&clause{kind: overRange, operands: []*node{first, last}, most: most, typical: typical},
		newNode(opBound, numberType, first.at).within(first.low, greatest(first.low, last.high), 0))
}

func (c *checker) graphClause(e *syntax, typ valueType) *clause {
	if e.kind != nameSyntax {
		c.fail(e.start(), "expected the name of a graph")
	}
	g := c.graphNamed(e.token)
	bound := c.rangeClause(intNode(e.start(), 0), intNode(e.start(), g.count(typ)-1))
	bound.whole, bound.variable.typ, bound.variable.graph, bound.variable.role = true, typ, g, c.program.roles.Add()
	return bound
}

func (c *checker) listClause(e *syntax, written []*syntax) *clause {
	var items []*node
	for _, item := range written {
		items = append(items, c.value(item))
	}
	items = aligned(items...)
	return c.bind(&clause{kind: overList, operands: items, most: integer(len(items)), typical: float64(len(items))}, c.narrow(c.commonType(e, items)))
}
