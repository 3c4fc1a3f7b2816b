package match

import "github.com/isoprop/isoprop/internal/data/bitset"

// These functions choose the item to place next.

// option is an item that may be placed next.
type option struct {
	vertex int32
	// weight is greater the more open items it bears on, and the nearer it is to the placed ones.
	weight, nearness float32
	// rest is the group without it.
	rest *group
}

const (
	// Leaves come last, where they are counted, and before them those that hang from an open vertex.
	leafWeight, hangingWeight = 1e-9, 1e-4
	// An edge that narrows nothing but its ends waits for them.
	waitingWeight = 1e-20
	// An item with no placed anchor counts as far times as many candidates.
	far = 16
	// A bond is worth about half an edge.
	bondWeight = 0.5
)

func (s *state) optionFor(item int32, open bitset.Set) option {
	if s.isEdge(item) {
		return s.edgeOption(item, open)
	}
	degree := s.openNeighbors(item, open)
	o := option{vertex: item, weight: float32(degree) + bondWeight*s.openBonds(item, open), nearness: 1}
	if degree == s.Source.Degree(item) {
		o.nearness = 1.0 / far
	}
	switch {
	case o.weight == 0:
		o.weight = leafWeight
	case s.Source.Degree(item) == 1 && degree == 1:
		o.weight = hangingWeight
	}
	o.nearness /= s.postponed(item, open)
	return o
}

func (s *state) openNeighbors(u int32, open bitset.Set) int32 {
	return int32(countFunc(s.Source.Neighbors(u), func(w int32) bool { return bitset.Has(open, w) }))
}

func (s *state) openBonds(item int32, open bitset.Set) (count float32) {
	for _, b := range s.bonds[item] {
		if !b.implied && countFunc(b.items, func(other int32) bool { return bitset.Has(open, other) }) > 1 {
			count++
		}
	}
	return count
}

// postponed is the number of edges at an image, whose choice placing the vertex would only put off.
func (s *state) postponed(u int32, open bitset.Set) float32 {
	edges := 0
	for _, item := range s.anchors[u] {
		if s.isEdge(item) && bitset.Has(open, item) && !s.hidesEdges() {
			edges = max(edges, len(s.candidates[item].list))
		}
	}
	if edges == 0 {
		return 1
	}
	// The edge wins a tie, since going through the edges in the order of their key spares the cache.
	return far * max(1, float32(edges)/float32(len(s.candidates[u].list)))
}

func (s *state) edgeOption(item int32, open bitset.Set) option {
	e := s.edgeOf(item)
	o, openEnds := option{vertex: item, weight: s.openBonds(item, open), nearness: 1}, 0
	for _, u := range e.ends {
		if bitset.Has(open, u) {
			openEnds++
			o.weight += float32(s.openNeighbors(u, open)) + bondWeight*s.openBonds(u, open)
		}
	}
	if openEnds == len(e.ends) {
		o.nearness = 1.0 / far
	}
	switch {
	case openEnds > 0 && !e.related, openEnds == len(e.ends) && s.hidesEdges():
		o.weight = waitingWeight
	case s.hidesEdges() && openEnds == 0, o.weight == 0:
		o.weight = leafWeight
	}
	return o
}

// choose takes an item with one candidate left, or else the shortest list for its weight.
func (w *walk) choose(g *group) (best *option) {
	// damping is how many conflicts count as one more open neighbour.
	const damping = 32
	least := float32(0)
	for i := range g.options {
		o := &g.options[i]
		size := len(w.lists[o.vertex])
		if size == 1 {
			return o
		}
		score := float32(size) * w.waiting[w.due[o.vertex]].share / (o.nearness * (o.weight + w.conflicts[o.vertex]/damping))
		if best == nil || score < least {
			best, least = o, score
		}
	}
	w.Steps += int64(len(g.options))
	return best
}
