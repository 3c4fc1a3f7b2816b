package types

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

func (c *checker) mapStatement() {
	name := c.Name()
	f := &expr.Map{Name: name.Text, Number: len(c.program.Maps), At: name.At, SourceRole: c.program.Roles.Add(), TargetRole: c.program.Roles.Add()}
	c.Expect(":")
	f.Source = c.graphNamed(c.Name())
	c.Expect("->")
	f.Target = c.graphNamed(c.Name())
	c.mapMode(f)
	if with := c.Peek(); c.Accept("with") {
		c.Expect("edges")
		f.WithEdges = true
		if !f.KeepsEdges() {
			c.Fail(with.At, `"with edges" needs a kind of map that keeps every edge`)
		}
	}
	if c.Accept("preserving") {
		c.preserving(f)
	}
	if f.Target.IsSMARTS() || f.Source.IsSMARTS() && !f.Subgraph {
		c.Fail(name.At, "SMARTS describes a pattern, so it can only be the source of a match")
	}
	if f.Source.Chemical != f.Target.Chemical && (f.VertexLabels == nil || f.Source.IsSMARTS()) {
		c.Fail(name.At, fmt.Sprintf("only one of %s and %s is read with chemistry=true, so their labels cannot be compared", f.Source.Name, f.Target.Name))
	}
	c.define(name, meaning{mapping: f})
	c.program.Maps = append(c.program.Maps, f)
}

func (c *checker) mapMode(f *expr.Map) {
	switch {
	case c.Accept("isomorphism"):
	case c.Accept("subgraph"):
		f.Subgraph = true
	case c.Accept("induced"):
		c.Expect("subgraph")
		f.Subgraph, f.Mode = true, gip.Induced
	case c.Accept("homomorphism"):
		f.Subgraph, f.Mode = true, gip.Homomorphism
	case c.Accept("injective"):
		f.Subgraph, f.Mode = true, gip.Injective
	case c.Accept("function"):
		f.Subgraph, f.Mode = true, gip.Function
	case c.Accept("partial"):
		c.makePartial(f, gip.Partial{})
	case c.Accept("common"):
		kind := gip.Partial{Common: true}
		kind.Connected = c.Accept("connected")
		kind.Induced = c.Accept("induced")
		c.Expect("subgraph")
		c.makePartial(f, kind)
	default:
		kinds := []string{"isomorphism", "subgraph", "induced subgraph", "partial", "common subgraph", "common induced subgraph", "homomorphism", "injective", "function"}
		c.Fail(c.Peek().At, fmt.Sprintf("expected %s, found %v%s", strings.Join(kinds, " or "), c.Peek(), syntax.Suggest(c.Peek().Text, kinds)))
	}
}

func (c *checker) preserving(f *expr.Map) {
	if c.Accept("nothing") {
		f.VertexLabels, f.EdgeLabels = []string{}, []string{}
		return
	}
	var list *[]string
	owner := expr.VertexType
	for more := true; more; more = c.Accept(",") {
		switch {
		case c.Accept("vertex"):
			list, owner = &f.VertexLabels, expr.VertexType
		case c.Accept("edge"):
			list, owner = &f.EdgeLabels, expr.EdgeType
		case list == nil:
			c.Unexpected(`"vertex", "edge" or "nothing"`)
		}
		if c.Peek().Kind != syntax.WordToken && c.Peek().Kind != syntax.TextToken {
			c.Unexpected("the name of an attribute")
		}
		name := c.Next()
		if name.Is("nothing") && !slices.Contains(slices.Concat(f.Source.Attributes(owner), f.Target.Attributes(owner)), name.Text) {
			*list = append([]string{}, *list...)
			continue
		}
		c.checkAttribute(name, owner, f.Source, f.Target)
		*list = append(*list, name.Text)
	}
	if f.EdgeLabels == nil && (f.KeepsEdges() || f.Partial != nil) && (f.Source.HasEdgeLabels() || f.Target.HasEdgeLabels()) {
		c.program.Note(f.At, f.Name+` also keeps the edges' own labels; add "edge nothing" to drop them`)
	}
	if f.VertexLabels == nil && (f.Source.HasVertexLabels() || f.Target.HasVertexLabels()) {
		c.program.Note(f.At, f.Name+` also keeps the vertices' own labels; add "vertex nothing" to drop them`)
	}
}
