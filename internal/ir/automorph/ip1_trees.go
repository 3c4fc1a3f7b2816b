// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import "slices"

// stripTrees takes away, again and again, each cell whose members have one
// neighbour or none. A leaf joins its neighbour's bundle; leaves at one vertex,
// and lone vertices of one cell, are interchangeable.
func (r *reducer) stripTrees(p piece) (piece, bool) {
	g := p.Graph()
	var queue []int32
	for cell := range p.Cells {
		if g.Degree(p.Order()[cell]) <= 1 {
			queue = append(queue, cell)
		}
	}
	if len(queue) == 0 {
		return p, false
	}
	t := treeStripper{reducer: r, p: p, lost: make([]int32, g.Order()), gone: make([]bool, g.Order())}
	stripped := false
	for head := 0; head < len(queue); head++ {
		cell := queue[head]
		switch parent := t.parentOf(p.Order()[cell]); {
		case parent < 0:
			t.stripLone(cell)
		case p.Cell(parent) == cell:
			continue // single edges within a cell are twins
		default:
			parentCell := p.Cell(parent)
			before := g.Degree(parent) - t.lost[parentCell]
			t.stripLeaves(cell)
			t.lost[parentCell] += p.Size(cell) / p.Size(parentCell)
			if before > 1 && g.Degree(parent)-t.lost[parentCell] <= 1 {
				queue = append(queue, parentCell)
			}
		}
		t.gone[cell], stripped = true, true
	}
	if !stripped {
		return p, false
	}
	t.generate()
	kept := slices.DeleteFunc(slices.Clone(p.Order()), func(v int32) bool { return t.gone[p.Cell(v)] })
	clear(t.lost)
	return newPieceBuilder(p, kept, t.lost).induce(kept).equitable(), true
}

type treeStripper struct {
	*reducer
	p piece
	// By cell: the neighbours that each member has lost, and whether it is gone.
	lost []int32
	gone []bool

	leaves []uint64
	heads  []int32
	families
}

// parentOf returns the one neighbour left to v, or -1.
func (t *treeStripper) parentOf(v int32) int32 {
	for _, w := range t.p.Graph().Neighbors(v) {
		if !t.gone[t.p.Cell(w)] {
			return w
		}
	}
	return -1
}

func (t *treeStripper) stripLone(cell int32) {
	t.heads = t.heads[:0]
	for _, v := range t.p.Members(cell) {
		t.heads = append(t.heads, t.p.head(v))
		t.label(t.p.head(v))
	}
	t.addFamily(noParent, t.heads)
}

func (t *treeStripper) stripLeaves(cell int32) {
	t.leaves = t.leaves[:0]
	for _, v := range t.p.Members(cell) {
		t.leaves = append(t.leaves, uint64(t.parentOf(v))<<32|uint64(t.p.head(v)))
	}
	slices.Sort(t.leaves)
	each := t.p.Size(cell) / t.p.Size(t.p.Cell(int32(t.leaves[0]>>32)))
	for siblings := range slices.Chunk(t.leaves, int(each)) {
		t.heads = t.heads[:0]
		for _, leaf := range siblings {
			t.heads = append(t.heads, int32(leaf))
			t.absorb(t.p.head(int32(leaf>>32)), int32(leaf))
		}
		t.addFamily(t.p.head(int32(siblings[0]>>32)), t.heads)
	}
}
