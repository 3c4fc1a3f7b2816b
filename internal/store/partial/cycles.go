package partial

import (
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// cycles is the memory of pruneBridges.
type cycles struct {
	// whole holds the blocks of both graphs, and left those of the source's edges that may still be kept.
	whole [2]blocks
	left  blocks
}

// blocks are the parts of a graph that no one edge disconnects. An edge is on a cycle exactly if its ends share one.
type blocks struct {
	of, depth, stack []int32
	graph            *structure.Graph
	has              func(u, arc int32) bool
}

func (b *blocks) find(g *structure.Graph, has func(u, arc int32) bool) {
	b.graph, b.has = g, has
	b.of, b.depth = memory.Resized(b.of, g.Order()), memory.Filled(b.depth, g.Order(), 0)
	for u := range int32(g.Order()) {
		if b.depth[u] == 0 {
			b.visit(u, -1, 1)
		}
	}
}

// visit returns the least depth that an edge from below u reaches.
func (b *blocks) visit(u, parent, depth int32) (highest int32) {
	first := len(b.stack)
	b.depth[u], b.stack, highest = depth, append(b.stack, u), depth
	for arc := b.graph.Start[u]; arc < b.graph.Start[u+1]; arc++ {
		switch w := b.graph.To[arc]; {
		case w == parent || !b.has(u, arc):
		case b.depth[w] == 0:
			highest = min(highest, b.visit(w, u, depth+1))
		default:
			highest = min(highest, b.depth[w])
		}
	}
	if highest == depth {
		for _, w := range b.stack[first:] {
			b.of[w] = u
		}
		b.stack = b.stack[:first]
	}
	return highest
}

func (b *blocks) joins(u, w int32) bool { return b.of[u] == b.of[w] }

// pruneBridges forbids keeping an edge of a cycle once no cycle through it can be kept.
func (s *Store) pruneBridges() bool {
	c := &s.cycles
	if c.whole[0].graph == nil {
		for side, g := range s.shapes() {
			c.whole[side].find(g, func(_, _ int32) bool { return true })
		}
	}
	c.left.find(s.Source, s.mayKeep)
	s.work += int64(4 * s.Source.Volume())
	for _, u := range s.open[s.openCount:] {
		for arc := s.Source.Start[u]; arc < s.Source.Start[u+1] && s.image[u] != Unmapped; arc++ {
			if !c.left.joins(u, s.Source.To[arc]) && !s.forbidCyclic(u, arc) {
				return false
			}
		}
	}
	return true
}

// mayKeep gives the same answer for an arc and its reverse.
func (s *Store) mayKeep(u, arc int32) bool {
	if !s.isOpen(u) {
		return s.image[u] != Unmapped && bitset.Meet(s.row(s.joined(arc), s.image[u]), s.domain(s.Source.To[arc]))
	}
	w := s.Source.To[arc]
	return s.isOpen(w) || s.mayKeep(w, s.reverse(u, arc))
}

// forbidCyclic removes the images that would keep an arc from a mapped vertex, if it is on a cycle here or there.
func (s *Store) forbidCyclic(u, arc int32) bool {
	c, w, v := &s.cycles, s.Source.To[arc], s.image[u]
	for at := s.Target.Start[v]; at < s.Target.Start[v+1]; at++ {
		y := s.Target.To[at]
		isCyclic := c.whole[0].joins(u, w) || c.whole[1].joins(v, y)
		isKept := s.keeps(s.Source.KindAt(arc), s.Target.KindAt(at))
		if isCyclic && isKept && bitset.Has(s.domain(w), y) && !s.drop(w, int(y)) {
			return false
		}
	}
	return true
}
