package almost

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/parallel"
)

// worker is one goroutine's memory.
type worker struct {
	*search
	costFinder
	spare []*node // by depth

	order    []uint64
	blocked  []uint64
	use      []int64 // by pair of vertices
	used     []scoredEdge
	need     []int64 // by vertex
	partners []int32 // by vertex
}

// holds reports whether a pair's witness still is one: nothing that it uses has been
// ruled out since, so its cost is still the least.
func (n *node) holds(p *pair) bool {
	for _, s := range p.witness {
		switch {
		case s.to == noVertex && n.fixed.has(int32(p.i), int32(s.from)),
			s.from == noVertex && n.fixed.has(int32(p.j), int32(s.to)),
			s.to != noVertex && s.from != noVertex && !n.possible.has(int32(s.from), int32(s.to)):
			return false
		}
	}
	return true
}

func (w *worker) survives(n *node, p *pair, limit int32) bool {
	if n.spares(int32(p.i), int32(p.j)) {
		limit += unitsPerEdge
	}
	if p.stale {
		return w.pairCost(n, p, limit)
	}
	return p.cost <= limit && ((w.hasty || p.ceiling <= limit) && n.holds(p) || w.pairCost(n, p, limit))
}

// sweep drops the pairs that cost too much, and returns those left. With a floor above 0 it is
// hasty, and passes over the pairs that seem cheaper.
func (w *worker) sweep(n *node, pairs []pair, floor int32) []pair {
	w.hasty = floor > 0
	limit, kept := int32(unitsPerEdge*n.budget), pairs[:0]
	for at := range pairs {
		p := &pairs[at]
		const pairsPerPoll = 256
		if at%pairsPerPoll == pairsPerPoll-1 && w.stopped() {
			return append(kept, pairs[at:]...)
		}
		if p.cost < floor || w.survives(n, p, limit) {
			kept = append(kept, *p)
		} else {
			n.possible.clear(int32(p.i), int32(p.j))
		}
	}
	w.work += int64(4 * len(pairs))
	return kept
}

// refine drops pairs until all that are left support each other, or the node cannot
// beat the best solution. It reports whether it still can.
func (w *worker) refine(n *node) bool {
	if len(n.pairs) > manyPairs {
		dearestFirst(n, func(floor int32) { n.pairs = w.sweep(n, n.pairs, floor) })
	}
	for before := -1; len(n.pairs) != before; {
		before = len(n.pairs)
		n.pairs = w.sweep(n, n.pairs, 0)
		n.bound = max(n.bound, w.independentSet(n))
		if n.bound >= int(w.best.Load()) || w.stopped() {
			return false
		}
	}
	return true
}

// dearestFirst has a hasty look at the dearest pairs, and takes in cheaper ones only when few of those fall.
func dearestFirst(n *node, sweep func(floor int32)) {
	const step, fewFall = 2 * unitsPerEdge, 30
	for floor := int32(unitsPerEdge*n.budget) - step; floor > 0; {
		before := len(n.pairs)
		sweep(floor)
		if fewFall*(before-len(n.pairs)) <= before {
			floor -= step
		}
	}
}

// refineRoot is refine on all cores, which have nothing else to do yet.
func refineRoot(workers []*worker, n *node) bool {
	dearestFirst(n, func(floor int32) { sweepTogether(workers, n, floor) })
	for before := -1; len(n.pairs) != before; sweepTogether(workers, n, 0) {
		before = len(n.pairs)
	}
	slices.SortStableFunc(n.pairs, func(a, b pair) int { return int(b.cost - a.cost) })
	return workers[0].refine(n)
}

func sweepTogether(workers []*worker, n *node, floor int32) {
	const pairsPerTask = 1000
	tasks := slices.Collect(slices.Chunk(n.pairs, pairsPerTask))
	parallel.Share(min(len(workers), len(tasks)), len(tasks), func(worker int, items func(func(int) bool)) {
		for i := range items {
			if !workers[worker].stopped() {
				tasks[i] = workers[worker].sweep(n, tasks[i], floor)
			}
		}
	})
	n.pairs = n.pairs[:0]
	for _, kept := range tasks {
		n.pairs = append(n.pairs, kept...)
	}
}

// independentSet counts vertices of which no two are a possible pair. They lie in
// different orbits of any solution below.
func (w *worker) independentSet(n *node) (size int) {
	w.order = w.order[:0]
	for v := range int32(len(n.degree)) {
		partners := -1
		for _, set := range n.possible.row(v) {
			partners += bits.OnesCount64(set)
		}
		if partners == 0 {
			size++
		} else {
			w.order = append(w.order, uint64(partners)<<32|uint64(v))
		}
	}
	slices.Sort(w.order)
	w.blocked = append(w.blocked[:0], make([]uint64, n.possible.words)...)
	for _, packed := range w.order {
		if v := int32(packed); !hasBit(w.blocked, v) {
			size++
			for word, set := range n.possible.row(v) {
				w.blocked[word] |= set
			}
		}
	}
	w.work += int64(len(n.possible.bits) + 16*len(w.order))
	return size
}
