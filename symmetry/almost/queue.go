package almost

import (
	"cmp"
	"math"

	"github.com/emirpasic/gods/trees/binaryheap"
)

// openNodes gives the node of least bound first, and among those the newest.
type openNodes struct {
	heap          *binaryheap.Heap
	bytes, pushed int
}

type openNode struct {
	node          *node
	bound, serial int
}

func newOpenNodes() *openNodes {
	return &openNodes{heap: binaryheap.NewWith(func(a, b any) int {
		first, second := a.(openNode), b.(openNode)
		return cmp.Or(first.bound-second.bound, second.serial-first.serial)
	})}
}

func (q *openNodes) size() int { return q.heap.Size() }

func (q *openNodes) push(n *node) {
	q.pushed++
	q.bytes += n.bytes()
	q.heap.Push(openNode{n, n.bound, q.pushed})
}

func (q *openNodes) pop() *node {
	top, _ := q.heap.Pop()
	n := top.(openNode).node
	q.bytes -= n.bytes()
	return n
}

func (q *openNodes) leastBound() int {
	if top, found := q.heap.Peek(); found {
		return top.(openNode).bound
	}
	return math.MaxInt
}
