// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import "github.com/isoprop/isoprop/internal/ir/structure"

// splitIntoOrbits makes each orbit a cell, and reports whether it could. Their order comes from
// the graph of orbits, if that has no symmetry of its own. It has lost the local symmetries that
// make the core's tree deep.
func (c *core) splitIntoOrbits(orbits *Orbits) bool {
	number, roots := make([]int32, len(c.stamps)), []int32(nil)
	for v := range int32(len(number)) {
		if orbits.Root(v) == v {
			number[v], roots = int32(len(roots)), append(roots, v)
		}
	}
	if len(roots) == c.p.Mark()+1 {
		return true
	} else if 2*len(roots) > len(number) { // halving ends the recursion
		return false
	}
	for v := range number {
		number[v] = number[orbits.Root(int32(v))]
	}
	analysis, err := NewSolver(c.ctx, Options{Canonical: true, Seed: c.Seed, Threads: c.Threads}).Analyze(Equitable(c.quotient(roots, number)))
	c.done = c.done || err != nil
	if err != nil || len(analysis.Generators) > 0 {
		return false
	}
	place := make([]int32, len(roots))
	for at, orbit := range analysis.Labelling {
		place[orbit] = int32(at)
	}
	for v, orbit := range number {
		number[v] = place[orbit]
	}
	c.p.SplitAll(number)
	c.p.Settle()
	return true
}

// quotient joins two orbits if any edge does. An orbit's colour is its cell, and whether it
// holds an edge.
func (c *core) quotient(roots, number []int32) *structure.Graph {
	q := &structure.Graph{Start: []int32{0}, Color: make([]int32, len(roots))}
	listedBy := make([]int, len(roots))
	for orbit, root := range roots {
		q.Color[orbit] = 2 * c.p.Cell(root)
		for _, w := range c.p.Graph().Neighbors(root) {
			if other := number[w]; int(other) == orbit {
				q.Color[orbit] |= 1
			} else if listedBy[other] != orbit+1 {
				listedBy[other], q.To = orbit+1, append(q.To, other)
			}
		}
		q.Start = append(q.Start, int32(len(q.To)))
	}
	return q
}
