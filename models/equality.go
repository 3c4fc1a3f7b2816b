package models

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

func isNumeric(n *node) bool { return n.typ == numberType || n.typ == truthType }

// comparable returns the two values in a form in which equal integers mean equal
// values.
func (c *checker) comparable(e *syntax, a, b *node) (*node, *node) {
	if a.typ != b.typ && (a.op == opAttribute && a.typ == symbolType || b.op == opAttribute && b.typ == symbolType) {
		a, b = c.asSymbol(a, b), c.asSymbol(b, a)
	}
	if (a.typ != b.typ || a.graph != b.graph) && (!isNumeric(a) || !isNumeric(b)) {
		c.fail(e.token.at, fmt.Sprintf("cannot compare %s with %s", describeType(a), describeType(b)))
	}
	if a.role != 0 {
		c.program.roles.Unite(a.role, b.role)
	}
	return a, b
}

// asSymbol rereads an attribute, or a number that the other side's attribute has
// among its texts.
func (c *checker) asSymbol(n, other *node) *node {
	switch {
	case n.op == opAttribute && n.typ != symbolType:
		key := n.column.columnKey
		key.asSymbol = true
		return attributeOf(n.at, n.operands[0], c.column(n.column.graph, key))
	case n.op == opConstant && n.typ == numberType && !n.wide && other.column.hasNumbers:
		value, _ := graph.ParseNumber(decimal.Format(n.value, n.places))
		return constantNode(symbolType, n.at, integer(c.symbol(value)), 0)
	}
	return n
}

func mayBeMissing(n *node) bool {
	return n.op == opAttribute && n.typ == numberType && (n.column.missing != nil || mayBeAbsent(n.operands[0]))
}

// equality lets a missing attribute equal only another.
func (c *checker) equality(e *syntax, a, b *node) *node {
	at := e.token.at
	a, b = c.comparable(e, a, b)
	n := guarded(comparison(at, a, constraints.Equal, b))
	if mayBeMissing(a) || mayBeMissing(b) {
		var present, values [2]*node
		for i, side := range [2]*node{a, b} {
			value := *side
			if present[i], values[i] = intNode(at, 1), &value; mayBeMissing(side) {
				present[i], value.tolerant = hasAttribute(side), true
			}
		}
		n = conjunction(at, comparison(at, present[0], constraints.Equal, present[1]), guarded(comparison(at, values[0], constraints.Equal, values[1])))
	}
	// A missing truth value is false and a missing label 0, unlike in a graph's labels.
	if a.op == opAttribute && b.op == opAttribute && a.column.name == b.column.name && a.typ != truthType && b.typ != truthType &&
		a.column.name != nameField && a.column.name != graph.LabelAttribute {
		n.sameAttribute = &sameAttribute{name: a.column.name, owners: [2]*node{a.operands[0], b.operands[0]}}
	}
	return n
}

func (c *checker) inequality(e *syntax, a, b *node) *node {
	if a, b = c.comparable(e, a, b); mayBeMissing(a) || mayBeMissing(b) {
		return negation(c.equality(e, a, b))
	}
	return guarded(comparison(e.token.at, a, constraints.NotEqual, b))
}

func (c *checker) membership(e *syntax) *node {
	at, x, set := e.token.at, c.value(e.operands[0]), e.operands[1]
	if set.kind == operatorSyntax && set.token.is("..") {
		if !isNumeric(x) {
			c.mismatch(e.operands[0], "a number", x)
		}
		return inRange(at, x, c.number(set.operands[0]), c.number(set.operands[1]))
	}
	if set.kind != listSyntax {
		member := c.clause(set)
		return aggregate(opAny, at, []*clause{member}, c.equality(e, x, member.variable))
	}
	operands, plain := []*node{x}, !mayBeMissing(x) && !x.wide
	var equalities []*node
	for _, written := range set.operands {
		item := c.value(written)
		operands, equalities = append(operands, item), append(equalities, c.equality(e, x, item))
		fits := !item.unknown && item.typ == x.typ && item.places <= x.places
		plain = plain && !item.wide && !mayBeMissing(item) && (fits || x.size > smallSize && isNumeric(x) && isNumeric(item) && definedness(item) == nil)
	}
	operands = aligned(operands...)
	if !plain || slices.ContainsFunc(operands, func(n *node) bool { return n.wide }) {
		return disjunction(at, equalities...)
	}
	return guarded(newNode(opMember, truthType, at, operands...))
}

// smallSize is the size up to which an expression may be repeated. A larger one is named once, so
// that nesting does not double it again and again.
const smallSize = 32

func inRange(at int, x, low, high *node) *node {
	if x.size <= smallSize+low.size+high.size {
		return conjunction(at, guarded(comparison(at, x, constraints.AtLeast, low)), guarded(comparison(at, x, constraints.AtMost, high)))
	}
	by := func(factor int, n *node) *node { return product(at, intNode(at, factor), n) }
	offset := aggregate(opSum, at, nil, by(2, x), by(-1, low), by(-1, high))
	return guarded(comparison(at, absolute(at, offset), constraints.AtMost, aggregate(opSum, at, nil, high, by(-1, low))))
}

// commonType returns a node with the type and range that covers all the items.
func (c *checker) commonType(e *syntax, items []*node) *node {
	if len(items) == 0 {
		return intNode(e.start(), 0)
	}
	common := newNode(opConstant, items[0].typ, e.start()).within(items[0].low, items[0].high, items[0].places)
	common.graph, common.role = items[0].graph, items[0].role
	for _, item := range items[1:] {
		if (item.typ != common.typ || item.graph != common.graph) && (!isNumeric(item) || !isNumeric(common)) {
			c.fail(item.at, fmt.Sprintf("expected %s like the first, found %s", describeType(common), describeType(item)))
		}
		if item.role != 0 {
			c.program.roles.Unite(common.role, item.role)
		}
		if item.typ == numberType {
			common.typ = numberType
		}
		common.within(least(common.low, item.low), greatest(common.high, item.high), common.places)
	}
	return common
}
