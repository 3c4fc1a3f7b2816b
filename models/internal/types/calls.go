package types

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

func functionNames() []string {
	return []string{"forall", "exists", "count", "sum", "min", "max", "alldifferent", "abs", "round", "has", "degree", "indegree", "outdegree", "adjacent", "distance",
		"sqrt", "log", "exp", "mapped", "edits"}
}

func (c *checker) call(e *syntax.Expression) *expr.Node {
	at, name := e.Token.At, strings.ToLower(e.Token.Text)
	if c.names[e.Token.Text].mapping != nil || !slices.Contains(functionNames(), name) {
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
		if attribute.Op != expr.OpAttribute {
			c.mismatch(e.Operands[0], "an attribute, as in has(v.weight)", attribute)
		}
		return expr.HasAttribute(attribute)
	case "degree", "indegree", "outdegree":
		v := c.vertexOf(c.operandsOf(e, 1)[0], nil)
		n := expr.NewNode(expr.OpDegree, expr.NumberType, at, v).Within(expr.Integer(0), expr.Integer(2*v.Graph.NumEdges()), 0)
		n.Value = slices.Index([]string{"degree", "indegree", "outdegree"}, name)
		return n
	case "adjacent", "distance":
		return c.measure(e, name == "adjacent")
	}
	return c.quantified(e, name)
}

func (c *checker) operandsOf(call *syntax.Expression, count int) []*syntax.Expression {
	if len(call.Operands) != count || call.Clauses != nil {
		c.Fail(call.Token.At, fmt.Sprintf("%s takes %s", call.Token.Text, [...]string{1: "one argument", 2: "two arguments"}[count]))
	}
	return call.Operands
}

func (c *checker) image(e *syntax.Expression, f *expr.Map) *expr.Node {
	item := c.value(c.operandsOf(e, 1)[0])
	if item.Graph != f.Source {
		c.mismatch(e.Operands[0], "a vertex or an edge of "+f.Source.Name, item)
	}
	if expr.MayBeAbsent(item) || f.Partial != nil && item.Unknown {
		c.Fail(e.Token.At, "a partial map cannot be composed with another, or applied to an unknown")
	}
	c.program.Roles.Unite(f.SourceRole, item.Role)
	apply := func(op expr.Operation, typ expr.Type, operands ...*expr.Node) *expr.Node {
		n := expr.ItemNode(op, typ, e.Token.At, f.Target, f.TargetRole, operands...)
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

func (c *checker) measure(e *syntax.Expression, adjacency bool) *expr.Node {
	u := c.vertexOf(c.operandsOf(e, 2)[0], nil)
	v := c.vertexOf(e.Operands[1], u.Graph)
	c.program.Roles.Unite(u.Role, v.Role)
	// An isomorphism keeps both.
	for u.Op == expr.OpImage && v.Op == expr.OpImage && u.Map == v.Map && !u.Map.Subgraph && u.Map.Partial == nil {
		u, v = u.Operands[0], v.Operands[0]
	}
	if adjacency {
		return expr.NewNode(expr.OpAdjacent, expr.TruthType, e.Token.At, u, v)
	}
	// Distances are found from the first vertex, which had better be the one that varies less.
	if !u.Graph.Directed() && (u.Unknown && !v.Unknown || v.Op == expr.OpConstant) {
		u, v = v, u
	}
	return expr.NewNode(expr.OpDistance, expr.NumberType, e.Token.At, u, v).Within(expr.Integer(0), expr.Integer(paths.Unreachable), 0)
}

// quantified checks the functions that take a comprehension, an array or a list.
func (c *checker) quantified(e *syntax.Expression, name string) *expr.Node {
	at := e.Token.At
	check := map[string]func(*syntax.Expression) *expr.Node{"forall": c.condition, "exists": c.condition, "count": c.condition, "alldifferent": c.value}[name]
	if check == nil {
		check = c.number
	}
	clauses, filters, items := c.comprehension(e, check)
	op := map[string]expr.Operation{"forall": expr.OpAll, "exists": expr.OpAny, "count": expr.OpSum, "sum": expr.OpSum, "min": expr.OpLeast, "max": expr.OpGreatest, "alldifferent": expr.OpDistinct}[name]
	if filters != nil {
		switch filter := expr.Conjunction(at, filters...); op {
		case expr.OpAll:
			items[0] = expr.Disjunction(at, expr.Negation(filter), items[0])
		case expr.OpAny:
			items[0] = expr.Conjunction(at, filter, items[0])
		case expr.OpSum:
			items[0] = expr.When(filter, items[0])
		default:
			c.Fail(filters[0].At, fmt.Sprintf(`in %s, "where" cannot depend on a variable or a map`, name))
		}
	}
	if op != expr.OpDistinct {
		return expr.Aggregate(op, at, clauses, items...)
	}
	items = expr.Aligned(items...)
	c.program.Narrow(c.commonType(e, items))
	return expr.Guarded(expr.Aggregate(op, at, clauses, items...))
}

// comprehension returns the clauses and items of a call, and the filters that are
// not known in advance.
func (c *checker) comprehension(e *syntax.Expression, check func(*syntax.Expression) *expr.Node) (clauses []*expr.Clause, filters, items []*expr.Node) {
	operands := e.Operands
	if len(operands) == 1 && e.Clauses == nil && operands[0].Kind == syntax.List {
		operands = operands[0].Operands
	} else if len(operands) == 1 && e.Clauses == nil && operands[0].Kind == syntax.Name && c.lookUp(operands[0].Token).array != nil {
		// Checking a stand-in for the element gives the right message for a wrong type.
		a, written := c.lookUp(operands[0].Token).array, operands[0].Token
		index := c.rangeClause(expr.IntNode(written.At, 0), expr.IntNode(written.At, a.Length()-1))
		c.names[written.Text] = meaning{value: expr.ElementOf(a, index.Variable)}
		defer func() { c.names[written.Text] = meaning{array: a} }()
		return []*expr.Clause{index}, nil, []*expr.Node{check(operands[0])}
	}
	for _, written := range e.Clauses {
		bound := c.clause(written.Domain)
		c.define(written.Name, meaning{value: bound.Variable})
		defer delete(c.names, written.Name.Text)
		clauses = append(clauses, bound)
		if written.Filter != nil {
			if filter := c.condition(written.Filter); filter.Unknown || filters != nil {
				filters = append(filters, filter)
			} else {
				bound.Filter = filter
			}
		}
	}
	if e.Clauses != nil && operands == nil {
		return clauses, filters, []*expr.Node{expr.ConstantNode(expr.TruthType, e.Token.At, expr.Integer(1), 0)}
	}
	for _, operand := range operands {
		items = append(items, check(operand))
	}
	return clauses, filters, items
}

// clause checks what a quantifier ranges over.
func (c *checker) clause(e *syntax.Expression) (result *expr.Clause) {
	switch {
	case e.Kind == syntax.Operator && e.Token.Is(".."):
		result = c.rangeClause(c.wholeNumber(e.Operands[0]), c.wholeNumber(e.Operands[1]))
	case e.Kind == syntax.List:
		result = c.listClause(e, e.Operands)
	case e.Kind == syntax.Name && c.lookUp(e.Token).array != nil && c.lookUp(e.Token).array.Constants != nil:
		a := c.lookUp(e.Token).array
		result = &expr.Clause{Kind: expr.OverList, Most: expr.Integer(len(a.Constants)), Typical: float64(len(a.Constants))}
		for i := range a.Constants {
			result.Operands = append(result.Operands, expr.ElementOf(a, expr.IntNode(e.Start(), i)))
		}
		c.bind(result, a.Element)
	case e.Kind == syntax.Name:
		result = c.graphClause(e, expr.VertexType)
	case e.Kind == syntax.Call && (e.Token.Is("edges") || e.Token.Is("vertices")):
		result = c.graphClause(c.operandsOf(e, 1)[0], map[bool]expr.Type{true: expr.EdgeType, false: expr.VertexType}[e.Token.Is("edges")])
	case e.Kind == syntax.Call && e.Token.Is("neighbors"):
		v := c.vertexOf(c.operandsOf(e, 1)[0], nil)
		g := v.Graph
		result = &expr.Clause{Kind: expr.OverNeighbors, Operands: []*expr.Node{v}, Most: expr.Integer(g.NumVertices()), Typical: 1 + 2*float64(g.NumEdges())/float64(1+g.NumVertices())}
		c.bind(result, expr.ItemNode(expr.OpBound, expr.VertexType, e.Start(), g, v.Role))
	default:
		c.Fail(e.Start(), "expected a graph, edges(G), neighbors(v), a range or a list")
	}
	if slices.ContainsFunc(result.Operands, func(n *expr.Node) bool { return n.Unknown }) {
		c.Fail(e.Start(), "what a quantifier ranges over cannot depend on a variable or a map")
	}
	return result
}

// bind gives a clause a new variable of the same type and range as the model.
func (c *checker) bind(bound *expr.Clause, model *expr.Node) *expr.Clause {
	bound.Variable = expr.NewNode(expr.OpBound, model.Type, model.At).Within(model.Low, model.High, model.Places)
	bound.Variable.Graph, bound.Variable.Role, bound.Variable.Value = model.Graph, model.Role, c.program.SlotCount
	c.program.SlotCount++
	return bound
}

func (c *checker) rangeClause(first, last *expr.Node) *expr.Clause {
	most := expr.Greatest(expr.Integer(0), expr.Plus(expr.Plus(last.High, expr.Minus(first.Low)), expr.Integer(1)))
	typical, _ := new(big.Float).SetInt(most).Float64()
	return c.bind(&expr.Clause{Kind: expr.OverRange, Operands: []*expr.Node{first, last}, Most: most, Typical: typical},
		expr.NewNode(expr.OpBound, expr.NumberType, first.At).Within(first.Low, expr.Greatest(first.Low, last.High), 0))
}

func (c *checker) graphClause(e *syntax.Expression, typ expr.Type) *expr.Clause {
	if e.Kind != syntax.Name {
		c.Fail(e.Start(), "expected the name of a graph")
	}
	g := c.graphNamed(e.Token)
	bound := c.rangeClause(expr.IntNode(e.Start(), 0), expr.IntNode(e.Start(), g.Count(typ)-1))
	bound.Whole, bound.Variable.Type, bound.Variable.Graph, bound.Variable.Role = true, typ, g, c.program.Roles.Add()
	return bound
}

func (c *checker) listClause(e *syntax.Expression, written []*syntax.Expression) *expr.Clause {
	var items []*expr.Node
	for _, item := range written {
		items = append(items, c.value(item))
	}
	items = expr.Aligned(items...)
	return c.bind(&expr.Clause{Kind: expr.OverList, Operands: items, Most: expr.Integer(len(items)), Typical: float64(len(items))}, c.program.Narrow(c.commonType(e, items)))
}
