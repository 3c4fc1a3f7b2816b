package nested

import (
	"math"

	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// price is a cost, or else only a number that the cost is not below.
type price struct {
	cost    wide.Int
	isBound bool
}

// leader returns the node that stands for a row in the index.
func (q *problem) leader(row int32) *node {
	item := q.rows.first[row]
	if q.here == nil {
		return &q.source.nodes[q.nodes[0][item]]
	}
	return &q.source.nodes[q.source.members[q.here[item].first]]
}

// buildIndex enters each column under every vertex that a row's leader could go to.
func (q *problem) buildIndex() {
	q.isWhole = q.indexWholePieces()
	if q.isWhole {
		q.priced = map[[2]int32]price{}
		return
	}
	kind := q.leader(0).kind
	for row := range int32(len(q.rows.first)) {
		q.indexed = q.indexed && q.leader(row).kind == kind
	}
	q.index.reset(q.costs.Dimensions(), len(q.columns.first))
	for column, item := range q.columns.first {
		var candidates []int32
		if q.here == nil {
			candidates = q.nodes[1][item : item+1]
		} else {
			candidates = q.target.membersOf(&q.there[item])
		}
		for _, j := range candidates {
			if n := &q.target.nodes[j]; n.kind == kind {
				q.index.add(int32(column), q.costs, n.vertex)
			}
		}
	}
	q.index.build(pointsPerLeaf)
	q.steps += int64(4 * len(q.index.points))
}

// indexWholePieces gives each column one box, if that holds few others. All vertices of a row then add to a bound.
func (q *problem) indexWholePieces() (isDone bool) {
	const leastVertices, mostOverlaps = 3, 16
	if q.here == nil || !q.costs.HasSum() || len(q.source.appendVertices(q.probes[:0], q.here[:1])) < leastVertices {
		return false
	}
	q.index.reset(q.costs.Dimensions(), len(q.columns.first))
	for column, item := range q.columns.first {
		q.probes = q.target.appendVertices(q.probes[:0], q.there[item:item+1])
		q.index.add(int32(column), q.costs, q.probes...)
		q.steps += int64(len(q.probes))
	}
	q.index.build(1)
	return q.index.overlaps() <= mostOverlaps
}

// Cheapest implements assignment.Rows.
func (q *problem) Cheapest(row int32, count int, dst []assignment.Entry) ([]assignment.Entry, wide.Int) {
	if q.isWhole {
		count = int(math.Sqrt(float64(count))) // each entry is dear
	}
	q.selection = assignment.Selection{Entries: dst, Count: count}
	columns := int32(len(q.columns.first))
	if int32(count) >= columns {
		q.selection.Count = int(columns) + 1 // so that the floor says that there are no more
	}
	if q.isWhole || q.indexed && int32(count) < columns/2 {
		q.searchIndex(row)
		return q.selection.Entries, q.selection.Floor()
	}
	// Rows start at different columns, so that ties do not give them all the same list.
	for i := int32(0); i < columns && !q.selection.Floor().IsZero(); i++ {
		q.offer(row, (row+i)%columns)
	}
	return q.selection.Entries, q.selection.Floor()
}

func (q *problem) offer(row, column int32) {
	i, j := q.rows.first[row], q.columns.first[column]
	limit := wide.Min(q.limit, q.selection.Floor())
	if q.here == nil {
		q.selection.Offer(column, q.looseMember(q.nodes[0][i], q.nodes[1][j], limit))
		return
	}
	known, isKnown := q.priced[[2]int32{i, j}]
	if !isKnown || known.isBound && known.cost.Less(limit) {
		known = price{cost: q.price(&q.here[i], &q.there[j], limit)}
		if !below(known.cost, limit) {
			known = price{limit, true}
		}
		if q.priced != nil && len(q.priced) < maxPriced {
			q.priced[[2]int32{i, j}] = known
		}
	}
	if !known.isBound {
		q.selection.Offer(column, known.cost)
	}
}

// maxPriced keeps the known prices within some dozens of megabytes.
const maxPriced = 1 << 19

func (q *problem) searchIndex(row int32) {
	q.index.query++
	q.probes = append(q.probes[:0], q.leader(row).vertex)
	if item := q.rows.first[row]; q.isWhole {
		q.probes = q.source.appendVertices(q.probes[:0], q.here[item:item+1])
	}
	q.searchBox(row, 1, 0, len(q.index.points))
}

// leastIn bounds the cost of the row at hand for every column in a box, but goes no further than the limit.
func (q *problem) leastIn(box int, limit wide.Int) (least wide.Int) {
	for i := 0; i < len(q.probes) && below(least, limit); i++ {
		q.steps += 2
		least = least.Add(q.costs.LeastIn(q.probes[i], q.index.box(box)))
	}
	return least
}

// searchBox visits the nearer half first. Where the bounds tie, the row's number decides.
func (q *problem) searchBox(row int32, box, first, end int) {
	x := &q.index
	if end-first <= x.perLeaf {
		for _, point := range x.points[first:end] {
			if x.offeredIn[point.column] != x.query {
				x.offeredIn[point.column] = x.query
				q.offer(row, point.column)
			}
		}
		return
	}
	if !q.Spend(1) {
		return
	}
	cuts := [3]int{first, (first + end) / 2, end}
	limit := wide.Min(q.limit, q.selection.Floor())
	least := [2]wide.Int{q.leastIn(2*box, limit), q.leastIn(2*box+1, limit)}
	near := int(mix(uint64(row)<<32|uint64(box)) >> 63)
	if least[1-near].Less(least[near]) {
		near = 1 - near
	}
	for _, side := range [2]int{near, 1 - near} {
		if below(least[side], wide.Min(q.limit, q.selection.Floor())) {
			q.searchBox(row, 2*box+side, cuts[side], cuts[side+1])
		}
	}
}
