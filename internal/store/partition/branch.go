package partition

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// NextVertex picks a source vertex to branch on, in amortized constant time. It
// returns false if all are fixed.
func (c *Cells) NextVertex() (int32, bool) {
	if c.source.Discrete() {
		return 0, false
	}
	// The same vertex as last time has its trace ready.
	if c.depth < len(c.stages) && c.stages[c.depth].vertex != noVertex {
		return c.stages[c.depth].vertex, true
	}
	// Staying among the cells just split keeps a failure close to its cause, and
	// a large cell tends to split many others.
	best, bestSize := int32(0), int32(1)
	if c.depth > 0 {
		for cell := range refine.ChangedCells(c.source.Splits()[c.stages[c.depth-1].mark:]) {
			if size := c.source.Size(cell); size > bestSize {
				best, bestSize = cell, size
			}
		}
	}
	if bestSize == 1 {
		for best = int32(c.firstOpen); c.source.Size(best) == 1; {
			best++
		}
		c.m.SetInt(&c.firstOpen, int(best))
	}
	return c.source.Order()[best+c.source.Size(best)-1], true
}

// MostConstrained picks, among some of the vertices that side constraints watch or
// have pruned, the one with the fewest values for its conflicts. It returns false
// if they tell it nothing.
func (c *Cells) MostConstrained() (best int32, found bool) {
	const window = 256
	lowest := math.Inf(1)
	c.m.Charge(4 * min(window, len(c.tracked)))
	for _, e := range c.tracked[max(0, len(c.tracked)-window):] {
		conflicts := c.m.Conflicts(c.vars[e.vertex])
		if score := float64(e.cellSize-e.excluded) / float64(1+conflicts); conflicts+e.excluded > 0 && score < lowest {
			best, lowest, found = e.vertex, score, true
		}
	}
	return best, found
}

func (c *Cells) related(u, v int32) bool {
	for _, allows := range c.relations {
		if !allows(int(u), int(v)) {
			return false
		}
	}
	return true
}

// neighborsRelated looks one step ahead, which is far cheaper than the refinement
// that a wrong pair would start.
func (c *Cells) neighborsRelated(u, v int32) bool {
	const maxDegree = 16
	here, there := c.source.Graph().Neighbors(u), c.target.Graph().Neighbors(v)
	return len(c.relations) == 0 || len(here) > maxDegree || !slices.ContainsFunc(here, func(x int32) bool {
		return !slices.ContainsFunc(there, func(y int32) bool { return c.related(x, y) })
	})
}

func (c *Cells) prefer(u, v int32) {
	if c.preferred == nil {
		c.preferred = make([]int32, len(c.vars))
	}
	c.preferred[u] = v
}

// NextValue picks a value of u that the relations allow, or fails the model if
// there is none. Resuming where the last pick ended keeps trying all of a large
// cell near linear.
func (c *Cells) NextValue(u int32) int {
	if c.preferred != nil && c.Contains(int(u), int(c.preferred[u])) && c.related(u, c.preferred[u]) {
		return int(c.preferred[u])
	}
	members, e := c.target.Members(c.source.Cell(u)), c.existing(u)
	for range members {
		if v := members[c.rotation%uint64(len(members))]; c.admits(e, v) && c.related(u, v) && c.neighborsRelated(u, v) {
			return int(v)
		}
		c.rotation++
		c.source.Charge(1)
		c.m.Charge(stepsPerTest)
	}
	c.m.Fail()
	return int(members[0])
}

// KeepsEdges reports whether the edges at a vertex that is alone in its cell, and
// whose neighbours all are, match those at its image.
func (c *Cells) KeepsEdges(u int32) bool {
	ends := func(p *refine.Partition, dst []uint64) []uint64 {
		g, v := p.Graph(), p.Order()[c.source.Position(u)]
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			dst = append(dst, uint64(p.Position(g.To[at]))<<32|uint64(g.KindAt(at)))
		}
		slices.Sort(dst)
		return append(dst, uint64(g.ColorOf(v)))
	}
	c.ends[0], c.ends[1] = ends(c.source, c.ends[0][:0]), ends(c.target, c.ends[1][:0])
	return slices.Equal(c.ends[0], c.ends[1])
}
