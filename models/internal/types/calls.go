package types

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

func functionNames() []string {
	return []string{"forall", "exists", "count", "sum", "min", "max", "alldifferent", "abs", "round", "has", "degree", "indegree", "outdegree", "adjacent", "distance",
		"sqrt", "log", "exp", "mapped", "edits", "edge", "reaches", "number"}
}

func rangeNames() []string { return []string{"edges", "vertices", "neighbors"} }

func (c *checker) call(e *syntax.Expression) *expr.Node {
	at, name := e.Token.At, strings.ToLower(e.Token.Text)
	m, _ := c.meaningOf(e.Token.Text)
	if m.formula != nil {
		return c.apply(e, m)
	}
	if name == "matrix" && m.mapping == nil {
		c.Fail(at, `give the matrix a name, as in let d = matrix("FILE")`)
	}
	if m.mapping != nil || !slices.Contains(functionNames(), name) {
		f := c.lookUp(e.Token, functionNames()...).mapping
		if f == nil {
			c.Fail(at, fmt.Sprintf("%q is neither a map nor a function", e.Token.Text))
		}
		return c.image(e, f)
	}
	switch name {
	case "mapped":
		return c.mapped(e)
	case "edits":
		return c.edits(e)
	case "abs":
		return expr.Absolute(at, c.number(c.operandsOf(e, 1)[0]))
	case "sqrt", "log", "exp":
		f := map[string]decimal.Function{"sqrt": decimal.SquareRoot, "log": decimal.Logarithm, "exp": decimal.Exponential}[name]
		return c.real(at, f, c.number(c.operandsOf(e, 1)[0]))
	case "round":
		places := c.constantInt(c.operandsOf(e, 2)[1])
		if places < 0 {
			c.Fail(e.Operands[1].Start(), "the number of decimals cannot be negative")
		}
		return expr.Rounded(at, c.number(e.Operands[0]), places)
	case "has":
		attribute := c.value(c.operandsOf(e, 1)[0])
		if attribute.Type == expr.EdgeType || attribute.Type == expr.VertexType {
			return expr.NewNode(expr.OpHas, expr.TruthType, at, attribute)
		}
		if attribute.Op != expr.OpAttribute {
			c.mismatch(e.Operands[0], "an attribute, as in has(v.weight)", attribute)
		}
		return expr.HasAttribute(attribute)
	case "degree", "indegree", "outdegree":
		v := c.vertexOf(c.operandsOf(e, 1)[0], nil)
		n := expr.NewNode(expr.OpDegree, expr.NumberType, at, v).Within(expr.Integer(0), expr.Integer(2*v.Graph.NumEdges()), 0)
		n.Value = slices.Index([]string{"degree", "indegree", "outdegree"}, name)
		return n
	case "number":
		return c.spelledNumber(e)
	case "edge":
		return c.edgeBetween(e)
	case "adjacent", "distance", "reaches":
		return c.measure(e, name)
	}
	return c.quantified(e, name)
}

func (c *checker) operandsOf(call *syntax.Expression, count int) []*syntax.Expression {
	if len(call.Operands) != count || call.Clauses != nil {
		wanted := cmp.Or(map[int]string{1: "one argument", 2: "two arguments"}[count], fmt.Sprint(count, " arguments"))
		c.Fail(call.Token.At, fmt.Sprintf("%s takes %s", call.Token.Text, wanted))
	}
	return call.Operands
}

func (c *checker) image(e *syntax.Expression, f *expr.Map) *expr.Node {
	item := c.value(c.operandsOf(e, 1)[0])
	if item.Graph != f.Source {
		c.mismatch(e.Operands[0], "a vertex or an edge of "+f.Source.Name, item)
	}
	return c.imageOf(e.Token.At, f, item)
}

func (c *checker) imageOf(at int, f *expr.Map, item *expr.Node) *expr.Node {
	switch {
	case item.Op == expr.OpEdgeBetween && !item.Unknown && !expr.HasFreeVariable(item, nil):
		item = c.fold(item)
		if item.Value == gip.Unmapped {
			c.Fail(item.At, "there is no such edge")
		}
	case item.Op == expr.OpEdgeBetween:
		c.Fail(at, "this edge may be missing, so it has no image; range over the edges instead")
	case expr.MayBeAbsent(item) || f.Partial != nil && item.Unknown:
		c.Fail(at, "a partial map cannot be composed with another, or applied to an unknown")
	}
	if item.Type == expr.EdgeType && f.Partial == nil && !f.KeepsEdges() {
		c.Fail(at, fmt.Sprintf("%[1]s need not keep edges, so they have no images; write edge(%[1]s(e.source), %[1]s(e.target))", f.Name))
	}
	c.program.Roles.Unite(f.SourceRole, item.Role)
	apply := func(op expr.Operation, typ expr.Type, operands ...*expr.Node) *expr.Node {
		n := expr.ItemNode(op, typ, at, f.Target, f.TargetRole, operands...)
		n.Map, n.Unknown = f, true
		if f.Partial != nil {
			return expr.AllowAbsent(n)
		}
		return n
	}
	if item.Type == expr.VertexType {
		return apply(expr.OpImage, expr.VertexType, item)
	}
	return apply(expr.OpEdgeImage, expr.EdgeType, apply(expr.OpImage, expr.VertexType, expr.EndOf(item.At, item, 0)), apply(expr.OpImage, expr.VertexType, expr.EndOf(item.At, item, 1)), item)
}
