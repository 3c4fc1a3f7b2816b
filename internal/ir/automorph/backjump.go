package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// considerBackjump applies Theorem 11 of the paper: if a lookalike is a
// subpartition of an ancestor, that ancestor is a lookalike too.
func (e *explorer) considerBackjump(node int) {
	target := max(e.path.nodes[node].separation, e.top)
	if !e.foreign {
		target = max(target, e.top+1) // top itself is on the path
	}
	if e.uses(Backjumping) && !e.stopped && target < min(node, e.jumpTo) && e.singletonsAgree(target, node) {
		e.jumpTo = target
	}
}

// singletonsAgree checks exactly what the theorem needs and the hashes only
// suggest: each new singleton is joined to the same cells as on the path.
func (e *explorer) singletonsAgree(from, to int) bool {
	var there, here []uint64
	g, order := e.p.Graph(), e.p.Order()
	for _, position := range e.path.singletonsBetween(from, to) {
		there, here = there[:0], here[:0]
		u, v := e.path.leaf[position], order[position]
		for at := e.path.g.Start[u]; at < e.path.g.Start[u+1]; at++ {
			there = append(there, cellAndKind(e.p, order[e.path.leafPosition[e.path.g.To[at]]], e.path.g.KindAt(at)))
		}
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			here = append(here, cellAndKind(e.p, g.To[at], g.KindAt(at)))
		}
		e.p.Charge(4 * len(here))
		slices.Sort(there)
		slices.Sort(here)
		if !slices.Equal(there, here) {
			return false
		}
	}
	return true
}

func cellAndKind(p *refine.Partition, v, kind int32) uint64 {
	return uint64(p.Cell(v))<<32 | uint64(kind)
}
