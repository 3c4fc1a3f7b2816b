package almost

import (
	"math/bits"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/refine"
)

// An automorphism that sends i to j sends the neighbours that i keeps to those that j
// keeps, with equal degrees. pairCost finds the cheapest such assignment, in units of
// which a deleted edge has four to give: two at each end. It never charges a unit
// twice, so a cost above four times the budget refutes the pair.
//
//   - The ends at i and j pay 2 for each neighbour left unassigned.
//   - A vertex next to just one of i and j is in one assignment, which may charge both
//     units of each end at it: one end if it is unassigned, else as many as its degree
//     is above its partner's.
//   - A vertex next to both is in two assignments, so each charges half of that.
//   - i and j, as each other's neighbours, are charged nothing more. They are assigned
//     like any neighbour: j need not go back to i, as a rotation of a triangle shows.
//   - If a vertex next to just one must lose more edges than it has to other charged
//     vertices, the rest end where nothing is charged, and give all four units.
const (
	unitsPerEdge = 4
	unitsPerEnd  = 2
	// impossible is above any budget, and small enough to add up.
	impossible = 1 << 20
)

// neighbor is one side of an assignment.
type neighbor struct {
	vertex int32
	degree int32
	// weight is charged for each end, and crowded is how many edges lead to charged vertices.
	weight, crowded int32
	// drop is the cost of leaving it unassigned.
	drop int32
}

// surplus is the cost of bringing its degree down by so much; negative if it would rise.
func (x *neighbor) surplus(by int32) int32 { return by*x.weight + unitsPerEnd*max(by-x.crowded, 0) }

// costFinder holds one worker's memory for pairCost.
type costFinder struct {
	n *node
	// sides[0] is the longer one; the other is padded with places that stand for deletion.
	sides    [2][]neighbor
	common   int // both sides start with so many shared neighbours
	vertices []int32
	charged  []uint64

	matrix                  []int32
	ready                   []bool
	rowDual, columnDual     []int32
	columnOf, rowOf         []int32
	via                     []int32
	paths, lastLeg, settled []int64

	arena []step
	work  int64
}

// pairCost sets the pair's cost and witness, or returns false if the cost is above limit.
func (f *costFinder) pairCost(n *node, p *pair, limit int32) bool {
	i, j := int32(p.i), int32(p.j)
	if n.degree[i] < n.degree[j] {
		i, j = j, i
	}
	f.n = n
	f.work += int64(n.degree[i]) + 8
	if !f.passesCount(i, j, limit) {
		return false
	}
	f.listNeighbors(i, j)
	cost, ok := f.assign(limit)
	if ok {
		p.i, p.j, p.cost, p.witness = int16(i), int16(j), cost, f.witness()
	}
	return ok
}

// passesCount is the cheap bound: it counts the neighbours that have no possible partner
// at all. It includes fixed-degree elimination, since a fixed edge cannot be dropped.
func (f *costFinder) passesCount(i, j, limit int32) bool {
	n := f.n
	var lost [2]int32
	gap, cost := int32(n.degree[i]-n.degree[j]), int32(0)
	for side, ends := range [2][2]int32{{i, j}, {j, i}} {
		own, other := ends[0], n.adjacent.row(ends[1])
		for word, set := range n.adjacent.row(own) {
			for set &^= other[word]; set != 0; set &= set - 1 {
				u := int32(word<<6 + bits.TrailingZeros64(set))
				if u == ends[1] || intersects(n.possible.row(u), other) {
					continue
				}
				if lost[side], cost = lost[side]+1, cost+unitsPerEdge; cost > limit || n.fixed.has(own, u) {
					return false
				}
			}
		}
	}
	// Both keep equally many neighbours, so one side may have to drop more.
	more := lost[0] - lost[1] - gap
	return cost+unitsPerEnd*max(more, -more) <= limit
}

func intersects(shared, other []uint64) bool {
	for word := range other {
		if atomic.LoadUint64(&shared[word])&other[word] != 0 {
			return true
		}
	}
	return false
}

func (f *costFinder) listNeighbors(i, j int32) {
	n := f.n
	rows := [2][]uint64{n.adjacent.row(i), n.adjacent.row(j)}
	f.charged, f.vertices = f.charged[:0], f.vertices[:0]
	for word, set := range rows[0] {
		f.charged, f.vertices = append(f.charged, set|rows[1][word]), appendBits(f.vertices, word, set&rows[1][word])
	}
	f.charged[i>>6] &^= 1 << (i & 63)
	f.charged[j>>6] &^= 1 << (j & 63)
	f.common = len(f.vertices)
	for side, own := range [2]int32{i, j} {
		f.vertices = f.vertices[:f.common]
		for word, set := range rows[side] {
			f.vertices = appendBits(f.vertices, word, set&^rows[1-side][word])
		}
		list, fixed := f.sides[side][:0], n.fixed.row(own)
		for at, u := range f.vertices {
			x := neighbor{vertex: u, degree: int32(n.degree[u]), crowded: impossible}
			if at < f.common {
				x.weight = unitsPerEnd / 2
			} else if u != i && u != j {
				x.weight, x.crowded = unitsPerEnd, int32(refine.CountCommon(n.adjacent.row(u), f.charged))
			}
			if x.drop = unitsPerEnd + x.weight; hasBit(fixed, u) {
				x.drop = impossible
			}
			list = append(list, x)
		}
		f.sides[side] = list
	}
}

// row returns the costs of sending a neighbour to each place. A pair that is dearer
// than dropping both, or not possible, costs that.
func (f *costFinder) row(r int32) []int32 {
	size := len(f.sides[0])
	costs := f.matrix[int(r)*size:][:size]
	if f.ready[r] {
		return costs
	}
	f.ready[r] = true
	x := f.sides[0][r]
	possible := f.n.possible.row(x.vertex)
	others := f.sides[1]
	paired := costs[:len(others)]
	for c := range others {
		y := &others[c]
		barred := int32(^atomic.LoadUint64(&possible[y.vertex>>6])>>(y.vertex&63)&1) * 2 * impossible
		paired[c] = min(x.drop+y.drop, barred+max(x.surplus(x.degree-y.degree), y.surplus(y.degree-x.degree)))
	}
	for c := len(f.sides[1]); c < size; c++ {
		costs[c] = x.drop
	}
	return costs
}

func (f *costFinder) witness() []step {
	if len(f.arena) < 2*len(f.sides[0]) {
		const chunk = 4096
		f.arena = make([]step, max(chunk, 2*len(f.sides[0])))
	}
	steps := f.arena[:0]
	for r, c := range f.columnOf {
		x := &f.sides[0][r]
		if int(c) >= len(f.sides[1]) {
			steps = append(steps, step{int16(x.vertex), noVertex})
			continue
		}
		switch y := &f.sides[1][c]; {
		case x.vertex == y.vertex:
		case f.row(int32(r))[c] == x.drop+y.drop:
			steps = append(steps, step{int16(x.vertex), noVertex}, step{noVertex, int16(y.vertex)})
		default:
			steps = append(steps, step{int16(x.vertex), int16(y.vertex)})
		}
	}
	f.arena = f.arena[len(steps):]
	return steps
}
