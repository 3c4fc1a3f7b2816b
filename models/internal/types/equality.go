package types

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

func isNumeric(n *expr.Node) bool { return n.Type == expr.NumberType || n.Type == expr.TruthType }

// comparable returns the two values in a form in which equal integers mean equal
// values.
func (c *checker) comparable(e *syntax.Expression, a, b *expr.Node) (*expr.Node, *expr.Node) {
	if a.Type == expr.NumberType || b.Type == expr.NumberType {
		a, b = c.asSpelled(a), c.asSpelled(b)
	}
	if a.Type != b.Type && (a.Op == expr.OpAttribute && a.Type == expr.SymbolType || b.Op == expr.OpAttribute && b.Type == expr.SymbolType) {
		a, b = c.asSymbol(a, b), c.asSymbol(b, a)
	}
	if (a.Type != b.Type || a.Graph != b.Graph) && (!isNumeric(a) || !isNumeric(b)) {
		c.Fail(e.Token.At, fmt.Sprintf("cannot compare %s with %s", describeType(a), describeType(b)))
	}
	if a.Role != 0 {
		c.program.Roles.Unite(a.Role, b.Role)
	}
	return a, b
}

// asSymbol rereads an attribute, or a number that the other side's attribute has
// among its texts.
func (c *checker) asSymbol(n, other *expr.Node) *expr.Node {
	switch {
	case n.Op == expr.OpAttribute && n.Type != expr.SymbolType && n.Column.Reading != expr.AsNumber:
		return c.reread(n, expr.AsSymbol)
	case n.Op == expr.OpConstant && n.Type == expr.NumberType && !n.Wide && other.Column.HasNumbers:
		value, _ := graph.ParseNumber(decimal.Format(n.Value, n.Places))
		return expr.ConstantNode(expr.SymbolType, n.At, expr.Integer(c.symbol(value)), 0)
	}
	return n
}

// equality lets a missing attribute equal only another.
func (c *checker) equality(e *syntax.Expression, a, b *expr.Node) *expr.Node {
	at := e.Token.At
	a, b = c.comparable(e, a, b)
	if !expr.MayBeMissing(a) && !expr.MayBeMissing(b) {
		return expr.Guarded(expr.Comparison(at, a, constraints.Equal, b))
	}
	tolerant := func(side *expr.Node) *expr.Node {
		value := *side
		value.Tolerant = value.Tolerant || expr.MayBeMissing(side)
		return &value
	}
	return expr.Conjunction(at, expr.Comparison(at, expr.Presence(a), constraints.Equal, expr.Presence(b)), expr.Guarded(expr.Comparison(at, tolerant(a), constraints.Equal, tolerant(b))))
}

func (c *checker) inequality(e *syntax.Expression, a, b *expr.Node) *expr.Node {
	a, b = c.comparable(e, a, b)
	if expr.MayBeMissing(a) || expr.MayBeMissing(b) {
		return expr.Negation(c.equality(e, a, b))
	}
	return expr.Guarded(expr.Comparison(e.Token.At, a, constraints.NotEqual, b))
}

func (c *checker) membership(e *syntax.Expression) *expr.Node {
	at, x, set := e.Token.At, c.value(e.Operands[0]), e.Operands[1]
	if set.Kind == syntax.Operator && set.Token.Is("..") {
		x = c.asSpelled(x)
		if !isNumeric(x) {
			c.mismatch(e.Operands[0], "a number", x)
		}
		return inRange(at, x, c.number(set.Operands[0]), c.number(set.Operands[1]))
	}
	if c.isAttribute(set) {
		return c.listed(e, x, c.value(set))
	}
	if set.Kind != syntax.List {
		member := c.clause(set)
		if isAroundUnknown(member) {
			c.comparable(e, x, member.Variable)
			return expr.NewNode(expr.OpAdjacent, expr.TruthType, at, member.Operands[0], x)
		}
		return expr.Aggregate(expr.OpAny, at, []*expr.Clause{member}, c.equality(e, x, member.Variable))
	}
	operands, plain := []*expr.Node{x}, !expr.MayBeMissing(x) && !x.Wide
	var equalities []*expr.Node
	for _, written := range set.Operands {
		item := c.value(written)
		operands, equalities = append(operands, item), append(equalities, c.equality(e, x, item))
		fits := !item.Unknown && item.Type == x.Type && item.Places <= x.Places
		plain = plain && !item.Wide && !expr.MayBeMissing(item) && (fits || x.Size > smallSize && isNumeric(x) && isNumeric(item) && expr.Definedness(item) == nil)
	}
	operands = expr.Aligned(operands...)
	if !plain || slices.ContainsFunc(operands, func(n *expr.Node) bool { return n.Wide }) {
		return expr.Disjunction(at, equalities...)
	}
	return expr.Guarded(expr.NewNode(expr.OpMember, expr.TruthType, at, operands...))
}

// smallSize is the size up to which an expression may be repeated. A larger one is named once, so
// that nesting does not double it again and again.
const smallSize = 32

func inRange(at int, x, low, high *expr.Node) *expr.Node {
	if x.Size <= smallSize+low.Size+high.Size {
		return expr.Conjunction(at, expr.Guarded(expr.Comparison(at, x, constraints.AtLeast, low)), expr.Guarded(expr.Comparison(at, x, constraints.AtMost, high)))
	}
	by := func(factor int, n *expr.Node) *expr.Node { return expr.Product(at, expr.IntNode(at, factor), n) }
	offset := expr.Aggregate(expr.OpSum, at, nil, by(2, x), by(-1, low), by(-1, high))
	return expr.Guarded(expr.Comparison(at, expr.Absolute(at, offset), constraints.AtMost, expr.Aggregate(expr.OpSum, at, nil, high, by(-1, low))))
}

// commonType returns a node with the type and range that covers all the items.
func (c *checker) commonType(e *syntax.Expression, items []*expr.Node) *expr.Node {
	if len(items) == 0 {
		return expr.IntNode(e.Start(), 0)
	}
	common := expr.NewNode(expr.OpConstant, items[0].Type, e.Start()).Within(items[0].Low, items[0].High, items[0].Places)
	common.Graph, common.Role = items[0].Graph, items[0].Role
	for _, item := range items[1:] {
		if (item.Type != common.Type || item.Graph != common.Graph) && (!isNumeric(item) || !isNumeric(common)) {
			c.Fail(item.At, fmt.Sprintf("expected %s like the first, found %s", describeType(common), describeType(item)))
		}
		if item.Role != 0 {
			c.program.Roles.Unite(common.Role, item.Role)
		}
		if item.Type == expr.NumberType {
			common.Type = expr.NumberType
		}
		common.Within(expr.Least(common.Low, item.Low), expr.Greatest(common.High, item.High), common.Places)
	}
	return common
}
