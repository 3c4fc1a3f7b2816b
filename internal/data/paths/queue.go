package paths

import "github.com/isoprop/isoprop/internal/data/wide"

type entry struct {
	distance wide.Int
	vertex   int32
}

// queue is a binary heap, or a plain queue if its entries come in order.
type queue struct {
	entries []entry
	inOrder bool
	head    int
}

func (q *queue) isEmpty() bool { return q.head == len(q.entries) }

func (q *queue) push(e entry) {
	q.entries = append(q.entries, e)
	heap, at := q.entries, len(q.entries)-1
	for !q.inOrder && at > 0 && e.distance.Less(heap[(at-1)/2].distance) {
		heap[at] = heap[(at-1)/2]
		at = (at - 1) / 2
	}
	heap[at] = e
}

func (q *queue) pop() entry {
	if q.inOrder {
		q.head++
		return q.entries[q.head-1]
	}
	heap, size := q.entries, len(q.entries)-1
	first, last, at := heap[0], heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && heap[child+1].distance.Less(heap[child].distance) {
			child++
		}
		if !heap[child].distance.Less(last.distance) {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = last
	q.entries = heap[:size]
	return first
}
