package models

import (
	"cmp"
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
	if n.op == opImage || (n.op == opCompare || n.op == opMember) && plain(n.operands[0]) && plain(n.operands[len(n.operands)-1]) {
		return false
	}
	return c.openImages(n, new([]supposition))
}

// local makes result equal to a local expression, and returns it.
func (c *compiler) local(n *node, result cp.Var) cp.Var {
	e := c.fork()
	c.openImages(n, &e.supposed)
	evaluate := func(images []int) (int, bool) {
		for i, image := range images {
			e.supposed[i].image = image
		}
		e.impossible = false
		value := e.value(n)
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
	if n.mapping.ambiguous {
		c.program.fail(n.at, "with parallel edges of equal label, the image of an edge is defined only in a requirement "+
			"forall(e in edges(G): ...) that reads nothing else of the map")
	}
}

// soleMap returns the map f if n quantifies over all vertices or edges x of its
// source and has no unknown but f(x).
func soleMap(n *node) (f *namedMap) {
	if len(n.clauses) != 1 || !n.clauses[0].whole || len(n.operands) != 1 {
		return nil
	}
	var only func(part *node) bool
	only = func(part *node) bool {
		switch {
		case !part.unknown:
			return true
		case part.op == opImage || part.op == opEdgeImage:
			item := part.operands[len(part.operands)-1]
			f = cmp.Or(f, part.mapping)
			return f == part.mapping && item.op == opBound && item.value == n.clauses[0].variable.value
		}
		return (part.op != opElement || part.array.vars == nil) && !slices.ContainsFunc(part.operands, func(operand *node) bool { return !only(operand) })
	}
	if !only(n.operands[0]) {
		return nil
	}
	return f
}

// perItem returns the body of such a quantifier as a function of x and f(x), with
// the given value where the filter leaves x out.
func (c *compiler) perItem(n *node, f *namedMap, otherwise int) func(item, image int) int {
	e, bound := c.fork(), n.clauses[0]
	e.supposed = []supposition{{mapping: f}}
	return func(item, image int) int {
		if e.slots[bound.variable.value] = item; bound.filter != nil && !e.holds(bound.filter) {
			return otherwise
		}
		e.supposed[0].vertex, e.supposed[0].image, e.supposedEdge = item, image, image+1
		return e.value(n.operands[0])
	}
}

// enforceOnMap posts the conditions that the gip constraint has a fast form for.
func (c *compiler) enforceOnMap(n *node) bool {
	f := soleMap(n)
	if n.op != opAll || f == nil {
		return c.enforceImage(n)
	}
	body := c.perItem(n, f, 1)
	relate := f.posted.RelateVertices
	if n.clauses[0].variable.typ == edgeType {
		relate = f.posted.RelateEdges
	}
	c.expand(n, c.repeatedCost(n))
	relate(func(item, image int) bool { return body(item, image) != 0 })
	return true
}

// repeatedCost charges for a fast form that an outer quantifier repeats.
func (c *compiler) repeatedCost(n *node) int {
	if hasFreeVariable(n, nil) {
		return int(n.clauses[0].typical) / arrayItemsPerConstraint
	}
	return 1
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

// costOnMap returns a variable for a sum that the gip constraint can bound itself.
func (c *compiler) costOnMap(n *node) (cp.Var, bool) {
	f := soleMap(n)
	if f == nil {
		return 0, false
	}
	cost := f.posted.VertexCost
	if n.clauses[0].variable.typ == edgeType {
		cost = f.posted.EdgeCost
		c.checkUnambiguous(&node{at: n.at, mapping: f})
	}
	c.expand(n, c.repeatedCost(n))
	low, high := c.program.narrow(n.operands[0]).bounds()
	return cost(min(low, 0), max(high, 0), c.perItem(n, f, 0)), true
}
