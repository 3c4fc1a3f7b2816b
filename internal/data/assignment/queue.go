package assignment

import "github.com/isoprop/isoprop/internal/data/wide"

// event is something that a search for a path meets at a distance.
type event struct {
	distance wide.Int
	index    int32
	kind     eventKind
}

// eventKind breaks ties: what ends the search goes first, and what is dearest last.
type eventKind uint8

const (
	freeColumn eventKind = iota
	fullColumn
	longerList
)

func (e *event) before(other *event) bool {
	return e.distance.Less(other.distance) || e.distance == other.distance && e.kind < other.kind
}

// queue is a binary heap.
type queue []event

func (q *queue) push(e event) {
	*q = append(*q, e)
	heap, at := *q, len(*q)-1
	for at > 0 && e.before(&heap[(at-1)/2]) {
		heap[at] = heap[(at-1)/2]
		at = (at - 1) / 2
	}
	heap[at] = e
}

func (q *queue) pop() event {
	heap := *q
	first, last, size := heap[0], heap[len(heap)-1], len(heap)-1
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&last) {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = last
	*q = heap[:size]
	return first
}
