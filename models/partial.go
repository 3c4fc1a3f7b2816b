package models

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
)

// Under a partial map an image may be absent, with the value gip.Unmapped. Its attributes are then missing.

func (f *namedMap) makePartial(kind gip.Partial) {
	most := f.source.NumVertices() + f.source.NumEdges() + f.target.NumVertices() + f.target.NumEdges()
	f.partial = &kind
	f.measure = &array{name: f.name, vars: make([]cp.Var, 1), element: newNode(opElement, numberType, f.at).within(integer(0), integer(most), 0)}
	f.measure.element.unknown = true
}

func mayBeAbsent(item *node) bool { return item.graph != nil && item.low.Sign() < 0 }

func allowAbsent(item *node) *node { return item.within(integer(gip.Unmapped), item.high, 0) }

func (c *checker) edits(e *syntax) *node {
	written := c.operandsOf(e, 1)[0]
	var f *namedMap
	if written.kind == nameSyntax {
		f = c.lookUp(written.token).mapping
	}
	if f == nil || f.partial == nil || f.partial.Common {
		c.fail(written.start(), `edits needs the name of a map that is declared "partial"`)
	}
	return elementOf(f.measure, intNode(e.token.at, 0))
}

// mapped takes an image, or an item of the source of just one partial map.
func (c *checker) mapped(e *syntax) *node {
	item := c.value(c.operandsOf(e, 1)[0])
	if item.graph == nil {
		c.mismatch(e.operands[0], "a vertex or an edge", item)
	}
	if item.mapping == nil {
		maps := slices.DeleteFunc(slices.Clone(c.program.maps), func(f *namedMap) bool { return f.partial == nil || f.source != item.graph })
		if len(maps) != 1 {
			c.fail(e.token.at, fmt.Sprintf("%d partial maps start at %s; write mapped(f(x)) to name one", len(maps), item.graph.name))
		}
		item = c.image(e, maps[0])
	}
	return newNode(opHas, truthType, e.token.at, item)
}

// asMeasure returns the map's own variable for a count of all that a common subgraph has, which is
// bounded far better than a sum is. It returns any other sum as it is.
func asMeasure(sum *node) *node {
	if sum.op != opSum || len(sum.clauses) != 1 || !sum.clauses[0].whole || sum.clauses[0].filter != nil {
		return sum
	}
	body := sum.operands[0]
	if body.op == opWhen && body.operands[1].op == opConstant && body.operands[1].value == 1 && body.places == 0 && len(body.operands[0].operands) == 1 && body.operands[0].op == opAll {
		body = body.operands[0].operands[0]
	}
	if body.op != opHas || body.column != nil {
		return sum
	}
	image := body.operands[0]
	kind := image.mapping.partial
	if kind == nil || !kind.Common || kind.Induced != (image.typ == vertexType) || !sum.clauses[0].binds(image.operands[len(image.operands)-1]) {
		return sum
	}
	return elementOf(image.mapping.measure, intNode(sum.at, 0))
}

// applyToAbsent is apply where an operand is an absent vertex or edge.
func (e *evaluator) applyToAbsent(n *node) int {
	switch n.op {
	case opEnd, opEdgeImage:
		return gip.Unmapped
	case opDistance:
		return gip.Unreachable
	case opAttribute, opDegree:
		e.checkPresent(n, gip.Unmapped)
	}
	return 0
}
