package models

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

func (c *checker) mismatch(e *syntax, wanted string, found *node) {
	c.fail(e.start(), fmt.Sprintf("expected %s, found %s", wanted, describeType(found)))
}

func describeType(n *node) string {
	switch {
	case n.graph != nil:
		return fmt.Sprintf("%v of %s", n.typ, n.graph.name)
	case n.op == opAttribute && n.typ == symbolType:
		return "an attribute with text among its values"
	}
	return n.typ.String()
}

// number also takes a condition, as 0 or 1.
func (c *checker) number(e *syntax) *node {
	n := c.value(e)
	if n.typ != numberType && n.typ != truthType {
		c.mismatch(e, "a number", n)
	}
	return n
}

func (c *checker) wholeNumber(e *syntax) *node {
	n := c.number(e)
	if n.places > 0 {
		c.fail(e.start(), "expected a whole number, found one with decimals")
	}
	return c.narrow(n)
}

func (s *source) narrow(n *node) *node {
	if n.wide {
		s.fail(n.at, fmt.Sprintf("overflow: this value may need more than %d bits; round(x, DIGITS) drops decimals", narrowBits))
	}
	return n
}

// condition also takes a number that can only be 0 or 1.
func (c *checker) condition(e *syntax) *node {
	n := c.value(e)
	if n.typ == truthType {
		return n
	}
	if n.typ != numberType || n.places > 0 || n.low.Sign() < 0 || n.high.Cmp(integer(1)) > 0 {
		c.mismatch(e, "a condition", n)
	}
	return guarded(comparison(n.at, n, constraints.Equal, intNode(n.at, 1)))
}

func (c *checker) vertexOf(e *syntax, g *namedGraph) *node {
	n := c.value(e)
	if n.typ != vertexType {
		c.mismatch(e, "a vertex", n)
	} else if g != nil && n.graph != g {
		c.mismatch(e, "a vertex of "+g.name, n)
	}
	return n
}

func (c *checker) value(e *syntax) *node {
	const maxSize = 10_000_000
	n := c.valueByKind(e)
	if n.size > maxSize {
		c.fail(e.start(), fmt.Sprintf("written out, this has more than the limit of %d parts", maxSize))
	}
	return n
}

func (c *checker) valueByKind(e *syntax) *node {
	switch e.kind {
	case literalSyntax:
		return c.literal(e.token.at, c.literalValue(e.token))
	case nameSyntax:
		return c.named(e.token)
	case operatorSyntax:
		return c.operation(e)
	case callSyntax:
		return c.call(e)
	case fieldSyntax:
		return c.field(e)
	case indexSyntax:
		return c.indexed(e)
	}
	c.fail(e.start(), "a list cannot stand here")
	return nil
}

func (c *checker) literal(at int, value graph.Value) *node {
	switch value.Kind() {
	case graph.KindNumber:
		number := decimal.Number(value.String())
		return constantNode(numberType, at, number.Scaled(number.Places()), number.Places())
	case graph.KindBool:
		return constantNode(truthType, at, integer(asInt(value == graph.Bool(true))), 0)
	}
	return constantNode(symbolType, at, integer(c.symbol(value)), 0)
}

func (c *checker) named(name token) *node {
	switch m := c.lookUp(name); {
	case m.value != nil:
		used := *m.value
		used.at = name.at
		return &used
	case m.array != nil && m.array.size == nil:
		return elementOf(m.array, intNode(name.at, 0))
	case m.array != nil:
		c.fail(name.at, fmt.Sprintf("%[1]s is an array; write %[1]s[INDEX]", name.text))
	case m.graph != nil:
		c.fail(name.at, fmt.Sprintf(`%[1]s is a graph; write %[1]s["NAME"] for a vertex`, name.text))
	}
	c.fail(name.at, fmt.Sprintf("%[1]s is a map; write %[1]s(VERTEX)", name.text))
	return nil
}

func elementOf(a *array, index *node) *node {
	n := *a.element
	n.op, n.at, n.array, n.operands, n.unknown, n.work = opElement, index.at, a, []*node{index}, n.unknown || index.unknown, 1+index.work
	return &n
}

func (c *checker) indexed(e *syntax) *node {
	indexes, base := e.operands[1:], e.operands[0]
	for ; base.kind == indexSyntax; base = base.operands[0] {
		indexes = slices.Concat(base.operands[1:], indexes)
	}
	var m meaning
	if base.kind == nameSyntax {
		m = c.lookUp(base.token)
	}
	switch {
	case m.graph != nil && len(indexes) == 1:
		return c.vertexByName(m.graph, indexes[0])
	case m.array == nil:
		c.fail(e.token.at, "only an array or a graph takes an index, and a graph just one")
	case len(indexes) != len(m.array.size):
		c.fail(e.token.at, fmt.Sprintf("%s has %d dimensions, not %d", m.array.name, len(m.array.size), len(indexes)))
	case m.array.length() == 0:
		c.fail(e.token.at, m.array.name+" is empty")
	}
	flat := intNode(base.token.at, 0)
	for i, written := range indexes {
		index, first, size := c.wholeNumber(written), m.array.first[i], m.array.size[i]
		if low, high := index.bounds(); low < first || high >= first+size {
			index = newNode(opInRange, numberType, written.start(), index).within(integer(first), integer(first+size-1), 0)
		}
		flat = aggregate(opSum, flat.at, nil, product(flat.at, flat, intNode(flat.at, size)), index, intNode(flat.at, -first))
	}
	return elementOf(m.array, flat)
}

func itemNode(op operation, typ valueType, at int, g *namedGraph, r role, operands ...*node) *node {
	n := newNode(op, typ, at, operands...).within(integer(0), integer(max(g.count(typ)-1, 0)), 0)
	n.graph, n.role = g, r
	return n
}

func (c *checker) vertexByName(g *namedGraph, e *syntax) *node {
	if e.kind != literalSyntax {
		number := c.wholeNumber(e)
		if number.unknown {
			c.fail(e.start(), "the name of a vertex cannot depend on a variable")
		}
		if g.reads.All = true; g.NumVertices() == 0 {
			c.fail(e.start(), g.name+" has no vertices")
		}
		return itemNode(opNumbered, vertexType, e.start(), g, c.program.roles.Add(), number)
	}
	v, found := g.Vertex(e.token.text)
	if !found {
		names := make([]string, min(g.NumVertices(), maxSuggestedVertices))
		for i := range names {
			names[i] = g.Name(i)
		}
		c.fail(e.start(), fmt.Sprintf("%s has no vertex %q%s", g.name, e.token.text, suggest(e.token.text, names)))
	}
	g.reads.Named = append(g.reads.Named, v)
	n := constantNode(vertexType, e.start(), integer(v), 0)
	n.graph, n.role = g, c.program.roles.Add()
	return n
}

const maxSuggestedVertices = 100_000

func (c *checker) field(e *syntax) *node {
	owner, name := c.value(e.operands[0]), e.token
	if owner.graph == nil {
		c.mismatch(e.operands[0], "a vertex or an edge", owner)
	}
	if name.kind == wordToken && owner.typ == edgeType && (name.text == "source" || name.text == "target") {
		// No symmetry keeps the order in which an undirected edge was written.
		owner.graph.reads.All = owner.graph.reads.All || !owner.graph.Directed()
		if !owner.graph.Directed() {
			c.program.readsEnds = name.at + 1
		}
		return endOf(name.at, owner, asInt(name.text == "target"))
	}
	if name.kind == wordToken && owner.typ == vertexType && name.text == "name" {
		name.text = nameField
	} else {
		c.checkAttribute(name, owner.typ, owner.graph)
	}
	return attributeOf(name.at, owner, c.column(owner.graph, columnKey{owner: owner.typ, name: name.text}))
}

func endOf(at int, edge *node, end int) *node {
	n := itemNode(opEnd, vertexType, at, edge.graph, edge.role, edge)
	n.value = end
	if mayBeAbsent(edge) {
		return allowAbsent(n)
	}
	return n
}

func attributeOf(at int, owner *node, col *column) *node {
	n := newNode(opAttribute, col.typ, at, owner).within(col.low, col.high, col.Places)
	n.column, n.tolerant, n.wide = col, col.typ != numberType, col.Large != nil
	if mayBeAbsent(owner) {
		n.low, n.high = least(n.low, integer(0)), greatest(n.high, integer(0))
	}
	return n
}

func hasAttribute(attribute *node) *node {
	n := newNode(opHas, truthType, attribute.at, attribute.operands...)
	n.column = attribute.column
	return n
}

func (c *checker) operation(e *syntax) *node {
	at, name := e.token.at, e.token.text
	all := func(check func(*syntax) *node) (operands []*node) {
		for _, operand := range e.operands {
			operands = append(operands, check(operand))
		}
		return operands
	}
	switch name {
	case "and":
		return conjunction(at, all(c.condition)...)
	case "or":
		return disjunction(at, all(c.condition)...)
	case "implies":
		return disjunction(at, negation(c.condition(e.operands[0])), c.condition(e.operands[1]))
	case "not":
		return negation(c.condition(e.operands[0]))
	case "+":
		return aggregate(opSum, at, nil, all(c.number)...)
	case "-":
		return product(at, intNode(at, -1), c.number(e.operands[0]))
	case "*":
		return c.bounded(product(at, c.number(e.operands[0]), c.number(e.operands[1])))
	case "/":
		return c.quotient(at, c.number(e.operands[0]), c.number(e.operands[1]))
	case "^":
		return c.power(at, c.number(e.operands[0]), c.number(e.operands[1]))
	case "div", "mod":
		return division(at, name == "div", all(c.wholeNumber))
	case "in":
		return c.membership(e)
	case "==":
		return c.equality(e, c.value(e.operands[0]), c.value(e.operands[1]))
	case "!=":
		return c.inequality(e, c.value(e.operands[0]), c.value(e.operands[1]))
	case "..":
		c.fail(e.start(), "a range cannot stand here")
	}
	relation := map[string]constraints.Relation{"<": constraints.Less, "<=": constraints.AtMost, ">": constraints.Greater, ">=": constraints.AtLeast}[name]
	return guarded(comparison(at, c.number(e.operands[0]), relation, c.number(e.operands[1])))
}

// maxBits bounds exact arithmetic, which repeated squaring would make explode.
const maxBits = 10_000

func division(at int, quotient bool, operands []*node) *node {
	op, most := opQuotient, operands[0].magnitude()
	if !quotient {
		op, most = opRemainder, operands[1].magnitude()
	}
	low := minus(most)
	if operands[1].low.Sign() >= 0 && (!quotient || operands[0].low.Sign() >= 0) {
		low = new(big.Int)
	}
	return newNode(op, numberType, at, operands...).within(low, most, 0)
}
