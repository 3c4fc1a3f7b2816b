package post

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// These functions hand aggregates over a map to its store, as tables.

// tableOf makes the table of a family, or of another body under its clause.
func (c *compiler) tableOf(n, body *expr.Node, otherwise *big.Int, drop uint) *table.Table {
	f := expr.TableMap(n)
	c.expand(n, 1)
	if expr.HasFreeVariable(n, nil) { // an outer quantifier repeats it
		c.expand(n, int(n.Clauses[0].Typical)/arrayItemsPerConstraint)
	}
	return c.tabulate(f, n.Clauses[0], body, otherwise, drop)
}

// enforceRule posts a family that must hold for every item.
func (c *compiler) enforceRule(n *expr.Node) {
	relation := c.tableOf(n, expr.Negation(n.Operands[0]), expr.Integer(0), 0)
	relation.Rechecked = !relation.Edges
	c.posted[expr.TableMap(n).Number].tables.Relate(relation)
}

func (c *compiler) greatestOf(n *expr.Node, terms []table.Term, shift uint) *table.Total {
	f := expr.TableMap(expr.Families(n)[0])
	return c.posted[f.Number].tables.Total(table.Spec{Terms: terms, Greatest: true, Shift: shift})
}

// quantifierOnMap returns the literal of a forall or an exists that consists of families.
func (c *compiler) quantifierOnMap(n *expr.Node) literal {
	var terms []table.Term
	for _, family := range expr.Families(n) {
		body := family.Operands[0]
		if n.Op == expr.OpAll {
			body = expr.Negation(body)
		}
		t := c.tableOf(family, body, expr.Integer(0), 0)
		t.Low = truthOf(false)
		terms = append(terms, table.Term{Table: t, Weight: 1})
	}
	return literal{x: c.greatestOf(n, terms, 0).Var, negated: n.Op == expr.OpAll}
}

func (c *compiler) isExtremeOnMap(n *expr.Node) bool {
	isEmpty := func(family *expr.Node) bool { return !c.hasItems(family) }
	return (n.Op == expr.OpLeast || n.Op == expr.OpGreatest) && expr.Families(n) != nil && !slices.ContainsFunc(expr.Families(n), isEmpty)
}

// extremeOnMap returns a total that, times the sign, is a positive factor times the least or greatest of some families.
func (c *compiler) extremeOnMap(n *expr.Node, factor *big.Int, drop, shift uint) (total *table.Total, sign int) {
	sign = 1 - 2*expr.AsInt(n.Op == expr.OpLeast)
	var terms []table.Term
	for _, family := range expr.Families(n) {
		body := family.Operands[0]
		if scale := expr.Times(factor, decimal.Power(n.Places-body.Places)); scale.Cmp(expr.Integer(1)) != 0 {
			body = expr.Scaled(scale, body, n.Places)
		}
		otherwise := body.Low
		if n.Op == expr.OpLeast {
			otherwise = body.High
		}
		terms = append(terms, table.Term{Table: c.tableOf(family, body, otherwise, drop), Weight: sign})
	}
	return c.greatestOf(n, terms, shift-drop), sign
}

func (c *compiler) hasItems(n *expr.Node) bool {
	return !c.Each(n.Clauses, func() bool { return false })
}

// mapSum is the part of a sum that is on one map.
type mapSum struct {
	f     *expr.Map
	terms []table.Term
}

func (s *weightedSum) addTable(f *expr.Map, term table.Term) {
	at := slices.IndexFunc(s.onMaps, func(other mapSum) bool { return other.f == f })
	if at < 0 {
		at = len(s.onMaps)
		s.onMaps = append(s.onMaps, mapSum{f: f})
	}
	s.onMaps[at].terms = append(s.onMaps[at].terms, term)
}

// postTables replaces the tables of a sum by one total for each map.
func (c *compiler) postTables(s *weightedSum, shift uint) (totals []*table.Total) {
	for _, part := range s.onMaps {
		total := c.posted[part.f.Number].tables.Total(table.Spec{Terms: part.terms, Shift: shift})
		totals = append(totals, total)
		s.coefficients, s.vars = append(s.coefficients, 1), append(s.vars, total.Var)
	}
	s.onMaps = nil
	return totals
}
