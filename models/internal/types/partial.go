package types

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// Under a partial map an image may be absent, with the value gip.Unmapped. Its attributes are then missing.

func (c *checker) makePartial(f *expr.Map, kind gip.Partial) {
	most := f.Source.NumVertices() + f.Source.NumEdges() + f.Target.NumVertices() + f.Target.NumEdges()
	f.Partial = &kind
	f.Measure = &expr.Array{Name: f.Name, Number: c.program.ArrayCount, Element: expr.NewNode(expr.OpElement, expr.NumberType, f.At).Within(expr.Integer(0), expr.Integer(most), 0)}
	f.Measure.Element.Unknown = true
	c.program.ArrayCount++
}

func (c *checker) edits(e *syntax.Expression) *expr.Node {
	written := c.operandsOf(e, 1)[0]
	var f *expr.Map
	if written.Kind == syntax.Name {
		f = c.lookUp(written.Token).mapping
	}
	if f == nil || f.Partial == nil || f.Partial.Common {
		c.Fail(written.Start(), `edits needs the name of a map that is declared "partial"`)
	}
	return expr.ElementOf(f.Measure, expr.IntNode(e.Token.At, 0))
}

// mapped takes an image, an item of the source of just one partial map, or else one of the target of just one map.
func (c *checker) mapped(e *syntax.Expression) *expr.Node {
	item := c.value(c.operandsOf(e, 1)[0])
	if item.Graph == nil {
		c.mismatch(e.Operands[0], "a vertex or an edge", item)
	}
	if item.Map != nil {
		return expr.NewNode(expr.OpHas, expr.TruthType, e.Token.At, item)
	}
	starting := slices.DeleteFunc(slices.Clone(c.program.Maps), func(f *expr.Map) bool { return f.Partial == nil || f.Source != item.Graph })
	ending := slices.DeleteFunc(slices.Clone(c.program.Maps), func(f *expr.Map) bool { return f.Target != item.Graph })
	switch {
	case len(starting) == 1:
		return expr.NewNode(expr.OpHas, expr.TruthType, e.Token.At, c.imageOf(e.Token.At, starting[0], item))
	case len(starting) > 0 || len(ending) == 0:
		c.Fail(e.Token.At, fmt.Sprintf("%d partial maps start at %s; write mapped(f(x)) to name one", len(starting), item.Graph.Name))
	case len(ending) > 1:
		c.Fail(e.Token.At, fmt.Sprintf("%d maps end at %s; write exists(x in G: f(x) == y) to name one", len(ending), item.Graph.Name))
	}
	f, at := ending[0], e.Token.At
	sources := c.wholeClause(at, f.Source, item.Type)
	c.program.Roles.Unite(f.TargetRole, item.Role)
	isImage := expr.Comparison(at, c.imageOf(at, f, sources.Variable), constraints.Equal, item)
	n := expr.Aggregate(expr.OpAny, at, []*expr.Clause{sources}, isImage)
	if expr.MayBeAbsent(item) {
		return expr.Conjunction(at, expr.NewNode(expr.OpHas, expr.TruthType, at, item), n)
	}
	return n
}
