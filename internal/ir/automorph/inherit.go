package automorph

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// findChain gives a new node its group, whose order follows from its orbit's size. A fixed vertex leaves the
// group as it is, and most such nodes soon lose, so they borrow the generators before they get a chain.
func (s *canonicalSearch) findChain(node *canonicalNode, orbitSize int64) {
	const mostDeferred = 2
	above, offset := node.parent.chain, node.parent.offset
	switch {
	case above == nil:
	case node.parent.deferred == 0 && above.nodes[offset].vertex == node.vertex:
		node.chain, node.offset = above, offset+1
	case orbitSize == 1 && node.parent.deferred < mostDeferred && above.depth()-offset > s.Thresholds.Get().DeepPath:
		node.chain, node.offset, node.deferred = above, offset, node.parent.deferred+1
	default:
		if order := new(big.Int).Div(above.orderAt(offset), big.NewInt(orbitSize)); order.BitLen() > 1 {
			s.misguesses += min(node.parent.deferred, 1)
			s.moveTo(node)
			node.chain = s.chainOfKnownGroup(func() []Permutation { return s.stabilizerOfOrder(above.groupAt(offset), node.vertex, order) }, order, node.cursor)
		}
	}
}

// appendOrbits appends the orbits of a group on a cell that it keeps.
func (s *canonicalSearch) appendOrbits(dst []orbit, cell int32, generators []Permutation) []orbit {
	members := s.p.Members(cell)
	orbits := NewOrbits(len(members), nil)
	for _, g := range generators {
		for _, move := range g {
			if s.p.Cell(move.From) == cell {
				orbits.Unite(s.p.Position(move.From)-cell, s.p.Position(move.To)-cell)
			}
		}
	}
	for i, v := range members {
		if orbits.Root(int32(i)) == int32(i) {
			dst = append(dst, orbit{v, orbits.Size(int32(i))})
		}
	}
	return dst
}

// hasNoRival reports that the chain's own orbit is the only smallest on each level. Its leaf is then the least.
func (ch *chain) hasNoRival() bool {
	return !slices.ContainsFunc(ch.nodes[:ch.depth()], func(level pathNode) bool {
		return slices.ContainsFunc(level.orbits[1:], func(o orbit) bool { return o.size <= level.orbits[0].size })
	})
}

// shortlist drops children that another beats, by its orbit or early in its trace. Of many, it would otherwise be
// refined in full each time that one leads.
func (s *canonicalSearch) shortlist(children []orbit) []orbit {
	const many, share = 32, 32
	least := slices.MinFunc(children, func(a, b orbit) int { return int(a.size - b.size) }).size
	children = slices.DeleteFunc(children, func(o orbit) bool { return o.size > least })
	if int64(len(children)) < s.Thresholds.Wait(many) {
		return children
	}
	var heat refine.Heat
	kept, mark, work := children[:0], s.p.Mark(), s.p.Work()
	budget := int64(s.p.Graph().Volume() / share)
	for i, child := range children {
		// Where ties are the rule, the contest itself would only repeat this.
		if len(kept) > many && s.p.Work()-work > int64(i)*budget/2 || s.cancelled() {
			return append(kept, children[i:]...)
		}
		s.p.Individualize(child.vertex)
		verdict := heat.Enter(s.p, budget)
		s.p.Undo(mark)
		if verdict < 0 {
			kept = kept[:0]
		}
		if verdict <= 0 {
			kept = append(kept, child)
		}
	}
	return kept
}
