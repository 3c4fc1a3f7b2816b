// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// selector is a way to choose the cell to branch on.
type selector uint8

const (
	// largestNearby defines canonical forms, so it must not be retuned.
	largestNearby selector = iota
	dynamic
	smallestNearby
	// likelyCanonical is largestNearby with the vertex that the canonical search is likely
	// to keep, which spares it a new chain.
	likelyCanonical
)

// cursor is what a selector remembers along one path.
type cursor struct {
	mark int // of the partition before the last individualization
	// byJoins switches the canonical selector to mostJoined.
	byJoins bool
	// contiguous keeps a path that need not be canonical in one region.
	contiguous bool
	firstOpen  int32 // no cell before this position has two members
}

// selectorWindow bounds the cells looked at when none nearby is open, which
// keeps a long path near linear.
const selectorWindow = 2048

// candidates visits the open cells that the last refinement changed, which keeps
// the search within one part of the graph, or else the first open ones.
func (c *cursor) candidates(p *refine.Partition, visit func(cell int32)) {
	nearby := false
	for cell := range refine.ChangedCells(p.Splits()[c.mark:]) {
		if p.Size(cell) > 1 {
			nearby = true
			visit(cell)
		}
	}
	c.mark = p.Mark()
	if !nearby && !c.nearestCell(p, visit) {
		c.firstCells(p, visit)
	}
}

// nearestCell visits the open cell that is fewest edges from the last split, if the cursor
// wants that. A path that jumps about leaves gaps, in which wrong choices show only late.
func (c *cursor) nearestCell(p *refine.Partition, visit func(cell int32)) bool {
	if !c.contiguous || p.Mark() == 0 {
		return false
	}
	queue := []int32{p.Order()[p.Splits()[p.Mark()-1].Start]}
	seen := map[int32]bool{queue[0]: true}
	for ; len(queue) > 0 && len(seen) < selectorWindow; queue = queue[1:] {
		for _, w := range p.Graph().Neighbors(queue[0]) {
			if !p.Alone(w) {
				visit(p.Cell(w))
				return true
			} else if !seen[w] {
				seen[w], queue = true, append(queue, w)
			}
		}
	}
	return false
}

func (c *cursor) firstCells(p *refine.Partition, visit func(cell int32)) {
	for p.Size(c.firstOpen) == 1 {
		c.firstOpen++
	}
	for cell, left := c.firstOpen, selectorWindow; left > 0 && int(cell) < len(p.Order()); cell, left = cell+p.Size(cell), left-1 {
		if p.Size(cell) > 1 {
			visit(cell)
		}
	}
}

// extreme returns the first candidate of greatest size times sign.
func (c *cursor) extreme(p *refine.Partition, sign int32) int32 {
	best := int32(-1)
	c.candidates(p, func(cell int32) {
		if best < 0 || sign*p.Size(cell) > sign*p.Size(best) {
			best = cell
		}
	})
	return best
}

// standard is the selector of canonical forms.
func (c *cursor) standard(p *refine.Partition) int32 {
	if c.byJoins {
		return c.mostJoined(p)
	}
	return c.extreme(p, 1)
}

// mostJoined takes the first cell that is joined to most others in part, as bliss does.
func (c *cursor) mostJoined(p *refine.Partition) (best int32) {
	most := -1
	var around []int32
	c.firstCells(p, func(cell int32) {
		around = around[:0]
		for _, w := range p.Graph().Neighbors(p.Order()[cell]) {
			around = append(around, p.Cell(w))
		}
		slices.Sort(around)
		joins := 0
		for first, end := 0, 0; first < len(around); first = end {
			for end < len(around) && around[end] == around[first] {
				end++
			}
			if end-first < int(p.Size(around[first])) {
				joins++
			}
		}
		if joins > most {
			best, most = cell, joins
		}
	})
	return best
}

// maxTrials bounds the refinements that a selector spends on a level.
const maxTrials = 8

// dynamicCell is conauto's dynamic cell selector. It tries one vertex for each
// size and degree of cell, and takes the first that gives a subpartition, or
// else the one that gives most cells.
func (c *core) dynamicCell(at *cursor) int32 {
	p := c.p
	type shape struct{ size, degree int32 }
	var shapes []shape
	var trials []int32
	at.candidates(p, func(cell int32) {
		if s := (shape{p.Size(cell), p.Graph().Degree(p.Order()[cell])}); len(trials) < maxTrials && !slices.Contains(shapes, s) {
			shapes, trials = append(shapes, s), append(trials, cell)
		}
	})
	best, mostSplits, mark := trials[0], 0, p.Mark()
	for i := 0; i < len(trials) && len(trials) > 1; i++ {
		c.Nodes++
		p.Individualize(p.Order()[trials[i]])
		p.Refine()
		splits, isSubpartition := p.Mark()-mark, true
		c.eachSplitCell(mark, func(_ int32, fragments []int32) {
			isSubpartition = isSubpartition && openCells(p, fragments) <= 1
		})
		p.Undo(mark)
		if isSubpartition {
			return trials[i]
		}
		if splits > mostSplits {
			best, mostSplits = trials[i], splits
		}
	}
	return best
}

func openCells(p *refine.Partition, cells []int32) (open int32) {
	for _, cell := range cells {
		if p.Size(cell) > 1 {
			open++
		}
	}
	return open
}

// eachSplitCell visits each cell of the state at mark that has been split since,
// with the cells that it has become.
func (c *core) eachSplitCell(mark int, visit func(cell int32, fragments []int32)) {
	splits := c.p.Splits()[mark:]
	c.stamp++
	for _, split := range splits {
		c.stamps[split.Start] = c.stamp
	}
	for _, split := range splits {
		if c.stamps[split.Parent] == c.stamp || c.stamps[split.Parent] == -c.stamp {
			continue
		}
		c.stamps[split.Parent] = -c.stamp
		c.fragments = append(c.fragments[:0], split.Parent)
		for next := split.Parent + c.p.Size(split.Parent); int(next) < len(c.stamps) && c.stamps[next] == c.stamp; next += c.p.Size(next) {
			c.fragments = append(c.fragments, next)
		}
		visit(split.Parent, c.fragments)
	}
}
