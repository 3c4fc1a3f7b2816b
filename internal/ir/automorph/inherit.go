package automorph

import "math/big"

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
			node.chain = s.chainOfKnownGroup(func() []Permutation { return s.stabilizer(above.groupAt(offset), node.vertex) }, order, node.cursor)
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
