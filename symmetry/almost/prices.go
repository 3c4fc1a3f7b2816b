package almost

import (
	"math/bits"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// An automorphism that sends i to j sends the neighbours that i keeps to those that j
// keeps, with equal degrees. The units of each edge are shared out beforehand, so that
// none is charged twice. An assignment that costs more than the budget's units is then
// impossible.
//
//   - A neighbour left unassigned pays for its edge to i or j.
//   - A neighbour whose degree is above its partner's pays its share of as many edges, the
//     cheapest first. It has all of an edge that leaves the two neighbourhoods, and half of
//     one within them.
//   - Between a loser, which is expected to lose edges, and another vertex next to just one
//     of i and j, the shares are three quarters and a quarter. Any choice of losers is sound.
//   - A vertex next to both is in two assignments, so each charges a quarter of any edge.
//     Left unassigned on one side, it leaves that quarter to the other.
//   - i and j, as each other's neighbours, pay half of their edge and nothing more. They are
//     assigned like any neighbour: j need not go back to i, as a rotation of a triangle shows.
const (
	unitsPerEdge = 8
	half         = unitsPerEdge / 2
	quarter      = unitsPerEdge / 4
	// impossible is above any budget, and small enough to add up.
	impossible = 1 << 20
)

// neighbor is one side of an assignment.
type neighbor struct {
	vertex, degree int16
	// drop is the cost of leaving it unassigned.
	drop int32
	// prices holds in byte k the cost of losing k edges. More than mostPriced cost no more.
	prices uint64
}

const (
	mostPriced = 7
	// ramp has k in byte k.
	ramp = 0x0706050403020100
)

// rampAfter prices each edge after the first few at one unit.
func rampAfter(few int) uint64 { return uint64(ramp) << (8 * uint(few)) }

// surplus is the cost of bringing its degree down by so much, if that is positive.
func (x *neighbor) surplus(by int16) int32 {
	return int32(uint8(x.prices >> (8 * uint(min(max(by, 0), mostPriced)) & 63)))
}

// costWith is the cost of assigning it to y, or of dropping both if that is less.
func (x *neighbor) costWith(y *neighbor, possible []uint64) int32 {
	barred := int32(^loadWord(possible, int32(y.vertex))&1) * 2 * impossible
	return min(x.drop+y.drop, barred+x.surplus(x.degree-y.degree)+y.surplus(y.degree-x.degree))
}

// setPrices shares out the edges of each vertex that is next to just one of i and j.
func (f *costFinder) setPrices(i, j int32) {
	n := f.n
	const workPerNeighbor = 10
	f.work += int64(workPerNeighbor * (len(f.sides[0]) - f.common))
	for _, side := range f.sides {
		for at := f.common; at < len(side); at++ {
			x := &side[at]
			u := int32(x.vertex)
			if u == i || u == j {
				continue
			}
			loses, fixed := hasBit(f.losers, u), n.fixed.row(u)
			var toLosers, toShared, toCharged int
			for word, set := range n.adjacent.row(u) {
				set &^= fixed[word]
				toLosers += bits.OnesCount64(set & f.losers[word])
				toShared += bits.OnesCount64(set & f.shared[word])
				toCharged += bits.OnesCount64(set & f.charged[word])
			}
			if loses {
				x.prices = half*ramp + quarter*rampAfter(toLosers+toShared) + quarter*rampAfter(toCharged)
			} else {
				x.prices = quarter*ramp + quarter*rampAfter(toLosers) + half*rampAfter(toCharged)
			}
			x.prices = f.discounted(x.prices, u)
		}
	}
}

// discounted makes the first edge free where a probe has paid for it.
func (f *costFinder) discounted(prices uint64, v int32) uint64 {
	if f.spared != nil && hasBit(f.spared, v) {
		return prices << 8
	}
	return prices
}

// markLosers adds the neighbours whose degree the last assignment lowers, and reports
// whether any is new.
func (f *costFinder) markLosers() (some bool) {
	for r, c := range f.solver.ColumnOf {
		if int(c) >= len(f.sides[1]) {
			continue
		}
		x, y := &f.sides[0][r], &f.sides[1][c]
		if x.degree < y.degree {
			x, y = y, x
		}
		if u := int32(x.vertex); x.degree > y.degree && !hasBit(f.shared, u) && !hasBit(f.losers, u) && int32(f.solver.Row(r)[c]) < x.drop+y.drop {
			bitset.Add(f.losers, u)
			some = true
		}
	}
	return some
}

// reprice returns the cost of the last assignment at the current prices.
func (f *costFinder) reprice() (cost int32) {
	for r, c := range f.solver.ColumnOf {
		if x := &f.sides[0][r]; int(c) < len(f.sides[1]) {
			cost += x.costWith(&f.sides[1][c], f.n.possible.row(int32(x.vertex)))
		} else {
			cost += x.drop
		}
	}
	return cost
}
