package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// pathVertex picks the vertex of a cell that a first path takes.
func (c *core) pathVertex(choice selector, cell int32, at cursor) int32 {
	p := c.p
	switch {
	case choice == dynamic || choice == smallestNearby:
		return p.Order()[cell+c.random.Int32N(p.Size(cell))]
	case choice == likelyCanonical && p.Size(cell) <= maxTrials:
		return c.guess(cell, at)
	}
	return p.Order()[cell+p.Size(cell)-1]
}

// guess returns the vertex that the canonical search is likely to keep. Each wrong guess costs a new
// chain, so after one it settles ties by the level below.
func (c *core) guess(cell int32, at cursor) int32 {
	p := c.p
	if p.Size(cell) == 2 && c.misguesses == 0 {
		return p.Order()[cell+1]
	}
	tied := c.leastChildren(cell, &refine.Contest{})
	if len(tied) == 1 || c.misguesses == 0 {
		return tied[0]
	}
	var below refine.Contest
	best, mark := tied[0], p.Mark()
	for _, v := range tied {
		p.Individualize(v)
		p.Refine()
		if next := at; !p.Discrete() {
			if cell := next.standard(p); p.Size(cell) <= maxTrials && len(c.leastChildren(cell, &below)) > 0 {
				best = v
			}
		}
		p.Undo(mark)
	}
	return best
}

// leastChildren returns the members of a cell whose trace is as small as any in the contest.
func (c *core) leastChildren(cell int32, contest *refine.Contest) (least []int32) {
	mark := c.p.Mark()
	for _, v := range slices.Clone(c.p.Members(cell)) {
		c.p.Individualize(v)
		verdict := contest.Enter(c.p)
		c.p.Undo(mark)
		if verdict < 0 {
			least = least[:0]
		}
		if verdict <= 0 {
			least = append(least, v)
		}
	}
	return least
}
