package types

import (
	"fmt"
	"slices"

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

// mapped takes an image, or an item of the source of just one partial map.
func (c *checker) mapped(e *syntax.Expression) *expr.Node {
	item := c.value(c.operandsOf(e, 1)[0])
	if item.Graph == nil {
		c.mismatch(e.Operands[0], "a vertex or an edge", item)
	}
	if item.Map == nil {
		maps := slices.DeleteFunc(slices.Clone(c.program.Maps), func(f *expr.Map) bool { return f.Partial == nil || f.Source != item.Graph })
		if len(maps) != 1 {
			c.Fail(e.Token.At, fmt.Sprintf("%d partial maps start at %s; write mapped(f(x)) to name one", len(maps), item.Graph.Name))
		}
		item = c.image(e, maps[0])
	}
	return expr.NewNode(expr.OpHas, expr.TruthType, e.Token.At, item)
}
