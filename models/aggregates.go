package models

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
)

// These functions hand aggregates over a map to its store, as tables.

// tableOf makes the table of an aggregate that has a soleMap, or of another body under its clause.
func (c *compiler) tableOf(n, body *node, otherwise *big.Int, drop uint) *table.Table {
	f := soleMap(n)
	if n.op != opAll && outsideImages(body, func(part *node) bool { return part.op == opEdgeImage }) {
		c.checkUnambiguous(&node{at: n.at, mapping: f})
	}
	c.expand(n, 1)
	if hasFreeVariable(n, nil) { // an outer quantifier repeats it
		c.expand(n, int(n.clauses[0].typical)/arrayItemsPerConstraint)
	}
	return c.tabulate(f, n.clauses[0], body, otherwise, drop)
}

// enforceOnMap posts the conditions that the gip constraint has a fast form for.
func (c *compiler) enforceOnMap(n *node) bool {
	if f := soleMap(n); n.op == opAll && f != nil {
		relation := c.tableOf(n, negation(n.operands[0]), integer(0), 0)
		relation.Rechecked = !relation.Edges
		f.tables.Relate(relation)
		return true
	}
	return c.enforceInverse(n) || c.enforceImage(n)
}

func greatestOf(f *namedMap, t *table.Table, weight int, shift uint) *table.Total {
	return f.tables.Total(table.Spec{Terms: []table.Term{{Table: t, Weight: weight}}, Greatest: true, Shift: shift})
}

// quantifierOnMap returns the literal of a forall or an exists that has a soleMap.
func (c *compiler) quantifierOnMap(n *node) literal {
	f, body := soleMap(n), n.operands[0]
	if n.op == opAll {
		body = negation(body)
		if outsideImages(body, func(part *node) bool { return part.op == opEdgeImage }) {
			c.checkUnambiguous(&node{at: n.at, mapping: f})
		}
	}
	t := c.tableOf(n, body, integer(0), 0)
	t.Low = truthOf(false)
	return literal{x: greatestOf(f, t, 1, 0).Var, negated: n.op == opAll}
}

func (c *compiler) hasItems(n *node) bool { return !c.each(n.clauses, func() bool { return false }) }

func (c *compiler) isExtremeOnMap(n *node) bool {
	return (n.op == opLeast || n.op == opGreatest) && soleMap(n) != nil && c.hasItems(n)
}

// extremeOnMap returns a total that, times the sign, is the least or greatest of a body.
func (c *compiler) extremeOnMap(n, body *node, drop, shift uint) (total *table.Total, sign int) {
	sign, otherwise := 1, body.low
	if n.op == opLeast {
		sign, otherwise = -1, body.high
	}
	return greatestOf(soleMap(n), c.tableOf(n, body, otherwise, drop), sign, shift-drop), sign
}

// mapSum is the part of a sum that is on one map.
type mapSum struct {
	f     *namedMap
	terms []table.Term
}

func (s *weightedSum) addTable(f *namedMap, term table.Term) {
	at := slices.IndexFunc(s.onMaps, func(other mapSum) bool { return other.f == f })
	if at < 0 {
		at = len(s.onMaps)
		s.onMaps = append(s.onMaps, mapSum{f: f})
	}
	s.onMaps[at].terms = append(s.onMaps[at].terms, term)
}

// postTables replaces the tables of a sum by one total for each map.
func (s *weightedSum) postTables(shift uint) (totals []*table.Total) {
	for _, part := range s.onMaps {
		total := part.f.tables.Total(table.Spec{Terms: part.terms, Shift: shift})
		totals = append(totals, total)
		s.coefficients, s.vars = append(s.coefficients, 1), append(s.vars, total.Var)
	}
	s.onMaps = nil
	return totals
}

// summands visits the terms of a sum of multiples, which are in the units of n.
func summands(n *node, factor *big.Int, visit func(factor *big.Int, term *node)) {
	switch {
	case n.op == opSum && n.clauses == nil && n.unknown:
		for _, operand := range n.operands {
			summands(operand, factor, visit)
		}
	case n.op == opProduct && n.operands[0].op == opConstant:
		summands(n.operands[1], times(factor, n.operands[0].constant), visit)
	case n.op == opProduct && n.operands[1].op == opConstant:
		summands(n.operands[0], times(factor, n.operands[1].constant), visit)
	default:
		visit(factor, n)
	}
}

// scaled returns the factor times n, read with so many decimals.
func scaled(factor *big.Int, n *node, places int) *node {
	return product(n.at, constantNode(numberType, n.at, factor, places-n.places), n)
}

// lifted turns a quantified inequality between a table and other unknowns, such as a tolerance
// that is a variable, into one on the table's extreme. It returns any other condition as it is.
func (c *compiler) lifted(n *node) *node {
	if n.op != opAll && n.op != opAny || len(n.clauses) != 1 || !n.clauses[0].whole || len(n.operands) != 1 {
		return n
	}
	body, bound := n.operands[0], n.clauses[0]
	if body.op != opCompare || body.relation == constraints.Equal || body.relation == constraints.NotEqual || soleMap(n) != nil {
		return n
	}
	var inner, outer []*node
	for i, sign := range [2]int{1, -1} {
		summands(body.operands[i], integer(sign), func(factor *big.Int, term *node) {
			if contains(term, bound.binds) {
				inner = append(inner, scaled(factor, term, body.operands[0].places))
			} else {
				outer = append(outer, scaled(minus(factor), term, body.operands[0].places))
			}
		})
	}
	op := opLeast
	if (n.op == opAll) == accepts(body.relation, -1) {
		op = opGreatest
	}
	extreme := aggregate(op, n.at, n.clauses, aggregate(opSum, n.at, nil, inner...))
	if !c.isExtremeOnMap(extreme) {
		return n
	}
	return comparison(n.at, extreme, body.relation, aggregate(opSum, n.at, nil, outer...))
}

// distinctAlready reports whether an alldifferent is on the images of distinct vertices under one map.
func distinctAlready(n *node) bool {
	if n.op != opDistinct || len(n.clauses) != 1 || len(n.operands) != 1 || n.clauses[0].kind == overList {
		return false
	}
	return n.operands[0].op == opImage && !mayBeAbsent(n.operands[0]) && n.clauses[0].binds(n.operands[0].operands[0])
}

// enforceInverse posts forall(v in G: g(f(v)) == v).
func (c *compiler) enforceInverse(n *node) bool {
	if n.op != opAll || len(n.clauses) != 1 || !n.clauses[0].whole || n.clauses[0].filter != nil || len(n.operands) != 1 {
		return false
	}
	body, bound := n.operands[0], n.clauses[0]
	if body.op != opCompare || body.relation != constraints.Equal {
		return false
	}
	for i, outer := range body.operands {
		if outer.op != opImage || outer.operands[0].op != opImage || !bound.binds(outer.operands[0].operands[0]) || !bound.binds(body.operands[1-i]) {
			continue
		}
		c.m.AddPropagator(&inverse{sides: [2][]cp.Var{outer.operands[0].mapping.vars(), outer.mapping.vars()}})
		return true
	}
	return false
}
