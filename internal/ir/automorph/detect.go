package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// conclude tries to read a map off the current node.
func (e *explorer) conclude(node int) bool {
	atLeaf := node == e.path.depth()
	if e.foreign {
		if !atLeaf {
			return false
		}
		found, ok := e.mapLeaf(e.path.g, e.path.leaf)
		if ok {
			e.found = found
		}
		return ok
	}
	// At a subpartition the attempt succeeds if any can. Before that it often
	// does too, as in saucy, so it is made at doubling distances.
	distance := node - e.top
	early := e.path.nodes[node].separation <= e.top || e.straight && distance&(distance-1) == 0
	return (atLeaf || early && e.uses(EarlyDetection)) && e.concludeAutomorphism(node)
}

// concludeAutomorphism is early automorphism detection. The new singletons of
// the path map to those here; that leaves open chains, each of which is closed
// by sending its end to its start.
func (e *explorer) concludeAutomorphism(node int) bool {
	g, s, order := e.path.g, e.scratch, e.p.Order()
	for _, position := range e.path.singletonsBetween(e.top, node) {
		if from, to := e.path.leaf[position], order[position]; from != to {
			s.set(from, to)
		}
	}
	for _, start := range s.touched {
		if s.preimage[start] == start {
			end := s.image[start]
			for s.image[end] != end {
				end = s.image[end]
			}
			s.set(end, start)
		}
	}
	if !e.scratchKeepsEdges(g) {
		s.reset()
		return false
	}
	e.found = s.take()
	return true
}

// scratchKeepsEdges looks at one vertex of each pair if the permutation only swaps pairs, since the other then follows.
func (c *core) scratchKeepsEdges(g *structure.Graph) bool {
	// A wrong map most often fails at once. A large one is then checked in the order of memory.
	const firstLook, largeShare = 64, 16
	s := c.scratch
	isInvolution := !slices.ContainsFunc(s.touched, func(v int32) bool { return s.image[v] != s.preimage[v] })
	breaks := func(v int32) bool {
		c.p.Charge(int(g.Degree(v)))
		return (!isInvolution || v < s.image[v]) && !c.marks.keepsEdges(g, g, s.image, v)
	}
	if len(s.touched) <= firstLook || largeShare*len(s.touched) < g.Order() {
		return !slices.ContainsFunc(s.touched, breaks)
	}
	if slices.ContainsFunc(s.touched[:firstLook], breaks) {
		return false
	}
	for v, image := range s.image {
		if image != int32(v) && breaks(int32(v)) {
			return false
		}
	}
	return true
}

// mapLeaf returns the map from a leaf of a graph to the current leaf, if it is an
// isomorphism.
func (c *core) mapLeaf(g *structure.Graph, leaf []int32) (Permutation, bool) {
	s := c.scratch
	for position, v := range leaf {
		s.set(v, c.p.Order()[position])
	}
	c.p.Charge(g.Volume())
	for v := range int32(len(leaf)) {
		if !c.marks.keepsEdges(g, c.p.Graph(), s.image, v) {
			s.reset()
			return nil, false
		}
	}
	return s.take(), true
}
