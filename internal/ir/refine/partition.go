// Package refine is the one colour-refinement engine of isoprop: an ordered
// partition of a graph's vertices that is split until it is equitable, and
// undone in time proportional to the splitting.
//
// Nothing that it does depends on how vertices are numbered, except their
// order inside a cell. So two isomorphic states go through the same steps, and
// the first step that differs proves them different. Canonical forms depend on
// the order of cells and on the step hashes: see docs/canonical-forms.md
// before changing either.
package refine

import (
	"iter"

	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// A cell is named by its first position in the order.
type vertexState struct {
	// cell is complemented for a singleton, which lets the inner loops pass
	// over those without touching another cache line.
	cell     int32
	position int32
	count    int32 // neighbours in the current splitter; zero between steps
}

type cellState struct {
	size   int32
	hits   int32 // members that the current splitter reached; zero between steps
	queued bool
}

// Split records that the cell at Start was cut off the cell at Parent.
type Split struct{ Start, Parent int32 }

// Partition is a reversible ordered partition.
type Partition struct {
	g      *structure.Graph
	order  []int32
	vertex []vertexState
	cells  []cellState
	splits []Split

	// Singletons go first: they are the cheapest splitters and the most telling.
	singletons, larger fifo

	hash uint64 // of the current step
	work int64
	workspace
}

// New returns the partition with one cell. Call Start next.
func New(g *structure.Graph) *Partition {
	n := g.Order()
	p := &Partition{
		g: g, order: memory.Make[int32](n), vertex: memory.Make[vertexState](n),
		cells: memory.Make[cellState](n), splits: memory.Make[Split](n)[:0],
	}
	// Growing these later would copy them; pages never used cost nothing.
	buffers := memory.Make[int32](3*n + 1)
	p.singletons.cells, p.sorted, p.reached = buffers[:0:n], buffers[n:n:2*n], buffers[2*n:]
	for v := range int32(n) {
		p.order[v], p.vertex[v].position = v, v
	}
	if n > 0 {
		p.setSize(0, int32(n))
	}
	return p
}

// Graph returns the graph being partitioned.
func (p *Partition) Graph() *structure.Graph { return p.g }

// Cell returns the cell of vertex v.
func (p *Partition) Cell(v int32) int32 {
	cell := p.vertex[v].cell
	return cell ^ cell>>31
}

// Alone reports whether v is the only member of its cell.
func (p *Partition) Alone(v int32) bool { return p.vertex[v].cell < 0 }

// Position returns the place of v in Order.
func (p *Partition) Position(v int32) int32 { return p.vertex[v].position }

// Size returns the number of members of a cell.
func (p *Partition) Size(cell int32) int32 { return p.cells[cell].size }

// Members returns a cell's vertices, in an order that any change may disturb.
func (p *Partition) Members(cell int32) []int32 { return p.order[cell : cell+p.cells[cell].size] }

// Order returns all vertices, cell after cell.
func (p *Partition) Order() []int32 { return p.order }

// Cells yields each cell in order.
func (p *Partition) Cells(yield func(cell int32) bool) {
	for cell := int32(0); int(cell) < len(p.order) && yield(cell); {
		cell += p.cells[cell].size
	}
}

// Discrete reports whether every cell is a singleton.
func (p *Partition) Discrete() bool { return len(p.splits)+1 >= len(p.order) }

// Splits returns every split so far, oldest first.
func (p *Partition) Splits() []Split { return p.splits }

// Mark names the current state for Undo. It is the number of splits.
func (p *Partition) Mark() int { return len(p.splits) }

// Work returns a count of the elementary steps taken so far. Unlike a clock it
// repeats exactly.
func (p *Partition) Work() int64 { return p.work }

// Charge adds work done outside to Work.
func (p *Partition) Charge(work int) { p.work += int64(work) }

// Undo merges the cells split since mark, and drops any pending refinement.
func (p *Partition) Undo(mark int) {
	p.clearQueues()
	for i := len(p.splits) - 1; i >= mark; i-- {
		split := p.splits[i]
		for _, v := range p.Members(split.Start) {
			p.vertex[v].cell = split.Parent
		}
		parent := &p.cells[split.Parent]
		if parent.size == 1 {
			p.vertex[p.order[split.Parent]].cell = split.Parent
		}
		parent.size += p.cells[split.Start].size
	}
	p.splits = p.splits[:mark]
}

// Individualize moves v, which must not be alone, to a new cell at the end of
// its own, and queues the refinement that follows.
func (p *Partition) Individualize(v int32) {
	cell := p.vertex[v].cell
	last := cell + p.cells[cell].size - 1
	p.moveTo(v, last)
	p.cutOff(cell, last, 1)
	p.setSize(cell, last-cell)
	p.enqueue(last)
}

// moveTo swaps v with the vertex at the position.
func (p *Partition) moveTo(v, position int32) {
	from, other := p.vertex[v].position, p.order[position]
	p.order[from], p.vertex[other].position = other, from
	p.order[position], p.vertex[v].position = v, position
}

// cutOff makes a new cell of size positions from start. The caller then
// shrinks the parent.
func (p *Partition) cutOff(parent, start, size int32) {
	p.splits = append(p.splits, Split{start, parent})
	p.cells[start] = cellState{size: size}
	if size == 1 {
		p.vertex[p.order[start]].cell = ^start
		return
	}
	for _, v := range p.order[start : start+size] {
		p.vertex[v].cell = start
	}
}

func (p *Partition) setSize(cell, size int32) {
	p.cells[cell].size = size
	if size == 1 {
		p.vertex[p.order[cell]].cell = ^cell
	}
}

// ChangedCells yields both cells of each split. A cell may come more than once.
func ChangedCells(splits []Split) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, split := range splits {
			if (i == 0 || split.Parent != splits[i-1].Parent) && !yield(split.Parent) || !yield(split.Start) {
				return
			}
		}
	}
}

// Clone returns an independent copy of an equitable partition.
func (p *Partition) Clone() *Partition {
	clone := New(p.g)
	copy(clone.order, p.order)
	copy(clone.vertex, p.vertex)
	copy(clone.cells, p.cells)
	clone.splits = append(clone.splits, p.splits...)
	return clone
}
