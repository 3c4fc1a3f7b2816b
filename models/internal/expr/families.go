package expr

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/constraints"
)

// These functions find the forms that a map's tables and domains can take.

// FamilyMap returns the map f if n ranges over all vertices or edges x of its source, and has
// no unknown but f(x) and the images of the ends of x.
func FamilyMap(n *Node) *Map {
	if len(n.Clauses) != 1 || !n.Clauses[0].Whole || len(n.Operands) != 1 || n.Op == OpDistinct {
		return nil
	}
	return soleMapOf(n.Operands[0], n.Clauses[0])
}

func soleMapOf(body *Node, bound *Clause) (f *Map) {
	var only func(part *Node) bool
	only = func(part *Node) bool {
		switch {
		case !part.Unknown:
			return true
		case part.Op == OpImage || part.Op == OpEdgeImage:
			item := part.Operands[len(part.Operands)-1]
			if item.Op == OpEnd {
				item = item.Operands[0]
			}
			f = cmp.Or(f, part.Map)
			return f == part.Map && bound.Binds(item)
		}
		return !IsVariable(part) && !slices.ContainsFunc(part.Operands, func(operand *Node) bool { return !only(operand) })
	}
	if !only(body) {
		return nil
	}
	return f
}

// TableMap is FamilyMap for the maps that take tables.
func TableMap(n *Node) *Map {
	if f := FamilyMap(n); f != nil && f.TakesTables(n.Clauses[0].Variable.Type) {
		return f
	}
	return nil
}

// Families returns the families of one map that an aggregate consists of, or nil.
func Families(n *Node) []*Node {
	if TableMap(n) != nil {
		return []*Node{n}
	}
	if n.Clauses != nil || len(n.Operands) == 0 || !slices.Contains([]Operation{OpAll, OpAny, OpLeast, OpGreatest}, n.Op) {
		return nil
	}
	var families []*Node
	for _, operand := range n.Operands {
		family := Unaligned(operand)
		families = append(families, family)
		if family.Op != n.Op || TableMap(family) == nil || TableMap(family) != TableMap(families[0]) {
			return nil
		}
	}
	return families
}

// EachSummand visits the terms of a sum of known multiples.
func EachSummand(n *Node, visit func(*Node)) {
	if n.Op == OpSum && n.Clauses == nil || n.Op == OpProduct && (!n.Operands[0].Unknown || !n.Operands[1].Unknown) {
		for _, operand := range n.Operands {
			EachSummand(operand, visit)
		}
		return
	}
	visit(n)
}

// PinOf returns the image of a named vertex, if a condition says that it is among some named targets, or that it is not.
func PinOf(n *Node) (image *Node, targets []*Node, allowed bool) {
	allowed = n.Op != OpNot
	if !allowed {
		n = n.Operands[0]
	}
	switch {
	case n.Op == OpMember:
		image, targets = n.Operands[0], n.Operands[1:]
	case n.Op != OpCompare || n.Operands[0].Type != VertexType:
		return nil, nil, false
	case n.Operands[0].Unknown:
		image, targets = n.Operands[0], n.Operands[1:]
	default:
		image, targets = n.Operands[1], n.Operands[:1]
	}
	isUnnamed := func(v *Node) bool { return v.Op != OpConstant }
	if image.Op != OpImage || isUnnamed(image.Operands[0]) || slices.ContainsFunc(targets, isUnnamed) {
		return nil, nil, false
	}
	return image, targets, allowed != (n.Op == OpCompare && n.Relation == constraints.NotEqual)
}
