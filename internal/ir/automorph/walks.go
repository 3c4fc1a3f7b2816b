package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// walkTable finds automorphisms by random walks to a leaf. Two walks that end in
// equivalent leaves give a uniformly random one, and by the birthday paradox
// that takes about the square root of the work that search would.
type walkTable struct {
	leaves map[uint64][]int32
	stored int
	orbits *Orbits
	found  bool
	barren int // in a row that merged no orbits
}

const (
	// maxStoredVertices bounds the table to 256 MB.
	maxStoredVertices = 64 << 20
	// enoughBarren random elements that change no orbit suggest that the group
	// is generated. It is only a guess: search proves it.
	enoughBarren = 3
)

// walk spends about budget, and returns the automorphisms found.
func (t *walkTable) walk(c *core, budget int64, start int32) (found []Permutation) {
	if t.leaves == nil {
		t.leaves, t.orbits = map[uint64][]int32{}, NewOrbits(len(c.stamps), nil)
	}
	root := c.p.Mark()
	for end := c.p.Work() + budget; c.p.Work() <= end && t.barren < enoughBarren && !c.cancelled(); c.p.Undo(root) {
		hash := c.walkToLeaf(start)
		leaf, seen := t.leaves[hash]
		if !seen {
			if t.stored < maxStoredVertices {
				t.leaves[hash], t.stored = slices.Clone(c.p.Order()), t.stored+len(c.stamps)
			}
			continue
		}
		if g, ok := c.mapLeaf(c.p.Graph(), leaf); ok && len(g) > 0 {
			found, t.found = append(found, g), true
			t.barren++
			if merged := t.orbits.add(g); merged {
				t.barren = 0
			}
		}
	}
	return found
}

// walkToLeaf returns a hash of the graph as the leaf labels it.
func (c *core) walkToLeaf(start int32) (hash uint64) {
	p, g := c.p, c.p.Graph()
	at := cursor{mark: p.Mark()}
	if start != noVertex {
		p.Individualize(start)
		p.Refine()
	}
	for !p.Discrete() {
		cell := at.standard(p)
		c.Nodes++
		p.Individualize(p.Order()[cell+c.random.Int32N(p.Size(cell))])
		p.Refine()
	}
	p.Charge(g.Volume())
	// In a dense graph some rows tell leaves apart as well as all do.
	const entriesPerVertex = 16
	for position := 0; position < g.Order(); position += 1 + len(g.To)/(entriesPerVertex*g.Order()) {
		v, row := p.Order()[position], uint64(position)
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			row += pairHash(p.Position(g.To[at]), g.KindAt(at))
		}
		hash += refine.Mix(row)
	}
	return hash
}
