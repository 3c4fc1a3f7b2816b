package match

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// apart is what it takes to count a group apart from the other open vertices.
type apart struct {
	described bool
	// boundary lists the placed vertices that are tied to the group, and rivals its other placed rivals.
	boundary, rivals []int32
	failing          failingSet
	// narrowed says that its counts hold for one walk only.
	narrowed bool
	// leaves is set if the vertices are counted without a search.
	leaves *independentLeaves
	// isLastEdge says that it is an edge and one of its ends, which are counted so too.
	isLastEdge bool
	// counts remembers results by the images that they depend on.
	counts map[string]number
	// saved is about the steps that it has spared, going by those of the counts that it holds.
	asked, saved, steps int64
}

func (s *state) describe(g *group) {
	boundary, rivals := make(bitset.Set, len(g.open)), make(bitset.Set, len(g.open))
	for _, o := range g.options {
		for _, w := range s.tied[o.vertex] {
			bitset.Add(boundary, w)
		}
		for i, word := range s.rivalsOf(o.vertex) {
			rivals[i] |= word
		}
	}
	if g.vertices == len(g.options) && (!s.Induced && !s.Shared || g.vertices == 1) {
		g.leaves = s.newIndependentLeaves(g)
	}
	g.isLastEdge = len(g.options) == 2 && g.vertices == 1 && !s.hidesEdges() && s.hangsFrom(g.options[0].vertex, g.options[1].vertex)
	for u := range int32(len(s.image)) {
		switch {
		case bitset.Has(g.open, u):
		case bitset.Has(boundary, u):
			g.boundary = append(g.boundary, u)
		case bitset.Has(rivals, u):
			g.rivals = append(g.rivals, u)
		}
	}
	g.failing = failingSetOf(g.boundary).or(failingSetOf(g.rivals))
	g.narrowed = bitset.Meet(g.open, s.narrowed)
	g.described = true
	s.Steps += int64(stepsPerAllocation + len(s.image))
}

// product multiplies the counts of parts. With 0 it returns a failing set.
func (w *walk) product(parts []*group, limit uint64, r role) (number, failingSet) {
	total := number{small: 1}
	for i, g := range parts {
		if w.verdict != Continue {
			return number{}, w.placed
		}
		own := aside
		if i == len(parts)-1 {
			own = r
		}
		count, failing := w.count(g, limit, own)
		if count.small == 0 {
			return count, failing
		}
		total = total.times(count)
		limit = count.shortOf(limit)
	}
	w.noteMatch(r)
	return total, failingSet{}
}

func (w *walk) count(g *group, limit uint64, r role) (number, failingSet) {
	if !g.described {
		w.describe(g)
	}
	g.asked++
	share := g.memoryShare()
	if share == 0 {
		return w.countAfresh(g, limit, r)
	}
	w.makeKey(g)
	if count, known := g.counts[string(w.key)]; known {
		g.saved += share * g.steps / int64(len(g.counts))
		return count, g.failing
	}
	key, before := string(w.key), w.Steps
	count, failing := w.countAfresh(g, limit, r)
	if w.verdict == Continue && !count.reaches(limit) {
		w.hold(1)
		if g.counts == nil {
			g.counts, g.steps = map[string]number{}, 0
			w.groups[textOf(g.open)] = g
		}
		g.counts[key] = count
		g.steps += w.Steps - before
	}
	return count, failing
}

// A group is remembered for a trial, and while that saves the steps that it costs. After that one count in trial is
// sampled, in case the hits come later.
const trial, stepsPerMemo = 64, 100

// memoryShare returns how many counts the present one stands for, or 0 if it is not worth remembering.
func (g *group) memoryShare() int64 {
	switch {
	case len(g.options) == 1 || g.isLastEdge:
		return 0
	case stepsPerMemo*(g.asked-trial) <= g.saved, len(g.boundary) == 1 && len(g.rivals) == 0 && g.vertices == len(g.options):
		return 1
	case g.asked%trial == 0:
		return trial
	}
	return 0
}

// makeKey lists the images of a group's boundary, and those of its rivals that are in its way.
func (w *walk) makeKey(g *group) {
	w.key, w.taken = w.key[:0], w.taken[:0]
	if g.narrowed {
		w.key = binary.AppendUvarint(w.key, w.plans.walks)
	}
	for _, u := range g.boundary {
		w.key = binary.AppendUvarint(w.key, uint64(w.image[u]))
	}
	for _, u := range g.rivals {
		if w.Induced || w.isInTheWay(u, g) {
			w.taken = append(w.taken, w.image[u])
		}
	}
	slices.Sort(w.taken)
	for _, v := range w.taken {
		w.key = binary.AppendUvarint(w.key, uint64(v))
	}
	w.Steps += int64(stepsPerAllocation + len(g.boundary) + len(g.rivals))
}

func (w *walk) isInTheWay(u int32, g *group) bool {
	for i, word := range w.rivalsOf(u) {
		for word &= g.open[i]; word != 0; word &= word - 1 {
			if bitset.Has(w.candidates[i<<6+bits.TrailingZeros64(word)].has, w.image[u]) {
				return true
			}
		}
	}
	return false
}

func (w *walk) countAfresh(g *group, limit uint64, r role) (number, failingSet) {
	var total number
	switch {
	case w.needsWitness(g):
		return w.witness(g, r)
	case g.leaves != nil:
		total = w.countLeaves(g)
	case g.isLastEdge:
		total.small = uint64(w.countLastEdge(g.options[1].vertex, g.options[0].vertex))
	case len(g.options) == 1:
		total.small = uint64(len(w.lists[g.options[0].vertex]))
	default:
		return w.branch(g, limit, r)
	}
	for i := 0; total.small == 0 && i < len(g.options); i++ {
		w.blame(g.options[i].vertex)
	}
	return total, g.failing
}

// countAffordable counts the images of the last open vertex that every sum has room for.
func (w *walk) countAffordable(u int32) (count number) {
	list, candidates, neighbors := w.lists[u], w.candidates[u].list, w.placedNeighbors(u)
	prices, sums := w.price(u, list), len(w.sums)
	for at, place := range list {
		if w.affords(prices[at*sums:][:sums]) && (w.isEdge(u) || w.isFree(candidates[place], neighbors)) {
			count.small++
		}
	}
	w.prices = w.prices[:len(w.prices)-len(prices)]
	return count
}
