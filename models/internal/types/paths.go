package types

import (
	"fmt"

	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// These functions check what relates two vertices of one graph.

func (c *checker) twoVertices(e *syntax.Expression) (u, v *expr.Node) {
	u = c.vertexOf(e.Operands[0], nil)
	v = c.vertexOf(e.Operands[1], u.Graph)
	c.program.Roles.Unite(u.Role, v.Role)
	return u, v
}

func (c *checker) edgeBetween(e *syntax.Expression) *expr.Node {
	c.operandsOf(e, 2)
	u, v := c.twoVertices(e)
	return expr.AllowAbsent(expr.ItemNode(expr.OpEdgeBetween, expr.EdgeType, e.Token.At, u.Graph, u.Role, u, v))
}

func (c *checker) measure(e *syntax.Expression, name string) *expr.Node {
	if e.Clauses == nil || name == "adjacent" {
		c.operandsOf(e, 2)
	}
	at := e.Token.At
	u, v := c.twoVertices(e)
	// An isomorphism keeps all three.
	for e.Clauses == nil && u.Op == expr.OpImage && v.Op == expr.OpImage && u.Map == v.Map && !u.Map.Subgraph && u.Map.Partial == nil {
		u, v = u.Operands[0], v.Operands[0]
	}
	if name == "adjacent" {
		return expr.NewNode(expr.OpAdjacent, expr.TruthType, at, u, v)
	}
	// Distances are found from the first vertex, which had better be the one that varies less.
	if !u.Graph.Directed() && (u.Unknown && !v.Unknown || v.Op == expr.OpConstant) {
		u, v = v, u
	}
	operands := []*expr.Node{u, v}
	if e.Clauses != nil {
		operands = append(operands, c.metric(e, u))
	}
	if name == "reaches" {
		return expr.NewNode(expr.OpReaches, expr.TruthType, at, operands...)
	}
	n := expr.Distance(at, operands...)
	if n.High.BitLen() > wide.MaxBits {
		c.Fail(at, fmt.Sprintf("overflow: this distance may need more than %d bits; round(x, DIGITS) drops decimals", wide.MaxBits))
	}
	return n
}

func (c *checker) metric(e *syntax.Expression, vertex *expr.Node) *expr.Node {
	written := e.Clauses[0]
	edges := c.clause(written.Domain)
	if len(e.Clauses) > 1 || !edges.Whole || edges.Variable.Type != expr.EdgeType || edges.Variable.Graph != vertex.Graph {
		c.Fail(written.Name.At, fmt.Sprintf(`expected "e in edges(%s)" after the two vertices`, vertex.Graph.Name))
	}
	c.program.Roles.Unite(vertex.Role, edges.Variable.Role)
	defer c.bindLocal(written.Name, edges.Variable)()
	length := expr.IntNode(e.Token.At, 1)
	if written.Filter != nil {
		edges.Filter = c.condition(written.Filter)
	}
	if len(e.Operands) > 2 {
		length = c.number(e.Operands[2])
	}
	switch {
	case len(e.Operands) > 2 && e.Token.Is("reaches"):
		c.Fail(e.Operands[2].Start(), `reaches takes no lengths; put a condition after "where"`)
	case length.Unknown || edges.Filter != nil && edges.Filter.Unknown:
		c.Fail(written.Name.At, "the edges of a path and their lengths cannot depend on a variable or a map")
	}
	return expr.Metric(edges, length)
}
