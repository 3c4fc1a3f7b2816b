package expr

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// Children yields the operands of a node and of its clauses, and their filters.
func (n *Node) Children() []*Node {
	all := slices.Clip(n.Operands)
	for _, c := range n.Clauses {
		all = append(all, c.Operands...)
		if c.Filter != nil {
			all = append(all, c.Filter)
		}
	}
	return all
}

// Contains reports whether n or a node below it passes a test.
func Contains(n *Node, test func(*Node) bool) bool {
	return test(n) || slices.ContainsFunc(n.Children(), func(child *Node) bool { return Contains(child, test) })
}

// HasFreeVariable reports whether n uses a quantifier's variable that is bound
// neither within it nor among the given slots.
func HasFreeVariable(n *Node, bound []int) bool {
	for _, c := range n.Clauses {
		bound = append(bound, c.Variable.Value)
	}
	if n.Op == OpGiven {
		bound = append(bound, n.Value)
	}
	return n.Op == OpBound && !slices.Contains(bound, n.Value) ||
		slices.ContainsFunc(n.Children(), func(child *Node) bool { return HasFreeVariable(child, slices.Clip(bound)) })
}

// FreeSlots lists the slots of the variables for which HasFreeVariable holds.
func FreeSlots(n *Node, bound []int) (slots []int) {
	for _, c := range n.Clauses {
		bound = append(bound, c.Variable.Value)
	}
	if n.Op == OpGiven {
		bound = append(bound, n.Value)
	}
	if n.Op == OpBound && !slices.Contains(bound, n.Value) {
		return []int{n.Value}
	}
	for _, child := range n.Children() {
		slots = append(slots, FreeSlots(child, slices.Clip(bound))...)
	}
	return slots
}

// Alike reports whether two expressions without quantifiers always have the same value.
func Alike(a, b *Node) bool {
	if a.Op != b.Op || a.Value != b.Value || a.Relation != b.Relation || a.Places != b.Places || a.Clauses != nil || b.Clauses != nil {
		return false
	}
	sameData := a.Graph == b.Graph && a.Map == b.Map && a.Column == b.Column && a.Array == b.Array && a.Tolerant == b.Tolerant
	return sameData && a.Low.Cmp(b.Low) == 0 && a.High.Cmp(b.High) == 0 && (a.Constant == nil || a.Constant.Cmp(b.Constant) == 0) &&
		slices.EqualFunc(a.Operands, b.Operands, Alike)
}

// Binds reports whether n is the clause's variable.
func (c *Clause) Binds(n *Node) bool { return n.Op == OpBound && n.Value == c.Variable.Value }

// OutsideImages is Contains, but does not look into the argument of a map.
func OutsideImages(n *Node, test func(*Node) bool) bool {
	return test(n) || n.Op != OpImage && n.Op != OpEdgeImage &&
		slices.ContainsFunc(n.Children(), func(child *Node) bool { return OutsideImages(child, test) })
}

// IsGuard reports whether n asks if an attribute or an edge is there.
func IsGuard(n *Node) bool {
	return Contains(n, func(part *Node) bool { return part.Op == OpHas || part.Op == OpAdjacent })
}

// NeedsGuard reports whether n reads an attribute whose absence is an error.
func NeedsGuard(n *Node) bool {
	return Contains(n, func(part *Node) bool { return part.Op == OpAttribute && MayBeMissing(part) && !part.Tolerant })
}

// IsVariable reports that n is a variable, or an element of an array of them.
func IsVariable(n *Node) bool { return n.Op == OpElement && n.Array.Element.Unknown }

// IsPartialFunction reports that an operation has no value for some operands. That is an error if
// they are known, and otherwise makes the condition around it false.
func IsPartialFunction(n *Node) bool {
	switch n.Op {
	case OpInRange, OpNumbered:
		return true
	case OpQuotient, OpRemainder:
		return n.Operands[1].Low.Sign()*n.Operands[1].High.Sign() <= 0
	case OpReal:
		x, y := n.Operands[0], n.Operands[len(n.Operands)-1]
		return !FunctionOf(n).Defined(x.Low.Sign(), y.Low.Sign()) || y.Low.Sign()*y.High.Sign() < 0 || y.High.Sign() == 0
	}
	return false
}

// MayLackAValue reports that evaluating n may be an error, under a map that leaves nothing out.
func MayLackAValue(n *Node) bool {
	return Contains(n, func(part *Node) bool {
		lacksAttribute := part.Op == OpAttribute && !part.Tolerant && part.Column.Missing != nil
		return lacksAttribute || part.Op == OpEdgeBetween || IsPartialFunction(part) && !part.Operands[len(part.Operands)-1].Unknown
	})
}

// MayFail reports that evaluating n may be an error.
func MayFail(n *Node) bool {
	return MayLackAValue(n) || Contains(n, func(part *Node) bool {
		return (part.Op == OpAttribute && !part.Tolerant || part.Op == OpDegree) && MayBeAbsent(part.Operands[0])
	})
}

// HasRoom reports that the sums of a value's parts, and of a few such values, cannot overflow.
func HasRoom(n *Node) bool {
	const spareBits = 8
	return !Contains(n, func(part *Node) bool { return part.Magnitude().BitLen() > wide.MaxBits-spareBits })
}
