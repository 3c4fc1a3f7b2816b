package partition

import (
	"iter"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// Changes tells an observer of Cells which cells to look at again.
type Changes struct {
	// How much of the splits and removals has been handed out. started is 0 until
	// all cells have been.
	started, splits, removals int

	batch  []int32
	listed []bool
}

// Next returns each cell that has split or lost a value since the last call, once.
func (w *Changes) Next(c *Cells) []int32 {
	if w.listed == nil {
		w.listed = make([]bool, len(c.vars))
	}
	w.batch = w.batch[:0]
	add := func(cell int32) bool {
		if !w.listed[cell] {
			w.listed[cell], w.batch = true, append(w.batch, cell)
		}
		return true
	}
	if w.started == 0 {
		c.m.SetInt(&w.started, 1)
		c.source.Cells(add)
	} else {
		refine.ChangedCells(c.source.Splits()[w.splits:])(add)
		for _, r := range c.removals[w.removals:] {
			add(c.source.Cell(r.vertex))
		}
	}
	c.m.SetInt(&w.splits, c.source.Mark())
	c.m.SetInt(&w.removals, len(c.removals))
	for _, cell := range w.batch {
		w.listed[cell] = false
	}
	return w.batch
}

// rewind makes the next call return all cells.
func (w *Changes) rewind(c *Cells) { c.m.SetInt(&w.started, 0) }

// NumRemovals counts the values that have been removed from single domains.
func (c *Cells) NumRemovals() int { return len(c.removals) }

// RemovedFrom yields the vertex of each removal after the first so many.
func (c *Cells) RemovedFrom(first int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, r := range c.removals[first:] {
			if !yield(r.vertex) {
				return
			}
		}
	}
}
