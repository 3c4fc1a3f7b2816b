package almost

import (
	"math/bits"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// costFinder holds one worker's memory for pairCost.
type costFinder struct {
	n *node
	// sides[0] is the longer one; the other is padded with places that stand for deletion.
	sides  [2][]neighbor
	common int // both sides start with so many shared neighbours
	// charged holds both neighbourhoods, and shared their intersection.
	charged, shared, losers []uint64
	// hasty spares the second look at a pair.
	hasty bool
	// spared is nil, or holds the vertices that may lose one edge for nothing.
	spared []uint64

	solver assignment.Dense
	fill   func(r int, costs []int) // fillRow, bound once

	arena []step
	work  int64
}

// pairCost sets the pair's cost and witness, or returns false if the cost is above limit.
func (f *costFinder) pairCost(n *node, p *pair, limit int32) bool {
	i, j := int32(p.i), int32(p.j)
	if n.degree[i] < n.degree[j] {
		i, j = j, i
	}
	f.n, f.spared = n, n.spared
	if n.spares(i, j) {
		f.spared = nil // the limit has the edge instead
	}
	f.work += int64(n.degree[i]) + 8
	if !f.passesCount(i, j, limit) {
		return false
	}
	f.listNeighbors(i, j)
	f.setPrices(i, j)
	cost, ok := f.assign(limit)
	if !ok {
		return false
	}
	*p = pair{i: int16(i), j: int16(j), cost: cost, ceiling: cost + cost/2, witness: f.witness()}
	return f.hasty || f.reconsider(p, limit)
}

// reconsider takes the vertices that the assignment makes lose edges as the losers, and
// solves again if the new prices put that assignment over the limit.
func (f *costFinder) reconsider(p *pair, limit int32) bool {
	const rounds = 2
	for round := 0; round < rounds && p.ceiling > limit && f.markLosers(); round++ {
		f.setPrices(int32(p.i), int32(p.j))
		p.ceiling = f.reprice()
		if p.ceiling <= limit {
			return true
		}
		cost, ok := f.assign(limit)
		if !ok {
			return false
		}
		p.cost = max(p.cost, cost)
	}
	p.ceiling = min(p.ceiling, limit)
	return true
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
				lost[side], cost = lost[side]+1, cost+unitsPerEdge
				if cost > limit || n.fixed.has(own, u) {
					return false
				}
			}
		}
	}
	// Both keep equally many neighbours, so one side may have to drop more.
	more := lost[0] - lost[1] - gap
	return cost+half*max(more, -more) <= limit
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
	f.charged, f.shared, f.losers = f.charged[:0], f.shared[:0], f.losers[:0]
	f.common = 0
	for word, set := range rows[0] {
		f.charged, f.shared, f.losers = append(f.charged, set|rows[1][word]), append(f.shared, set&rows[1][word]), append(f.losers, 0)
		f.common += bits.OnesCount64(f.shared[word])
	}
	bitset.Remove(f.charged, i)
	bitset.Remove(f.charged, j)
	for side, ends := range [2][2]int32{{i, j}, {j, i}} {
		list := memory.Resized(f.sides[side], int(n.degree[ends[0]]))
		shared, own, fixed := 0, f.common, n.fixed.row(ends[0])
		for word, set := range rows[side] {
			for both := f.shared[word]; both != 0; both, shared = both&(both-1), shared+1 {
				list[shared] = n.neighborAt(word, both, fixed, unitsPerEdge-quarter)
				list[shared].prices = f.discounted(quarter*ramp, int32(list[shared].vertex))
			}
			for set &^= f.shared[word]; set != 0; set, own = set&(set-1), own+1 {
				list[own] = n.neighborAt(word, set, fixed, unitsPerEdge)
				if int32(list[own].vertex) == ends[1] && list[own].drop < impossible {
					list[own].drop = half
				}
			}
		}
		f.sides[side] = list
	}
}

// neighborAt describes the vertex at the lowest bit of a word.
func (n *node) neighborAt(word int, set uint64, fixed []uint64, drop int32) neighbor {
	u := word<<6 + bits.TrailingZeros64(set)
	if fixed[word]&set&-set != 0 {
		drop = impossible
	}
	return neighbor{vertex: int16(u), degree: n.degree[u], drop: drop}
}

func (f *costFinder) witness() []step {
	if len(f.arena) < 2*len(f.sides[0]) {
		const chunk = 4096
		f.arena = make([]step, max(chunk, 2*len(f.sides[0])))
	}
	steps := f.arena[:0]
	for r, c := range f.solver.ColumnOf {
		x := &f.sides[0][r]
		if int(c) >= len(f.sides[1]) {
			steps = append(steps, step{x.vertex, noVertex})
			continue
		}
		switch y := &f.sides[1][c]; {
		case x.vertex == y.vertex:
		case int32(f.solver.Row(r)[c]) == x.drop+y.drop:
			steps = append(steps, step{x.vertex, noVertex}, step{noVertex, y.vertex})
		default:
			steps = append(steps, step{x.vertex, y.vertex})
		}
	}
	f.arena = f.arena[len(steps):]
	return steps
}

// assign pairs the neighbours. The shared ones start with themselves, at no cost.
func (f *costFinder) assign(limit int32) (cost int32, ok bool) {
	if f.fill == nil {
		f.fill = f.fillRow
	}
	least := f.solver.SolveLazily(len(f.sides[0]), f.common, int(limit), f.fill)
	f.work += int64(f.solver.Steps)
	f.solver.Steps = 0
	return int32(least), least <= int(limit)
}

// fillRow writes the costs of sending a neighbour to each place.
func (f *costFinder) fillRow(r int, costs []int) {
	x := f.sides[0][r]
	possible := f.n.possible.row(int32(x.vertex))
	others := f.sides[1]
	paired := costs[:len(others)]
	for c := range others {
		paired[c] = int(x.costWith(&others[c], possible))
	}
	for c := len(others); c < len(costs); c++ {
		costs[c] = int(x.drop)
	}
}
