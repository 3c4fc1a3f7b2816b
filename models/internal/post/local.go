package post

import (
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// An expression is local if its only unknowns are the images of one or two known
// vertices. It is not taken apart: one propagator evaluates it on their values.
const maxLocalImages = 2

// openImages adds the unfixed images that n reads to the list, and returns false
// if n is not local.
func (c *compiler) openImages(n *expr.Node, images *[]eval.Supposition) bool {
	switch {
	case !n.Unknown:
		return true
	case expr.IsVariable(n), n.Clauses != nil, n.Op == expr.OpImage && n.Operands[0].Unknown:
		return false
	case n.Op == expr.OpImage:
		s := eval.Supposition{Map: n.Map, Vertex: c.Value(n.Operands[0])}
		if !c.m.Fixed(c.posted[s.Map.Number].Var(s.Vertex)) && !slices.Contains(*images, s) {
			*images = append(*images, s)
		}
		return len(*images) <= maxLocalImages
	case n.Op == expr.OpEdgeImage && n.Map.Chooses:
		return false
	case n.Op == expr.OpEdgeImage:
		c.checkUnambiguous(n)
	}
	for _, operand := range n.Operands {
		if (n.Op == expr.OpAll || n.Op == expr.OpAny) && !operand.Unknown && c.Holds(operand) == (n.Op == expr.OpAny) {
			break
		}
		if !c.openImages(operand, images) {
			return false
		}
	}
	return true
}

// isLocal leaves out images, and comparisons of them, which need no evaluating.
func (c *compiler) isLocal(n *expr.Node) bool {
	plain := func(operand *expr.Node) bool { return operand.Op == expr.OpImage || !operand.Unknown }
	if n.Op == expr.OpImage || (n.Op == expr.OpCompare || n.Op == expr.OpMember) && !isWideComparison(n) && plain(n.Operands[0]) && plain(n.Operands[len(n.Operands)-1]) {
		return false
	}
	return c.openImages(n, new([]eval.Supposition))
}

// local makes result equal to a local expression, and returns it.
func (c *compiler) local(n *expr.Node, result cp.Var) cp.Var {
	return c.localBy(n, result, func(e *eval.Evaluator) int { return e.Value(n) })
}

func (c *compiler) localBy(n *expr.Node, result cp.Var, valueOf func(e *eval.Evaluator) int) cp.Var {
	e := c.fork()
	c.openImages(n, &e.Supposed)
	evaluate := func(images []int) (int, bool) {
		for i, image := range images {
			e.Supposed[i].Image = image
		}
		e.Impossible = false
		value := valueOf(e)
		return value, !e.Impossible
	}
	if len(e.Supposed) == 0 {
		if value, ok := evaluate(nil); !ok || !c.m.Assign(result, value) {
			c.m.Fail()
		}
		return result
	}
	var vars []cp.Var
	for _, s := range e.Supposed {
		vars = append(vars, c.posted[s.Map.Number].Var(s.Vertex))
	}
	c.post(n, constraints.Function(vars, result, evaluate))
	return result
}

func (c *compiler) checkUnambiguous(n *expr.Node) {
	if n.Map.Ambiguous && n.Map.Partial != nil {
		c.program.Fail(n.At, "under a partial map, the image of an edge is defined only in graphs without parallel edges")
	}
}

// enforceLocal filters a small domain at once, so that nothing has to watch it.
func (c *compiler) enforceLocal(n *expr.Node) {
	// Up to this size, testing all values costs about as much as posting a constraint and waking it.
	const smallDomain = 4096
	e := c.fork()
	c.openImages(n, &e.Supposed)
	if len(e.Supposed) != 1 || expr.MayLackAValue(n) {
		c.local(n, c.constant(1))
		return
	}
	x := c.posted[e.Supposed[0].Map.Number].Var(e.Supposed[0].Vertex)
	if c.m.Size(x) > smallDomain {
		c.local(n, c.constant(1))
		return
	}
	c.expand(n, 1)
	for _, image := range c.m.AppendValues(nil, x) {
		e.Supposed[0].Image, e.Impossible = image, false
		if !e.Holds(n) || e.Impossible {
			c.m.Remove(x, image)
		}
	}
}

// enforcePin posts allowed and forbidden sets.
func (c *compiler) enforcePin(n *expr.Node) {
	image, targets, allowed := expr.PinOf(n)
	restrict := (*gip.Map).Forbid
	if allowed {
		restrict = (*gip.Map).Allow
	}
	restrict(c.posted[image.Map.Number].Map, image.Operands[0].Value, c.knownValues(targets)...)
}
