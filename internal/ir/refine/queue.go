package refine

// fifo holds the cells that have yet to serve as splitters.
type fifo struct {
	cells   []int32
	head    int
	fetched int // cells before this have been prefetched
}

func (q *fifo) empty() bool { return q.head == len(q.cells) }

func (q *fifo) pop() int32 {
	cell := q.cells[q.head]
	q.head++
	if q.empty() {
		*q = fifo{cells: q.cells[:0]}
	}
	return cell
}

func (p *Partition) enqueue(cell int32) {
	state := &p.cells[cell]
	state.queued = true
	if state.size == 1 {
		p.singletons.cells = append(p.singletons.cells, cell)
	} else {
		p.larger.cells = append(p.larger.cells, cell)
	}
}

// nextSplitter returns false once the partition is equitable. A discrete
// partition is, whatever is still queued.
func (p *Partition) nextSplitter() (cell int32, ok bool) {
	q := &p.singletons
	if q.empty() {
		q = &p.larger
	}
	if q.empty() || p.Discrete() {
		p.clearQueues()
		return 0, false
	}
	if len(p.order) >= prefetchOrder && q.head >= q.fetched {
		p.prefetchQueue(q)
	}
	cell = q.pop()
	p.cells[cell].queued = false
	return cell, true
}

func (p *Partition) clearQueues() {
	for _, q := range [...]*fifo{&p.singletons, &p.larger} {
		for _, cell := range q.cells[q.head:] {
			p.cells[cell].queued = false
		}
		*q = fifo{cells: q.cells[:0]}
	}
}
