package types

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// bindLocal gives a name a value, until the returned function is called.
func (c *checker) bindLocal(name syntax.Token, value *expr.Node) (unbind func()) {
	c.checkIsNew(name)
	c.locals[name.Text] = meaning{value: value}
	return func() { delete(c.locals, name.Text) }
}

// quantifier is a function that takes a comprehension, an array or a list.
type quantifier struct {
	*checker
	call *syntax.Expression
	op   expr.Operation
	// item checks one operand.
	item func(*syntax.Expression) *expr.Node
}

func (c *checker) quantified(e *syntax.Expression, name string) *expr.Node {
	q := map[string]quantifier{
		"forall": {c, e, expr.OpAll, c.condition}, "exists": {c, e, expr.OpAny, c.condition}, "count": {c, e, expr.OpSum, c.condition},
		"sum": {c, e, expr.OpSum, c.number}, "min": {c, e, expr.OpLeast, c.number}, "max": {c, e, expr.OpGreatest, c.number},
		"alldifferent": {c, e, expr.OpDistinct, c.value},
	}[name]
	if e.Clauses != nil {
		return q.comprehension(e.Clauses)
	}
	operands := e.Operands
	if len(operands) == 1 && operands[0].Kind == syntax.Name && c.lookUp(operands[0].Token).array != nil {
		return q.overArray(operands[0])
	}
	if len(operands) == 1 && operands[0].Kind == syntax.List {
		operands = operands[0].Operands
	}
	var items []*expr.Node
	for _, operand := range operands {
		items = append(items, q.item(operand))
	}
	return q.aggregate(nil, items...)
}

// overArray checks a stand-in for the element, which gives the right message for a wrong type.
func (q quantifier) overArray(name *syntax.Expression) *expr.Node {
	a, written := q.lookUp(name.Token).array, name.Token
	index := q.rangeClause(expr.IntNode(written.At, 0), expr.IntNode(written.At, a.Length()-1))
	q.locals[written.Text] = meaning{value: expr.ElementOf(a, index.Variable)}
	defer delete(q.locals, written.Text)
	return q.aggregate([]*expr.Clause{index}, q.item(name))
}

func (q quantifier) aggregate(clauses []*expr.Clause, items ...*expr.Node) *expr.Node {
	if q.op != expr.OpDistinct {
		return expr.Aggregate(q.op, q.call.Token.At, clauses, items...)
	}
	items = expr.Aligned(items...)
	q.program.Narrow(q.commonType(q.call, items))
	return expr.Guarded(expr.Aggregate(q.op, q.call.Token.At, clauses, items...))
}

// comprehension keeps apart the filters that are not known in advance.
func (q quantifier) comprehension(written []syntax.Clause) *expr.Node {
	var clauses []*expr.Clause
	var filters []*expr.Node
	for i, next := range written {
		bound := q.clause(next.Domain)
		if isAroundUnknown(bound) && i > 0 {
			if q.op == expr.OpDistinct {
				q.Fail(next.Domain.Start(), "in alldifferent, the neighbours of an unknown vertex must come first")
			}
			return q.aggregate(clauses, q.filtered(filters, q.comprehension(written[i:])))
		}
		defer q.bindLocal(next.Name, bound.Variable)()
		clauses = append(clauses, bound)
		if next.Filter == nil {
			continue
		}
		if filter := q.condition(next.Filter); filter.Unknown || filters != nil {
			filters = append(filters, filter)
		} else {
			bound.Filter = filter
		}
	}
	body := expr.ConstantNode(expr.TruthType, q.call.Token.At, expr.Integer(1), 0)
	if q.call.Operands != nil {
		body = q.item(q.call.Operands[0])
	}
	if isAroundUnknown(clauses[0]) {
		return q.aroundUnknown(clauses, q.filtered(filters, body))
	}
	return q.aggregate(clauses, q.filtered(filters, body))
}

func (q quantifier) filtered(filters []*expr.Node, body *expr.Node) *expr.Node {
	if filters == nil {
		return body
	}
	at := q.call.Token.At
	switch filter := expr.Conjunction(at, filters...); q.op {
	case expr.OpAll:
		return expr.Disjunction(at, expr.Negation(filter), body)
	case expr.OpAny:
		return expr.Conjunction(at, filter, body)
	case expr.OpSum:
		return expr.When(filter, body)
	}
	q.Fail(filters[0].At, fmt.Sprintf(`in %s, "where" cannot depend on a variable or a map`, strings.ToLower(q.call.Token.Text)))
	return nil
}

func isAroundUnknown(c *expr.Clause) bool {
	return c.Kind == expr.OverNeighbors && c.Operands[0].Unknown
}

// aroundUnknown is for a first clause over the neighbours of an unknown vertex. If that is the only unknown, the
// whole is a function of it. Otherwise each vertex of the graph is asked whether it is a neighbour.
func (q quantifier) aroundUnknown(clauses []*expr.Clause, body *expr.Node) *expr.Node {
	first, centre := clauses[0], clauses[0].Operands[0]
	if !body.Unknown {
		given := q.bind(&expr.Clause{}, centre).Variable
		first.Operands = []*expr.Node{given}
		return expr.Given(centre, given.Value, q.aggregate(clauses, body))
	}
	if q.op != expr.OpAll && q.op != expr.OpAny && q.op != expr.OpSum {
		q.Fail(body.At, fmt.Sprintf("over the neighbours of an unknown vertex, %s cannot read another unknown", strings.ToLower(q.call.Token.Text)))
	}
	whole := expr.ItemClause(centre.At, centre.Graph, expr.VertexType, first.Variable.Value)
	whole.Variable = first.Variable
	filters := []*expr.Node{expr.NewNode(expr.OpAdjacent, expr.TruthType, centre.At, centre, first.Variable)}
	if first.Filter != nil {
		filters = append(filters, first.Filter)
	}
	if len(clauses) > 1 {
		body = q.aggregate(clauses[1:], body)
	}
	return q.aggregate([]*expr.Clause{whole}, q.filtered(filters, body))
}

// clause checks what a quantifier ranges over. Only the centre of some neighbours may be unknown.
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
		c.bind(result, c.program.Narrow(a.Element))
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
	if result.Kind != expr.OverNeighbors && slices.ContainsFunc(result.Operands, func(n *expr.Node) bool { return n.Unknown }) {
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
	return c.wholeClause(e.Start(), c.graphNamed(e.Token), typ)
}

func (c *checker) wholeClause(at int, g *expr.Graph, typ expr.Type) *expr.Clause {
	bound := c.rangeClause(expr.IntNode(at, 0), expr.IntNode(at, g.Count(typ)-1))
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
