package nested

import (
	"encoding/binary"
	"math"

	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// problem is one assignment: of pieces, or of the members of a relaxed block. Those with equal
// costs form a class, and each class is one row or column.
type problem struct {
	*pricer
	// here and there are the pieces, or else nil and the nodes are given.
	here, there   []piece
	nodes         [2][]int32
	limit         wide.Int
	rows, columns classes
	solver        assignment.Solver
	index         index
	indexed       bool
	// isWhole says that the index holds whole pieces. probes then lists the vertices of a row, and otherwise its leader.
	isWhole bool
	probes  []int32
	// priced holds what is known of pairs of large pieces, which a longer list would price again.
	priced map[[2]int32]price
	// restricted says that some source vertex has lost values, which tells the targets apart.
	restricted bool
	selection  assignment.Selection
	text       []byte
}

// classes links the items of each class in a list.
type classes struct{ first, count, next []int32 }

func (c *classes) reset() { c.first, c.count, c.next = c.first[:0], c.count[:0], c.next[:0] }

// add puts the next item in a class, which may be the next new one.
func (c *classes) add(class int) {
	if class == len(c.first) {
		c.first, c.count = append(c.first, none), append(c.count, 0)
	}
	c.next = append(c.next, c.first[class])
	c.first[class] = int32(len(c.next) - 1)
	c.count[class]++
}

func (c *classes) take(class int32) int32 {
	item := c.first[class]
	c.first[class] = c.next[item]
	return item
}

// manyItems is the size from which classes and an index pay.
const manyItems = 32

func (q *problem) solvePieces(here, there []piece, limit wide.Int, traced bool) wide.Int {
	q.here, q.there, q.restricted = here, there, false
	if q.costs.HasSum() {
		q.frame(here, there) // rules alone cut a search short at once
	}
	q.classify(&q.rows, 0, here)
	q.classify(&q.columns, 1, there)
	return q.solve(limit, traced)
}

func (q *problem) solveMembers(here, there []int32, limit wide.Int, traced bool) wide.Int {
	q.here, q.there, q.nodes = nil, nil, [2][]int32{here, there}
	q.rows.reset()
	q.columns.reset()
	for i := range here {
		q.rows.add(i)
		q.columns.add(i)
	}
	return q.solve(limit, traced)
}

func (q *problem) solve(limit wide.Int, traced bool) wide.Int {
	q.limit, q.isWhole, q.priced = limit, false, nil
	q.indexed = len(q.columns.first) >= manyItems && len(q.rows.first) >= manyItems/4 && q.costs.Dimensions() > 0
	if q.indexed {
		q.buildIndex()
	}
	cost := q.solver.Solve(q.rows.count, q.columns.count, q)
	if !below(cost, limit) {
		return wide.Infinite()
	}
	if traced {
		q.traceAll()
	}
	return cost
}

func (q *problem) traceAll() {
	for column := range int32(len(q.columns.first)) {
		for _, flow := range q.solver.Flows(column) {
			for range flow.Amount {
				i, j := q.rows.take(flow.Row), q.columns.take(column)
				if q.here == nil {
					q.traceNode(q.nodes[0][i], q.nodes[1][j])
				} else {
					q.trace(&q.here[i], &q.there[j])
				}
			}
		}
	}
}

func (q *problem) classify(c *classes, which int, pieces []piece) {
	c.reset()
	if len(pieces) < manyItems || which == 1 && q.restricted {
		for i := range pieces {
			c.add(i)
		}
		return
	}
	known := map[string]int{}
	for i := range pieces {
		q.text = q.describe(q.text[:0], which, &pieces[i])
		class, found := known[string(q.text)]
		if !found {
			class = len(known)
			known[string(q.text)] = class
		}
		c.add(class)
	}
}

// describe appends all that the cost of a piece depends on.
func (q *problem) describe(dst []byte, which int, p *piece) []byte {
	l := [2]*layout{&q.source, &q.target}[which]
	number := func(x int32) { dst = binary.AppendVarint(dst, int64(x)) }
	for _, i := range l.membersOf(p) {
		n := &l.nodes[i]
		q.steps++
		if which == 0 && q.cells.HasRemoval(n.vertex) {
			q.restricted = true
			number(-1 - n.vertex)
		}
		number(l.cells.Cell(n.vertex))
		dst = q.costs.AppendVertexClass(dst, which, n.vertex)
		number(n.endAnchor - n.firstAnchor)
		for _, w := range l.anchorsOf(i) {
			number(w)
			dst = q.costs.AppendPairClass(dst, which, n.vertex, w)
		}
		for _, next := range l.linksOf(i) {
			switch other := &l.nodes[next.to]; {
			case next.to == p.parent:
				number(none)
			case other.piece == n.piece:
				number(other.place)
			default:
				continue
			}
			number(next.kind)
			dst = q.costs.AppendPairClass(dst, which, n.vertex, l.nodes[next.to].vertex)
		}
		number(math.MinInt32) // ends the links
		number(n.endChild - n.firstChild)
		for child := n.firstChild; child < n.endChild; child++ {
			number(l.pieces[child].end - l.pieces[child].first)
			dst = q.describe(dst, which, &l.pieces[child])
		}
	}
	return dst
}
