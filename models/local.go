package models

import (
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
)

// An expression is local if its only unknowns are the images of one or two known
// vertices. It is not taken apart: one propagator evaluates it on their values.
const maxLocalImages = 2

// openImages adds the unfixed images that n reads to the list, and returns false
// if n is not local.
func (c *compiler) openImages(n *node, images *[]supposition) bool {
	switch {
	case !n.unknown:
		return true
	case n.op == opElement && n.array.vars != nil, n.clauses != nil, n.op == opImage && n.operands[0].unknown:
		return false
	case n.op == opImage:
		s := supposition{mapping: n.mapping, vertex: c.value(n.operands[0])}
		if !c.m.Fixed(s.mapping.posted.Var(s.vertex)) && !slices.Contains(*images, s) {
			*images = append(*images, s)
		}
		return len(*images) <= maxLocalImages
	case n.op == opEdgeImage:
		c.checkUnambiguous(n)
	}
	for _, operand := range n.operands {
		if (n.op == opAll || n.op == opAny) && !operand.unknown && c.holds(operand) == (n.op == opAny) {
			break
		}
		if !c.openImages(operand, images) {
			return false
		}
	}
	return true
}

// isLocal leaves out images, and comparisons of them, which need no evaluating.
func (c *compiler) isLocal(n *node) bool {
	plain := func(operand *node) bool { return operand.op == opImage || !operand.unknown }
	if n.op == opImage || (n.op == opCompare || n.op == opMember) && !isWideComparison(n) && plain(n.operands[0]) && plain(n.operands[len(n.operands)-1]) {
		return false
	}
	return c.openImages(n, new([]supposition))
}

// local makes result equal to a local expression, and returns it.
func (c *compiler) local(n *node, result cp.Var) cp.Var {
	return c.localBy(n, result, func(e *evaluator) int { return e.value(n) })
}

func (c *compiler) localBy(n *node, result cp.Var, valueOf func(e *evaluator) int) cp.Var {
	e := c.fork()
	c.openImages(n, &e.supposed)
	evaluate := func(images []int) (int, bool) {
		for i, image := range images {
			e.supposed[i].image = image
		}
		e.impossible = false
		value := valueOf(e)
		return value, !e.impossible
	}
	if len(e.supposed) == 0 {
		if value, ok := evaluate(nil); !ok || !c.m.Assign(result, value) {
			c.m.Fail()
		}
		return result
	}
	var vars []cp.Var
	for _, s := range e.supposed {
		vars = append(vars, s.mapping.posted.Var(s.vertex))
	}
	c.post(n, constraints.Function(vars, result, evaluate))
	return result
}

func (c *compiler) checkUnambiguous(n *node) {
	if n.mapping.ambiguous && n.mapping.partial != nil {
		c.program.fail(n.at, "under a partial map, the image of an edge is defined only in graphs without parallel edges")
	}
	if n.mapping.ambiguous {
		c.program.fail(n.at, "with parallel edges of equal label, the image of an edge is defined only in a requirement "+
			"forall(e in edges(G): ...) that reads nothing else of the map")
	}
}

// enforceImage posts pins, and allowed and forbidden sets.
func (c *compiler) enforceImage(n *node) bool {
	restrict := (*gip.Map).Allow
	if n.op == opNot {
		n, restrict = n.operands[0], (*gip.Map).Forbid
		if n.op != opMember {
			return false
		}
	} else if n.op == opCompare && n.relation == constraints.NotEqual {
		restrict = (*gip.Map).Forbid
	}
	if n.op != opCompare && n.op != opMember {
		return false
	}
	image, others := n.operands[0], n.operands[1:]
	if n.op == opCompare && image.op != opImage {
		image, others = n.operands[1], n.operands[:1]
	}
	// Only constants are sure to be named, and so to leave the symmetries as declared.
	if image.op != opImage || image.operands[0].op != opConstant || slices.ContainsFunc(others, func(other *node) bool { return other.op != opConstant }) {
		return false
	}
	restrict(image.mapping.posted, image.operands[0].value, c.knownValues(others)...)
	return true
}
