package propagators

import "github.com/isoprop/isoprop/internal/refine"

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

// NextValue picks a value of u. Resuming where the last pick ended keeps trying
// all of a large cell near linear.
func (c *Cells) NextValue(u int32) int {
	members, e := c.target.Members(c.source.Cell(u)), c.existing(u)
	if c.preferred != nil && c.Contains(int(u), int(c.preferred[u])) {
		return int(c.preferred[u])
	}
	for ; ; c.rotation++ {
		if v := members[c.rotation%uint64(len(members))]; c.admits(e, v) {
			return int(v)
		}
	}
}
