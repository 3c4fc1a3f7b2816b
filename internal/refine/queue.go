package refine

// fifo holds the cells that have yet to serve as splitters.
type fifo struct {
	cells []int32
	head  int
}

func (q *fifo) empty() bool { return q.head == len(q.cells) }

func (q *fifo) pop() int32 {
	cell := q.cells[q.head]
	if q.head++; q.empty() {
		q.cells, q.head = q.cells[:0], 0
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
	switch {
	case p.Discrete():
		p.clearQueues()
		return 0, false
	case !p.singletons.empty():
		cell = p.singletons.pop()
	case !p.larger.empty():
		cell = p.larger.pop()
	default:
		return 0, false
	}
	p.cells[cell].queued = false
	return cell, true
}

func (p *Partition) clearQueues() {
	for _, q := range [...]*fifo{&p.singletons, &p.larger} {
		for _, cell := range q.cells[q.head:] {
			p.cells[cell].queued = false
		}
		q.cells, q.head = q.cells[:0], 0
	}
}
