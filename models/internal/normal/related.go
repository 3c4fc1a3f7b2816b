package normal

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// maxRelated is the most items in one relation. A test prunes only once all items but one are placed, so past this
// the kernel's constraints, which prune early, are worth their cost.
const maxRelated = 10

// relatedMap returns the map of a pattern, if each term of a conjunction reads a few of its images and no other unknown.
// A small partial map takes terms on two.
func relatedMap(n *expr.Node) *expr.Map {
	var r reading
	if !r.isFew(n) || r.f == nil || !r.f.Subgraph && (r.f.Partial == nil || r.isWide || !isPlaceable(r.f)) {
		return nil
	}
	return r.f
}

// reading is what some terms read.
type reading struct {
	f *expr.Map
	// other says that they read more than the images of known items under one map.
	other bool
	// isWide says that some term reads more than two.
	isWide bool
}

func (r *reading) isFew(n *expr.Node) bool {
	if n.Op == expr.OpAll {
		return !slices.ContainsFunc(n.Operands, func(operand *expr.Node) bool { return !r.isFew(operand) })
	}
	images := r.count(n)
	r.isWide = r.isWide || images > 2 || readsAmbiguousEdge(n)
	return !r.other && (r.f == nil || min(images, float64(itemsOf(r.f))) <= maxRelated)
}

func itemsOf(f *expr.Map) int {
	return f.Source.NumVertices() + expr.AsInt(f.Chooses)*f.Source.NumEdges()
}

// count bounds the number of images that one value of n reads.
func (r *reading) count(n *expr.Node) (images float64) {
	switch {
	case !n.Unknown:
		return 0
	case expr.IsVariable(n):
		r.other = true
	case n.Map != nil:
		r.f = cmp.Or(r.f, n.Map)
		r.other = r.other || r.f != n.Map || n.Operands[len(n.Operands)-1].Unknown
		return float64(1 + expr.AsInt(n.Op == expr.OpEdgeImage && !n.Map.Chooses))
	}
	for _, operand := range n.Operands {
		images += r.count(operand)
	}
	if s := scopeOf(n); s.isLocal() {
		return min(images, 2)
	}
	for _, c := range n.Clauses {
		images *= c.Typical
	}
	return images
}

// asSpread turns a limit on a greatest value less a least one into a limit on each difference.
func (c comparison) asSpread() *expr.Node {
	atoms := c.sum.atoms()
	if len(atoms) != 2 || c.relation == constraints.Equal || c.relation == constraints.NotEqual {
		return nil
	}
	var clauses []*expr.Clause
	each := &linear{constant: c.sum.constant}
	for _, t := range c.sum.terms {
		n, f := t.atom, expr.FamilyMap(t.atom)
		rises := (n.Op == expr.OpGreatest) == (t.factor.Sign() > 0)
		isExtreme := (n.Op == expr.OpGreatest || n.Op == expr.OpLeast) && f != nil && rises == expr.Accepts(c.relation, -1)
		if !isExtreme || !f.Subgraph || n.Clauses[0].Typical > maxRelated || !c.hasItems(n) || uses(n, clauses) {
			return nil
		}
		clauses = append(clauses, n.Clauses...)
		each.terms = append(each.terms, term{t.factor, expr.Unaligned(n.Operands[0])})
	}
	return c.simplify(expr.Aggregate(expr.OpAll, c.at, clauses, expr.Comparison(c.at, c.nodeOf(each, c.at), c.relation, expr.IntNode(c.at, 0))))
}
