package models

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/unionfind"
)

// program is a checked model.
type program struct {
	*source
	maps         []*namedMap
	arrays       []*array // of variables
	requirements []*node
	objective    *node
	maximize     bool
	slotCount    int
	options      Options
	loaded       map[int]*graph.Graph
	// readsEnds is the place + 1 where the model reads an end of an undirected edge.
	readsEnds int
	// roles groups the vertex expressions that must be permuted together.
	roles unionfind.Sets
}

// array is a variable, or an array of variables or of constants.
type array struct {
	name string
	// first and size describe each dimension.
	first, size []int
	// element has the type and range of the elements.
	element *node

	constants []int
	values    []int // of each variable, unless they are the whole range
	vars      []cp.Var
}

func (a *array) length() int {
	length := 1
	for _, size := range a.size {
		length *= size
	}
	return length
}

// meaning is what a name stands for: one of these.
type meaning struct {
	graph   *namedGraph
	mapping *namedMap
	array   *array
	value   *node
}

// checker reads statements in order, resolving names and types as it goes.
type checker struct {
	parser
	program   *program
	directory string
	names     map[string]meaning
	symbols   map[graph.Value]int
	variables int
}

// Limits on the size of a model once expanded.
const (
	maxVariables  = 1_000_000
	maxWork       = 2_000_000_000
	maxExpansions = 2_000_000
)

func (c *checker) statements() {
	if c.peek().kind == endToken {
		c.fail(0, "the model is empty")
	}
	for c.peek().kind != endToken {
		switch t := c.next(); {
		case t.is(";"):
		case t.is("graph"):
			c.graphStatement()
		case t.is("map"):
			c.mapStatement()
		case t.is("var"):
			c.varStatement()
		case t.is("let"):
			c.letStatement()
		case t.is("require"):
			c.require(c.affordable(c.condition(c.expression())))
		case t.is("minimize") || t.is("maximize"):
			c.objectiveStatement(t)
		default:
			c.fail(t.at, fmt.Sprintf("expected a statement (%s), found %v%s", strings.Join(statementWords(), ", "), t, suggest(t.text, statementWords())))
		}
	}
}

func (c *checker) define(name token, m meaning) {
	if _, taken := c.names[name.text]; taken {
		c.fail(name.at, fmt.Sprintf("%q is already defined", name.text))
	}
	c.names[name.text] = m
}

func (c *checker) lookUp(name token, others ...string) meaning {
	m, known := c.names[name.text]
	if !known {
		c.fail(name.at, fmt.Sprintf("unknown name %q%s", name.text, suggest(name.text, append(slices.Sorted(maps.Keys(c.names)), others...))))
	}
	return m
}

func (c *checker) graphNamed(name token) *namedGraph {
	g := c.lookUp(name).graph
	if g == nil {
		c.fail(name.at, fmt.Sprintf("%q is not a graph", name.text))
	}
	return g
}

func (c *checker) affordable(n *node) *node {
	if n.work > maxWork {
		c.fail(n.at, fmt.Sprintf("this expands to about %.2g steps, more than the limit of %d", n.work, maxWork))
	}
	return n
}

// require splits a requirement into parts that hold alone, since each may have a
// fast form. It leaves together what may guard a missing attribute.
func (c *checker) require(n *node) {
	switch {
	case n.op == opAll && n.clauses == nil:
		for i, part := range n.operands {
			if rest := n.operands[i+1:]; isGuard(part) && slices.ContainsFunc(rest, needsGuard) {
				c.program.requirements = append(c.program.requirements, conjunction(n.at, n.operands[i:]...))
				return
			}
			c.require(part)
		}
	case n.op == opAll && len(n.operands) == 1 && n.operands[0].op == opAll && n.operands[0].clauses == nil &&
		n.operands[0].sameAttribute == nil && !needsGuard(n):
		for _, part := range n.operands[0].operands {
			c.require(aggregate(opAll, n.at, n.clauses, part))
		}
	default:
		c.program.requirements = append(c.program.requirements, n)
	}
}

func isGuard(n *node) bool { return contains(n, func(part *node) bool { return part.op == opHas }) }

func needsGuard(n *node) bool {
	return contains(n, func(part *node) bool { return part.op == opAttribute && mayBeMissing(part) && !part.tolerant })
}

func (c *checker) objectiveStatement(keyword token) {
	if c.program.objective != nil {
		c.fail(keyword.at, "a model has at most one objective")
	}
	c.program.objective, c.program.maximize = c.affordable(c.number(c.expression())), keyword.is("maximize")
	for _, condition := range definedness(c.program.objective) {
		c.require(condition)
	}
}

func (c *checker) mapStatement() {
	name := c.name()
	f := &namedMap{name: name.text, at: name.at, sourceRole: c.program.roles.Add(), targetRole: c.program.roles.Add()}
	c.expect(":")
	f.source = c.graphNamed(c.name())
	c.expect("->")
	f.target = c.graphNamed(c.name())
	c.mapMode(f)
	if c.accept("preserving") {
		c.preserving(f)
	}
	if f.source.chemical != f.target.chemical && f.vertexLabels == nil {
		c.fail(name.at, fmt.Sprintf("only one of %s and %s is read with chemistry=true, so their labels cannot be compared", f.source.name, f.target.name))
	}
	c.define(name, meaning{mapping: f})
	c.program.maps = append(c.program.maps, f)
}

func (c *checker) mapMode(f *namedMap) {
	switch {
	case c.accept("isomorphism"):
	case c.accept("subgraph"):
		f.subgraph = true
	case c.accept("induced"):
		c.expect("subgraph")
		f.subgraph, f.mode = true, gip.Induced
	case c.accept("partial"):
		f.makePartial(gip.Partial{})
	case c.accept("common"):
		kind := gip.Partial{Common: true}
		kind.Connected = c.accept("connected")
		kind.Induced = c.accept("induced")
		c.expect("subgraph")
		f.makePartial(kind)
	default:
		kinds := []string{"isomorphism", "subgraph", "induced subgraph", "partial", "common subgraph", "common induced subgraph"}
		c.fail(c.peek().at, fmt.Sprintf("expected %s, found %v%s", strings.Join(kinds, " or "), c.peek(), suggest(c.peek().text, kinds)))
	}
}

func (c *checker) preserving(f *namedMap) {
	if c.accept("nothing") {
		f.vertexLabels, f.edgeLabels = []string{}, []string{}
		return
	}
	var list *[]string
	owner := vertexType
	for more := true; more; more = c.accept(",") {
		switch {
		case c.accept("vertex"):
			list, owner = &f.vertexLabels, vertexType
		case c.accept("edge"):
			list, owner = &f.edgeLabels, edgeType
		case list == nil:
			c.unexpected(`"vertex", "edge" or "nothing"`)
		}
		if c.peek().kind != wordToken && c.peek().kind != textToken {
			c.unexpected("the name of an attribute")
		}
		name := c.next()
		if name.is("nothing") && !slices.Contains(slices.Concat(f.source.attributes(owner), f.target.attributes(owner)), name.text) {
			*list = append([]string{}, *list...)
			continue
		}
		c.checkAttribute(name, owner, f.source, f.target)
		*list = append(*list, name.text)
	}
	if f.edgeLabels == nil && (f.source.HasEdgeLabels() || f.target.HasEdgeLabels()) {
		c.program.note(f.at, f.name+` also keeps the edges' own labels; add "edge nothing" to drop them`)
	}
	if f.vertexLabels == nil && (f.source.HasVertexLabels() || f.target.HasVertexLabels()) {
		c.program.note(f.at, f.name+` also keeps the vertices' own labels; add "vertex nothing" to drop them`)
	}
}

func (p *program) note(at int, text string) {
	if p.options.Read.Note != nil {
		p.options.Read.Note(p.errorAt(at, text).Error())
	}
}

// checkAttribute fails unless one of the graphs has the attribute, or nothing to
// carry it.
func (c *checker) checkAttribute(name token, owner valueType, graphs ...*namedGraph) {
	var known, names []string
	carriers := 0
	for _, g := range graphs {
		known, names, carriers = append(known, g.attributes(owner)...), append(names, g.name), carriers+g.count(owner)
	}
	if carriers > 0 && name.text != graph.LabelAttribute && !slices.Contains(known, name.text) {
		what := map[valueType]string{vertexType: "vertex", edgeType: "edge"}[owner]
		c.fail(name.at, fmt.Sprintf("no %s of %s has the attribute %q%s", what, strings.Join(slices.Compact(names), " or "), name.text, suggest(name.text, known)))
	}
}

func (c *checker) varStatement() {
	name := c.name()
	a := &array{name: name.text}
	if c.accept("[") {
		for _, dimension := range c.items("]") {
			first, last := c.constantRange(dimension)
			a.first, a.size = append(a.first, first), append(a.size, min(max(last-first+1, 0), maxVariables+1))
			if a.length() > maxVariables {
				break
			}
		}
	}
	if c.variables += a.length(); c.variables > maxVariables {
		c.fail(name.at, fmt.Sprintf("more variables than the limit of %d", maxVariables))
	}
	c.expect("in")
	domain := c.interval()
	var low, high int
	if domain.kind != listSyntax {
		low, high = c.constantRange(domain)
	} else {
		for _, item := range domain.operands {
			a.values = append(a.values, c.constantInt(item))
		}
		if a.values, low = slices.Compact(slices.Sorted(slices.Values(a.values))), 1; a.values != nil {
			low, high = a.values[0], a.values[len(a.values)-1]
		}
	}
	if low > high {
		c.fail(domain.start(), fmt.Sprintf("%q has no value to take", name.text))
	}
	a.element = newNode(opElement, numberType, name.at).within(integer(low), integer(high), 0)
	a.element.unknown = true
	c.define(name, meaning{array: a})
	c.program.arrays = append(c.program.arrays, a)
}

func (c *checker) constantRange(e *syntax) (first, last int) {
	if e.kind != operatorSyntax || !e.token.is("..") {
		c.fail(e.start(), "expected a range such as 1..8")
	}
	return c.constantInt(e.operands[0]), c.constantInt(e.operands[1])
}

func (c *checker) constantInt(e *syntax) int { return c.fold(c.wholeNumber(e)).value }

// fold evaluates an expression outside any quantifier.
func (c *checker) fold(n *node) *node {
	if n.unknown || hasFreeVariable(n, nil) {
		c.fail(n.at, "expected a constant")
	}
	e := &evaluator{source: c.source, slots: make([]int, c.program.slotCount), abort: func(err *Error) { panic(err) }}
	folded := constantNode(n.typ, n.at, e.exact(c.affordable(n)), n.places)
	folded.graph, folded.role = n.graph, n.role
	return folded
}

func (c *checker) letStatement() {
	name := c.name()
	c.expect("=")
	e := c.expression()
	if e.kind != listSyntax {
		c.define(name, meaning{value: c.fold(c.value(e))})
		return
	}
	a := &array{name: name.text}
	items := []*syntax{e}
	for len(items) > 0 && items[0].kind == listSyntax {
		rows, size := items, len(items[0].operands)
		a.first, a.size, items = append(a.first, 1), append(a.size, size), nil
		for _, row := range rows {
			if row.kind != listSyntax || len(row.operands) != size {
				c.fail(row.start(), fmt.Sprintf("expected a list of %d items, like the first", size))
			}
			items = append(items, row.operands...)
		}
	}
	elements := []*node{}
	for _, item := range items {
		elements = append(elements, c.fold(c.value(item)))
	}
	a.element = c.commonType(e, aligned(elements...))
	for _, element := range aligned(elements...) {
		a.constants = append(a.constants, c.narrow(element).value)
	}
	c.define(name, meaning{array: a})
}
