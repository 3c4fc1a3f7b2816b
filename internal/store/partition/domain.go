package partition

import (
	"math"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// exceptions holds how domains differ from whole cells. Only variables that
// were assigned, lost a value or are watched have an entry.
type exceptions struct {
	entries []*exception // by source vertex; nil until one is needed

	removals []removal
	removed  map[[2]int32]struct{}

	// tracked lists the entries that must hear when their cell splits.
	tracked []*exception
}

type exception struct {
	vertex  int32
	slot    int32 // place in tracked + 1
	watched bool

	pinned int // assigned value + 1
	newest int // index + 1 of the latest removal
	// excluded counts the removed values in the cell when it had cellSize
	// members. Cells only shrink along a branch, so the size dates the count.
	cellSize, excluded int
}

type removal struct{ vertex, value, previous int32 }

// Plain reports that every open variable has its whole cell and no watcher.
func (c *Cells) Plain() bool { return len(c.tracked) == 0 }

func (c *Cells) entry(u int32) *exception {
	if c.entries == nil {
		c.entries = make([]*exception, len(c.vars))
	}
	if c.entries[u] == nil {
		c.entries[u] = &exception{vertex: u}
	}
	return c.entries[u]
}

// existing returns the entry of a variable that is not alone in its cell, or nil.
func (c *Cells) existing(u int32) *exception {
	if c.entries == nil || c.source.Alone(u) {
		return nil
	}
	return c.entries[u]
}

func (c *Cells) admits(e *exception, value int32) bool {
	if e == nil {
		return true
	}
	if e.pinned != 0 {
		return int(value) == e.pinned-1
	}
	if e.newest == 0 {
		return true
	}
	_, removed := c.removed[[2]int32{e.vertex, value}]
	return !removed
}

// Size implements cp.Backing.
func (c *Cells) Size(i int) int {
	u := int32(i)
	if c.source.Alone(u) {
		return 1
	}
	size := int(c.source.Size(c.source.Cell(u)))
	if e := c.existing(u); e == nil {
		return size
	} else if e.pinned == 0 {
		return size - e.excluded
	}
	return 1
}

// Contains implements cp.Backing.
func (c *Cells) Contains(i, value int) bool {
	return uint(value) < uint(len(c.vars)) && c.source.Cell(int32(i)) == c.target.Cell(int32(value)) &&
		c.admits(c.existing(int32(i)), int32(value))
}

// Bounds implements cp.Backing.
func (c *Cells) Bounds(i int) (low, high int) {
	if c.checked != 0 {
		return c.image[i], c.image[i]
	}
	e := c.existing(int32(i))
	if e != nil && e.pinned != 0 {
		return e.pinned - 1, e.pinned - 1
	}
	low, high = math.MaxInt32, 0
	for _, v := range c.target.Members(c.source.Cell(int32(i))) {
		if value := int(v); (value < low || value > high) && c.admits(e, v) {
			low, high = min(low, value), max(high, value)
		}
	}
	return low, high
}

// AppendValues implements cp.Backing.
func (c *Cells) AppendValues(i int, dst []int) []int {
	e := c.existing(int32(i))
	if e != nil && e.pinned != 0 {
		return append(dst, e.pinned-1)
	}
	for _, v := range c.target.Members(c.source.Cell(int32(i))) {
		if c.admits(e, v) {
			dst = append(dst, int(v))
		}
	}
	return dst
}

// Assign implements cp.Backing.
func (c *Cells) Assign(i, value int) {
	c.m.SetInt(&c.entry(int32(i)).pinned, value+1)
	c.addPending(int32(i))
}

// Remove implements cp.Backing.
func (c *Cells) Remove(i, value int) {
	const stepsPerRemoval = 30
	c.m.Charge(stepsPerRemoval)
	e := c.entry(int32(i))
	c.track(e)
	if c.removed == nil {
		c.removed = map[[2]int32]struct{}{}
	}
	c.m.OnPop((*removalUndoer)(c), len(c.removals))
	c.removed[[2]int32{e.vertex, int32(value)}] = struct{}{}
	c.removals = append(c.removals, removal{vertex: e.vertex, value: int32(value), previous: int32(e.newest)})
	e.newest = len(c.removals)
	c.m.SetInt(&e.excluded, e.excluded+1)
	if e.cellSize-e.excluded == 1 {
		c.addPending(e.vertex)
	}
	c.scheduleObservers()
}

type removalUndoer Cells

func (c *removalUndoer) Undo(mark int) {
	last := c.removals[mark]
	c.entries[last.vertex].newest = int(last.previous)
	delete(c.removed, [2]int32{last.vertex, last.value})
	c.removals = c.removals[:mark]
}

// Watched implements cp.Backing.
func (c *Cells) Watched(i int) {
	if u := int32(i); !c.source.Alone(u) {
		e := c.entry(u)
		e.watched = true
		c.track(e)
	}
}

func (c *Cells) addPending(u int32) {
	c.m.OnPop((*pendingUndoer)(c), len(c.pending))
	c.pending = append(c.pending, u)
	c.m.Schedule(c.self)
}

type pendingUndoer Cells

func (c *pendingUndoer) Undo(mark int) { c.pending = c.pending[:mark] }

func (c *Cells) track(e *exception) {
	if e.slot == 0 {
		c.m.SetInt(&e.cellSize, int(c.source.Size(c.source.Cell(e.vertex))))
		c.toggleTracked(e)
	}
}

func (c *Cells) toggleTracked(e *exception) {
	c.m.OnPop((*trackingToggler)(c), int(e.vertex))
	(*trackingToggler)(c).Undo(int(e.vertex))
}

// trackingToggler adds an entry to tracked or drops it, which undoes itself.
type trackingToggler Cells

func (c *trackingToggler) Undo(vertex int) {
	e := c.entries[vertex]
	if e.slot == 0 {
		c.tracked = append(c.tracked, e)
		e.slot = int32(len(c.tracked))
		return
	}
	last := c.tracked[len(c.tracked)-1]
	c.tracked[e.slot-1], last.slot = last, e.slot
	c.tracked, e.slot = c.tracked[:len(c.tracked)-1], 0
}

// updateTracked brings the entries in the cells split since mark up to date. It
// walks those cells or the entries, whichever are fewer.
func (c *Cells) updateTracked(mark int) bool {
	splits, members := c.source.Splits()[mark:], 0
	for i := 0; i < len(splits) && members < len(c.tracked); i++ {
		members += int(c.source.Size(splits[i].Start) + c.source.Size(splits[i].Parent))
	}
	if members >= len(c.tracked) {
		for i := len(c.tracked) - 1; i >= 0; i-- {
			if !c.update(c.tracked[i]) {
				return false
			}
		}
		return true
	}
	for cell := range refine.ChangedCells(splits) {
		for _, u := range c.source.Members(cell) {
			if e := c.entries[u]; e != nil && e.slot != 0 && !c.update(e) {
				return false
			}
		}
	}
	return true
}

func (c *Cells) update(e *exception) bool {
	cell := c.source.Cell(e.vertex)
	size := int(c.source.Size(cell))
	if size == e.cellSize {
		return true
	}
	before, excluded := e.cellSize-e.excluded, c.countExcluded(e, cell)
	if excluded == size {
		return false
	}
	c.m.SetInt(&e.cellSize, size)
	c.m.SetInt(&e.excluded, excluded)
	if size == 1 {
		c.toggleTracked(e)
	} else if size-excluded == 1 && e.pinned == 0 && before > 1 {
		c.addPending(e.vertex)
	}
	if e.watched && size-excluded < before {
		c.m.Changed(c.vars[e.vertex])
	}
	return true
}

func (c *Cells) countExcluded(e *exception, cell int32) int {
	excluded := 0
	if members := c.target.Members(cell); len(members) < e.excluded {
		for _, v := range members {
			if _, removed := c.removed[[2]int32{e.vertex, v}]; removed {
				excluded++
			}
		}
		return excluded
	}
	for at := e.newest; at != 0 && e.excluded > 0; at = int(c.removals[at-1].previous) {
		if c.target.Cell(c.removals[at-1].value) == cell {
			excluded++
		}
	}
	return excluded
}

// HasRemoval reports whether an open vertex lacks some value of its cell.
func (c *Cells) HasRemoval(u int32) bool {
	return c.Size(int(u)) < int(c.source.Size(c.source.Cell(u)))
}

// ImageOf returns the image of a vertex that is alone in its cell.
func (c *Cells) ImageOf(u int32) int32 { return c.target.Order()[c.source.Position(u)] }
