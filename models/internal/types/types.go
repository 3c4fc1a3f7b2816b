// Package types checks the statements of a model, loads its graphs, and builds its program.
package types

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

func (c *checker) mismatch(e *syntax.Expression, wanted string, found *expr.Node) {
	c.Fail(e.Start(), fmt.Sprintf("expected %s, found %s", wanted, describeType(found)))
}

func describeType(n *expr.Node) string {
	switch {
	case n.Graph != nil:
		return fmt.Sprintf("%v of %s", n.Type, n.Graph.Name)
	case n.Op == expr.OpAttribute && n.Type == expr.SymbolType && n.Column.Unspelled.Kind() != graph.KindMissing:
		return fmt.Sprintf("the attribute %q, which has text among its values, such as %.40q", strings.TrimPrefix(n.Column.Name, "\x00"), n.Column.Unspelled.String())
	}
	return n.Type.String()
}

// number also takes a condition, as 0 or 1.
func (c *checker) number(e *syntax.Expression) *expr.Node {
	n := c.asSpelled(c.value(e))
	if n.Type != expr.NumberType && n.Type != expr.TruthType {
		c.mismatch(e, "a number", n)
	}
	return n
}

func (c *checker) wholeNumber(e *syntax.Expression) *expr.Node {
	n := c.number(e)
	if n.Places > 0 {
		c.Fail(e.Start(), "expected a whole number, found one with decimals")
	}
	return c.program.Narrow(n)
}

// condition also takes a number that can only be 0 or 1.
func (c *checker) condition(e *syntax.Expression) *expr.Node {
	n := c.value(e)
	if n.Type == expr.TruthType {
		return n
	}
	if n.Type != expr.NumberType || n.Places > 0 || n.Low.Sign() < 0 || n.High.Cmp(expr.Integer(1)) > 0 {
		c.mismatch(e, "a condition", n)
	}
	return expr.Guarded(expr.Comparison(n.At, n, constraints.Equal, expr.IntNode(n.At, 1)))
}

func (c *checker) vertexOf(e *syntax.Expression, g *expr.Graph) *expr.Node {
	n := c.value(e)
	if n.Type != expr.VertexType {
		c.mismatch(e, "a vertex", n)
	} else if g != nil && n.Graph != g {
		c.mismatch(e, "a vertex of "+g.Name, n)
	}
	return n
}

func (c *checker) value(e *syntax.Expression) *expr.Node {
	const maxSize = 10_000_000
	if c.depth > 0 {
		c.copy(e.Token.At, 1)
	}
	n := c.valueByKind(e)
	if n.Size > maxSize {
		c.Fail(e.Start(), fmt.Sprintf("written out, this has more than the limit of %d parts", maxSize))
	}
	return n
}

func (c *checker) valueByKind(e *syntax.Expression) *expr.Node {
	switch e.Kind {
	case syntax.Literal:
		return c.literal(e.Token.At, c.literalValue(e.Token))
	case syntax.Name:
		return c.named(e.Token)
	case syntax.Operator:
		return c.operation(e)
	case syntax.Call:
		return c.call(e)
	case syntax.Field:
		return c.field(e)
	case syntax.Index:
		return c.indexed(e)
	}
	c.Fail(e.Start(), "a list cannot stand here")
	return nil
}

func (c *checker) literal(at int, value graph.Value) *expr.Node {
	switch value.Kind() {
	case graph.KindNumber:
		number := decimal.Number(value.String())
		return expr.ConstantNode(expr.NumberType, at, number.Scaled(number.Places()), number.Places())
	case graph.KindBool:
		return expr.ConstantNode(expr.TruthType, at, expr.Integer(expr.AsInt(value == graph.Bool(true))), 0)
	}
	return expr.ConstantNode(expr.SymbolType, at, expr.Integer(c.symbol(value)), 0)
}

func (c *checker) named(name syntax.Token) *expr.Node {
	switch m := c.lookUp(name); {
	case m.value != nil:
		c.copy(name.At, m.value.Size-1)
		used := *m.value
		used.At = name.At
		return &used
	case m.array != nil && m.array.Size == nil:
		return expr.ElementOf(m.array, expr.IntNode(name.At, 0))
	case m.array != nil:
		c.Fail(name.At, fmt.Sprintf("%[1]s is an array; write %[1]s[INDEX]", name.Text))
	case m.formula != nil:
		c.Fail(name.At, fmt.Sprintf("%[1]s has parameters; write %[1]s(...)", name.Text))
	case m.graph != nil:
		c.Fail(name.At, fmt.Sprintf(`%[1]s is a graph; write %[1]s["NAME"] for a vertex`, name.Text))
	}
	c.Fail(name.At, fmt.Sprintf("%[1]s is a map; write %[1]s(VERTEX)", name.Text))
	return nil
}

func (c *checker) indexed(e *syntax.Expression) *expr.Node {
	indexes, base := e.Operands[1:], e.Operands[0]
	for ; base.Kind == syntax.Index; base = base.Operands[0] {
		indexes = slices.Concat(base.Operands[1:], indexes)
	}
	var m meaning
	if base.Kind == syntax.Name {
		m = c.lookUp(base.Token)
	}
	if base.Kind == syntax.Call {
		c.call(base) // it may have a mistake of its own, such as a matrix without a name
	}
	switch {
	case m.graph != nil && len(indexes) == 1:
		return c.vertexByName(m.graph, indexes[0])
	case m.array == nil:
		c.Fail(e.Token.At, "only an array or a graph takes an index, and a graph just one")
	case len(indexes) != len(m.array.Size):
		c.Fail(e.Token.At, fmt.Sprintf("%s has %d dimensions, not %d", m.array.Name, len(m.array.Size), len(indexes)))
	case m.array.Length() == 0:
		c.Fail(e.Token.At, m.array.Name+" is empty")
	}
	flat := expr.IntNode(base.Token.At, 0)
	for i, written := range indexes {
		index, first, size := c.wholeNumber(written), m.array.First[i], m.array.Size[i]
		if low, high := index.Bounds(); low < first || high >= first+size {
			index = expr.NewNode(expr.OpInRange, expr.NumberType, written.Start(), index).Within(expr.Integer(first), expr.Integer(first+size-1), 0)
		}
		flat = expr.Aggregate(expr.OpSum, flat.At, nil, expr.Product(flat.At, flat, expr.IntNode(flat.At, size)), index, expr.IntNode(flat.At, -first))
	}
	return expr.ElementOf(m.array, flat)
}

func (c *checker) vertexByName(g *expr.Graph, e *syntax.Expression) *expr.Node {
	name, isText := c.textOf(e)
	if !isText {
		number := c.wholeNumber(e)
		if number.Unknown {
			c.Fail(e.Start(), "the name of a vertex cannot depend on a variable")
		}
		g.Reads.All = true
		if g.NumVertices() == 0 {
			c.Fail(e.Start(), g.Name+" has no vertices")
		}
		return expr.ItemNode(expr.OpNumbered, expr.VertexType, e.Start(), g, c.program.Roles.Add(), number)
	}
	v, found := g.Vertex(name)
	if !found {
		names := make([]string, min(g.NumVertices(), maxSuggestedVertices))
		for i := range names {
			names[i] = g.Graph.Name(i)
		}
		c.Fail(e.Start(), fmt.Sprintf("%s has no vertex %q%s", g.Name, name, syntax.Suggest(name, names)))
	}
	g.Reads.Named = append(g.Reads.Named, v)
	n := expr.ConstantNode(expr.VertexType, e.Start(), expr.Integer(v), 0)
	n.Graph, n.Role = g, c.program.Roles.Add()
	return n
}

// textOf returns the text of a literal, or of a name that stands for a text.
func (c *checker) textOf(e *syntax.Expression) (string, bool) {
	if e.Kind == syntax.Literal {
		return e.Token.Text, true
	}
	m, _ := c.meaningOf(e.Token.Text)
	if e.Kind != syntax.Name || m.value == nil || m.value.Op != expr.OpConstant || m.value.Type != expr.SymbolType {
		return "", false
	}
	return c.symbolValues[m.value.Value].String(), true
}

const maxSuggestedVertices = 100_000

func (c *checker) field(e *syntax.Expression) *expr.Node {
	owner, name := c.value(e.Operands[0]), e.Token
	if owner.Graph == nil {
		c.mismatch(e.Operands[0], "a vertex or an edge", owner)
	}
	if name.Kind == syntax.WordToken && owner.Type == expr.EdgeType && (name.Text == "source" || name.Text == "target") {
		// No symmetry keeps the order in which an undirected edge was written.
		owner.Graph.Reads.All = owner.Graph.Reads.All || !owner.Graph.Directed()
		if !owner.Graph.Directed() {
			c.program.ReadsEnds = name.At + 1
		}
		return expr.EndOf(name.At, owner, expr.AsInt(name.Text == "target"))
	}
	if name.Kind == syntax.WordToken && owner.Type == expr.VertexType && name.Text == "name" {
		name.Text = expr.NameField
	} else {
		c.checkAttribute(name, owner.Type, owner.Graph)
	}
	return expr.AttributeOf(name.At, owner, c.column(owner.Graph, expr.ColumnKey{Owner: owner.Type, Name: name.Text}))
}

func (c *checker) operation(e *syntax.Expression) *expr.Node {
	at, name := e.Token.At, e.Token.Text
	all := func(check func(*syntax.Expression) *expr.Node) (operands []*expr.Node) {
		for _, operand := range e.Operands {
			operands = append(operands, check(operand))
		}
		return operands
	}
	switch name {
	case "and":
		return expr.Conjunction(at, all(c.condition)...)
	case "or":
		return expr.Disjunction(at, all(c.condition)...)
	case "implies":
		return expr.Disjunction(at, expr.Negation(c.condition(e.Operands[0])), c.condition(e.Operands[1]))
	case "if":
		return c.conditional(e)
	case "not":
		return expr.Negation(c.condition(e.Operands[0]))
	case "+":
		return expr.Aggregate(expr.OpSum, at, nil, all(c.number)...)
	case "-":
		return expr.Product(at, expr.IntNode(at, -1), c.number(e.Operands[0]))
	case "*":
		return c.bounded(expr.Product(at, c.number(e.Operands[0]), c.number(e.Operands[1])))
	case "/":
		return c.quotient(at, c.number(e.Operands[0]), c.number(e.Operands[1]))
	case "^":
		return c.power(at, c.number(e.Operands[0]), c.number(e.Operands[1]))
	case "div", "mod":
		return expr.Division(at, name == "div", all(c.wholeNumber))
	case "in":
		return c.membership(e)
	case "==":
		return c.equality(e, c.value(e.Operands[0]), c.value(e.Operands[1]))
	case "!=":
		return c.inequality(e, c.value(e.Operands[0]), c.value(e.Operands[1]))
	case "..":
		c.Fail(e.Start(), "a range cannot stand here")
	}
	relation := map[string]constraints.Relation{"<": constraints.Less, "<=": constraints.AtMost, ">": constraints.Greater, ">=": constraints.AtLeast}[name]
	return expr.Guarded(expr.Comparison(at, c.number(e.Operands[0]), relation, c.number(e.Operands[1])))
}

func (c *checker) conditional(e *syntax.Expression) *expr.Node {
	condition, then, otherwise := c.condition(e.Operands[0]), c.value(e.Operands[1]), c.value(e.Operands[2])
	if isNumeric(then) != isNumeric(otherwise) {
		then, otherwise = c.asSpelled(then), c.asSpelled(otherwise)
	}
	c.commonType(e, []*expr.Node{then, otherwise})
	return expr.If(e.Token.At, condition, then, otherwise)
}
