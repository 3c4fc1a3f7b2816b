// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"math"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// Everything here that chooses among nodes defines canonical forms. How the
// groups are found does not, since they are exact.
const (
	// plainChildren and plainChildrenPerVertex bound the orbits of children that
	// the search may meet before it starts again with invariants.
	plainChildren          = 256
	plainChildrenPerVertex = 2
	// limitGrowth multiplies that bound in each later try.
	limitGrowth = 4
	// deepGroupBits is the size of group from which its quotient and linear algebra come before search.
	deepGroupBits = 32
	// maxInvariantCost is the most that an invariant may cost.
	maxInvariantCost = 1_000_000_000
)

// canonicalLabelling returns the least leaf of the core's tree, or nil if the
// context ends. It goes breadth first, one node for each orbit, and keeps on each
// level only the nodes with the smallest orbit and then the least trace.
func (c *core) canonicalLabelling() []int32 {
	defer c.p.Undo(c.base)
	n, order := len(c.stamps), c.chain.orderAt(0)
	orbits := NewOrbits(n, c.chain.generators)
	keys := make([]int32, n)
	for v := range keys {
		keys[v] = orbits.Size(int32(v))
	}
	c.p.SplitAll(keys)
	c.p.Refine()
	if order.BitLen() > deepGroupBits && c.splitIntoOrbits(orbits) && c.labelByParity() {
		return slices.Clone(c.p.Order())
	}
	root := c.chain
	if !c.canonicalPath || c.p.Mark() > c.base {
		root = c.chainOfKnownGroup(c.wholeGroup, order, cursor{mark: c.p.Mark()})
	}
	mark := c.p.Mark()
	if labelling := c.leastLeaf(root, false, plainChildren+plainChildrenPerVertex*n); labelling != nil || c.done {
		return labelling
	}
	for i := invariant(0); i < invariantCount && !c.p.Discrete(); i++ {
		if c.invariantCost(i) <= maxInvariantCost {
			c.applyInvariant(i, orbits)
		}
	}
	if c.labelByParity() {
		return slices.Clone(c.p.Order())
	}
	if c.p.Mark() > mark {
		root = c.chainOfKnownGroup(c.wholeGroup, order, cursor{mark: c.p.Mark()})
	}
	return c.leastLeafByTurns(root, order)
}

// leastLeafByTurns lets two selectors take turns, since either can be exponentially worse
// than the other.
func (c *core) leastLeafByTurns(root *chain, order *big.Int) []int32 {
	var other *chain
	for limit := plainChildren + plainChildrenPerVertex*len(c.stamps); ; limit *= limitGrowth {
		if labelling := c.leastLeaf(root, false, 2*limit); labelling != nil || c.done {
			return labelling
		}
		if other == nil {
			other = c.chainOfKnownGroup(c.wholeGroup, order, cursor{mark: c.p.Mark(), byJoins: true})
		}
		if labelling := c.leastLeaf(other, true, limit); labelling != nil {
			return labelling
		}
	}
}

// canonicalNode is a node of the breadth-first search.
type canonicalNode struct {
	parent *canonicalNode
	vertex int32
	depth  int32
	cursor cursor
	// The node is chain's node at offset. A nil chain means a trivial group.
	chain  *chain
	offset int
	// deferred counts the levels since the chain's node, if the group is still the same.
	deferred int
}

type canonicalSearch struct {
	*core
	// position is the node that the partition is at, marks[d] the partition's
	// mark at depth d, and traces[d] the trace of every node kept at depth d+1.
	position *canonicalNode
	marks    []int
	traces   [][]refine.Step
	route    []*canonicalNode
	parked   []lane
}

// leastLeaf returns nil if it would meet more than limit orbits of children.
func (c *core) leastLeaf(root *chain, byJoins bool, limit int) []int32 {
	if root != nil && root.hasNoRival() {
		return root.leaf
	}
	defer c.p.Undo(c.p.Mark())
	defer func(own *refine.Partition) { c.p = own }(c.p)
	s := canonicalSearch{core: c, position: &canonicalNode{chain: root, cursor: cursor{mark: c.p.Mark(), byJoins: byJoins}}, marks: []int{c.p.Mark()}}
	for frontier := []*canonicalNode{s.position}; !c.cancelled(); {
		s.moveTo(frontier[0])
		if c.p.Discrete() {
			return s.leastCertificate(frontier)
		}
		frontier, limit = s.nextLevel(frontier, limit)
		if frontier == nil {
			break
		}
	}
	return nil
}

// childOrbits returns one child for each orbit of the current node's group.
func (s *canonicalSearch) childOrbits(node *canonicalNode, dst []orbit) []orbit {
	cell := node.cursor.standard(s.p)
	if node.deferred > 0 {
		return s.appendOrbits(dst, cell, node.chain.groupAt(node.offset))
	}
	if node.chain != nil {
		return append(dst, node.chain.nodes[node.offset].orbits...)
	}
	for _, v := range s.p.Members(cell) {
		dst = append(dst, orbit{v, 1})
	}
	return dst
}

func (s *canonicalSearch) nextLevel(frontier []*canonicalNode, limit int) (next []*canonicalNode, left int) {
	var best refine.Contest
	var children []orbit
	bestSize := int32(math.MaxInt32)
	for _, node := range frontier {
		s.moveTo(node)
		children = s.childOrbits(node, children[:0])
		if len(frontier) > 1 {
			limit -= len(children)
		}
		if limit >= 0 {
			children = s.shortlist(children)
		}
		for _, child := range children {
			if limit < 0 || s.cancelled() {
				return nil, limit
			}
			if child.size > bestSize {
				continue
			} else if child.size < bestSize {
				bestSize, next = child.size, next[:0]
				best.Reset()
			}
			s.Nodes++
			s.p.Individualize(child.vertex)
			verdict := best.Enter(s.p)
			s.p.Undo(s.marks[node.depth])
			if verdict < 0 {
				next = next[:0]
			}
			if verdict <= 0 {
				next = append(next, &canonicalNode{parent: node, vertex: child.vertex, depth: node.depth + 1, cursor: node.cursor})
			}
		}
	}
	s.traces, s.marks = append(s.traces, best.Trace), append(s.marks, best.Mark)
	for _, node := range next {
		s.findChain(node, int64(bestSize))
	}
	return next, limit
}

func (s *canonicalSearch) leastCertificate(leaves []*canonicalNode) (labelling []int32) {
	if len(leaves) == 1 {
		return slices.Clone(s.p.Order())
	}
	var least []uint64
	for _, leaf := range leaves {
		if s.cancelled() {
			return nil
		}
		s.moveTo(leaf)
		if candidate := certificate(s.p.Graph(), s.p.Order(), s.p.Position); least == nil || slices.Compare(candidate, least) < 0 {
			least, labelling = candidate, slices.Clone(s.p.Order())
		}
	}
	return labelling
}
