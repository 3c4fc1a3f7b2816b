package place

import (
	"math"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/bitset"
)

// heated is a whole map that moves. It pays for the leading sum, for each broken rule, and for passing the other limits.
type heated struct {
	*walk
	values, owners []int32
	// kept holds the domains, and choices lists them.
	kept    []bitset.Set
	choices [][]int32
	// totals and changes are by sum, and prices is what a unit of each costs.
	totals, changes []int
	prices          []float64
	// climbs counts the moves that have made it worse.
	broken, climbs int
	state          uint64
}

func (h *heated) next() uint64 {
	h.state += 0xa0761d6478bd642f
	high, low := bits.Mul64(h.state, h.state^0xe7037ed1a0b428db)
	return high ^ low
}

// scatter starts from a random map that keeps the domains.
func (w *walk) scatter() *heated {
	h := &heated{walk: w, owners: slices.Repeat([]int32{-1}, w.Values), changes: make([]int, len(w.sums)), state: w.random.Uint64()}
	columns := w.Values + w.items*asInt(w.Partial || !w.OneToOne)
	solver := assignment.Dense{Costs: slices.Repeat([]int{assignment.Forbidden}, w.items*columns)}
	for u, domain := range w.domains {
		var own []int32
		h.kept = append(h.kept, w.keptOf(u, domain))
		for v := range h.kept[u].Members {
			own = append(own, int32(v))
			solver.Costs[u*columns+v] = w.random.IntN(1000)
		}
		h.choices = append(h.choices, own)
		if len(own) > 0 && bitset.Has(w.shared, own[len(own)-1]) {
			solver.Costs[u*columns+w.Values+u] = 1000
		}
	}
	if columns < w.items || solver.SolveRectangle(w.items, assignment.Forbidden/4, false) > assignment.Forbidden/4 {
		return nil
	}
	w.Steps += int64(solver.Steps + 8*len(solver.Costs))
	for u, v := range solver.ColumnOf {
		if int(v) >= w.Values {
			v = h.choices[u][len(h.choices[u])-1]
		}
		h.values = append(h.values, v)
		h.own(int32(u), v)
	}
	for _, own := range w.sums {
		h.totals = append(h.totals, own.valueOf(h.values))
	}
	h.broken = w.violations(h.values) / 2
	return h
}

// keptOf returns what the falling rules leave of a domain.
func (w *walk) keptOf(u int, domain bitset.Set) bitset.Set {
	domain = slices.Clone(domain)
	for _, t := range w.rules.falling {
		if int(t.U) == u {
			w.filter(t, domain)
		}
	}
	return domain
}

func (h *heated) own(u, v int32) {
	if !bitset.Has(h.shared, v) {
		h.owners[v] = u
	}
}

// move gives an item another value, and the item that has it, unless that is -1, the old one.
type move struct{ item, other, from, to int32 }

// draw often goes beside the value of a partner, where a large target has its few good ones.
func (h *heated) draw() (m move, ok bool) {
	const beside = 8
	random := h.next()
	m.item = int32(random & 0xffff * uint64(h.items) >> 16)
	m.to = h.choices[m.item][random>>16&0xffff*uint64(len(h.choices[m.item]))>>16]
	if h.Values > 4*beside && len(h.sums) > 0 && len(h.sums[0].arcs[m.item]) > 0 && random>>62 != 0 {
		arcs := h.sums[0].arcs[m.item]
		a := &arcs[random>>32&0xffff*uint64(len(arcs))>>16]
		if near := h.nearestTo(a.transposed, int(h.values[a.other])); len(arcs) <= 2*beside && len(near) >= beside {
			m.to = near[random>>48%beside]
		}
	}
	m.from, m.other = h.values[m.item], h.owners[m.to]
	return m, m.to != m.from && bitset.Has(h.kept[m.item], m.to) && (m.other < 0 || bitset.Has(h.kept[m.other], m.from))
}

// changeOf returns what moving one item adds to a sum.
func (h *heated) changeOf(own *sum, u, from, to int32) int {
	change, values := 0, h.values
	for i := range own.bundles[u] {
		b := &own.bundles[u][i]
		after, weights := b.row(int(to)), b.weights[:len(b.others)]
		before := b.row(int(from))[:len(after)]
		for k, other := range b.others {
			at := values[other]
			change += weights[k] * (after[at] - before[at])
		}
	}
	h.Steps += int64(4 + len(own.arcs[u]))
	return 2*change + own.rows[u][to] - own.rows[u][from]
}

func (h *heated) breaksOf(u, from, to int32) (change int) {
	for i := range h.rules.ties[u] {
		t := &h.rules.ties[u][i]
		at := h.values[t.other]
		change += asInt(bitset.Has(h.allowedBy(t, int(from)), at)) - asInt(bitset.Has(h.allowedBy(t, int(to)), at))
	}
	h.Steps += int64(3 * len(h.rules.ties[u]))
	return change
}

// price moves one item after the other, which counts their own terms rightly, and then puts the first back.
func (h *heated) price(m move) (rise float64, breaks int) {
	for i, own := range h.sums {
		h.changes[i] = h.changeOf(own, m.item, m.from, m.to)
	}
	breaks = h.breaksOf(m.item, m.from, m.to)
	if m.other >= 0 {
		h.values[m.item] = m.to
		for i, own := range h.sums {
			h.changes[i] += h.changeOf(own, m.other, m.to, m.from)
		}
		breaks += h.breaksOf(m.other, m.to, m.from)
		h.values[m.item] = m.from
	}
	for i, change := range h.changes {
		if over := h.totals[i] - h.sums[i].limit; i > 0 {
			change = max(over+change, 0) - max(over, 0)
		}
		rise += h.prices[i] * float64(change)
	}
	return rise + breakPrice*float64(breaks), breaks
}

// breakPrice is that of a broken rule, and of passing a limit, in typical changes.
const breakPrice = 1.5

func (h *heated) apply(m move, breaks int) {
	h.values[m.item], h.owners[m.from] = m.to, -1
	if m.other >= 0 {
		h.values[m.other] = m.from
		h.own(m.other, m.from)
	}
	h.own(m.item, m.to)
	for i, change := range h.changes {
		h.totals[i] += change
	}
	h.broken += breaks
}

// setPrices measures each sum by the median size of its changes, which one huge entry does not move.
func (h *heated) setPrices() {
	const sample = 100
	sizes := make([][]int, len(h.sums))
	h.prices = make([]float64, len(h.sums))
	for range sample {
		if m, ok := h.draw(); ok {
			h.price(m)
			for i, change := range h.changes {
				if change != 0 {
					sizes[i] = append(sizes[i], max(change, -change))
				}
			}
		}
	}
	for i, own := range sizes {
		slices.Sort(own)
		h.prices[i] = 1 / float64(append(own, 1)[len(own)/2])
		if i > 0 {
			h.prices[i] *= breakPrice
		}
	}
}

func (h *heated) isWithinLimits() bool {
	for i, total := range h.totals {
		if total > h.sums[i].limit {
			return false
		}
	}
	return h.broken == 0
}

func (h *heated) leading() int {
	if len(h.totals) == 0 {
		return 0
	}
	return h.totals[0]
}

// step reports whether it has moved.
func (h *heated) step(heat float64) bool {
	// A rise of so many heats is accepted less than once in a million tries.
	const never = 14
	m, ok := h.draw()
	if !ok {
		return false
	}
	rise, breaks := h.price(m)
	if rise > never*heat || rise > 0 && !h.climbsBy(rise/heat) {
		return false
	}
	h.apply(m, breaks)
	h.climbs += asInt(rise > 0)
	return true
}

// climbsBy holds with the chance e^-x. The zeros of a random word settle most cases without the exponential.
func (h *heated) climbsBy(x float64) bool {
	random := h.next()
	return x <= math.Ln2*float64(bits.LeadingZeros64(random)+1) && float64(random)/(1<<64) <= math.Exp(-x)
}
