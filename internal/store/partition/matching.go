package partition

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/ir/refine"
)

// CellMatching enforces the store's vertex relations, and all-different within
// each cell. The pairs that lie in some perfect matching of a cell fall into
// strongly connected components, and the cell is split into those, so that
// refinement spreads what a side constraint has removed.
//
// It tests all pairs only in small cells. In large ones a pair is tested when it
// is tried, until the search has cost as much as testing them all.
type CellMatching struct {
	Implied
	cells   *Cells
	self    cp.Handle
	changes Changes

	// allowance is the number of pairs beyond small cells that the next run may test.
	allowance int64
	skipped   bool
	// filtered has a bit for each vertex whose domain the relations hold on.
	filtered []uint64

	graph            matching.Graph
	sources, targets []int32
	targetKeys       []int32
}

const (
	// smallCell is the largest cell that is always tested in full, and whose
	// removals are stored.
	smallCell = 64
	// maxMatchedCell keeps the lists of a large cell within 256 MB.
	maxMatchedCell = 8192
	// stepsPerTest is what testing a relation costs, in the kernel's steps.
	stepsPerTest = 8
)

// NewCellMatching makes the propagator.
func NewCellMatching(cells *Cells) *CellMatching {
	return &CellMatching{cells: cells, allowance: int64(cells.source.Graph().Volume()), filtered: make([]uint64, len(cells.vars)/64+1)}
}

// Attach implements cp.Propagator.
func (p *CellMatching) Attach(_ *cp.Model, self cp.Handle) {
	p.self = self
	p.cells.Observe(self)
}

// Relate allows only the pairs that the function accepts.
func (p *CellMatching) Relate(allows func(u, v int) bool) {
	p.cells.relations = append(p.cells.relations, allows)
	clear(p.filtered)
	p.rerun()
}

// Widen lets the next run spend on large cells what the search has cost so far.
func (p *CellMatching) Widen() {
	if p.skipped {
		p.Allow(p.cells.Effort())
	}
}

// Allow lets the next run test so many pairs in large cells.
func (p *CellMatching) Allow(pairs int64) {
	p.allowance = max(p.allowance, pairs)
	p.skipped = false
	p.rerun()
}

func (p *CellMatching) rerun() {
	p.changes.rewind(p.cells)
	p.cells.m.Schedule(p.self)
}

// Propagate implements cp.Propagator.
func (p *CellMatching) Propagate(*cp.Model) cp.Status {
	c := p.cells
	defer func() { p.allowance = 0 }()
	for _, cell := range p.changes.Next(c) {
		size := int64(c.source.Size(cell))
		switch {
		case size == 1:
			continue // the relation's own total checks what is fixed
		case size > smallCell && (size*size > p.allowance || size > maxMatchedCell):
			p.skipped = true
			continue
		case size > smallCell:
			p.allowance -= size * size
		}
		if p.restricted(cell) && !p.filter(cell) {
			return cp.Failed
		}
	}
	return cp.Pruned
}

func (p *CellMatching) isFiltered(u int32) bool {
	return len(p.cells.relations) == 0 || bitset.Has(p.filtered, u)
}

// restricted reports whether matching could prune: that takes two variables with
// less than their whole cell.
func (p *CellMatching) restricted(cell int32) bool {
	short := 0
	for _, u := range p.cells.source.Members(cell) {
		if !p.isFiltered(u) {
			return true
		}
		if p.cells.Size(int(u)) < int(p.cells.source.Size(cell)) {
			short++
		}
	}
	return short > 1
}

func (p *CellMatching) filter(cell int32) bool {
	c, g := p.cells, &p.graph
	p.sources, p.targets = append(p.sources[:0], c.source.Members(cell)...), append(p.targets[:0], c.target.Members(cell)...)
	g.Reset()
	for _, u := range p.sources {
		e, filtered := c.existing(u), p.isFiltered(u)
		for j, v := range p.targets {
			if c.admits(e, v) && (filtered || c.related(u, v)) {
				g.Values = append(g.Values, int32(j))
			}
		}
		g.EndVariable(matching.Unmatched)
	}
	c.m.Charge(stepsPerTest * len(p.sources) * len(p.targets))
	c.source.Charge(len(p.sources) * len(p.targets))
	if !g.Match(len(p.targets)) {
		return false
	}
	for i, u := range p.sources {
		c.prefer(u, p.targets[g.ValueOf[i]])
	}
	g.Classify()
	p.targetKeys = p.targetKeys[:0]
	whole := true
	for _, owner := range g.Owner {
		p.targetKeys, whole = append(p.targetKeys, g.Component[owner]), whole && g.Component[owner] == g.Component[0]
	}
	if !whole {
		return c.Split(func(source, target *refine.Partition) bool {
			return source.SplitCell(cell, g.Component) == target.SplitCell(cell, p.targetKeys)
		})
	}
	return len(p.sources) > smallCell || p.storeRemovals()
}

func (p *CellMatching) storeRemovals() bool {
	c := p.cells
	for i, u := range p.sources {
		if p.isFiltered(u) {
			continue
		}
		c.m.SetWord(bitset.With(p.filtered, u))
		kept := p.graph.ValuesOf(int32(i))
		for j, v := range p.targets {
			if len(kept) > 0 && int(kept[0]) == j {
				kept = kept[1:]
			} else if !c.m.Remove(c.vars[u], int(v)) {
				return false
			}
		}
	}
	return true
}
