package match

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// independentLeaves are open vertices that are tied to no open one but a twin. The ways to give them different images are
// counted by inclusion and exclusion: a sum over the ways to merge them into blocks, where a block
// of k counts the images that all its vertices have, times (-1)^(k-1) (k-1)!.
//
// Twins have equal lists, so a state says only how many of each class are left.
type independentLeaves struct {
	// classes holds one vertex of each, and sizes their numbers.
	classes []int32
	sizes   []int
	states  int
	// orderedPairs counts the pairs of twins with an ordering, each of which keeps half of the ways.
	orderedPairs uint
	// terms is in the order of their states.
	terms []term
}

// term splits a block off a state, and leaves the rest.
type term struct {
	state, rest int32
	// block has a bit for each class in it.
	block int32
	// wrapped is the coefficient modulo 2^64.
	wrapped     uint64
	coefficient *big.Int
}

// tally is the memory of countLeaves.
type tally struct {
	// classesAt has, by target vertex, a bit for each class that lists it.
	classesAt []uint16
	reached   []int32
	// common counts, by block, the free vertices that all its classes list.
	common, ways []uint64
}

// newIndependentLeaves returns nil if the vertices are tied, or if there would be too many terms.
func (s *state) newIndependentLeaves(g *group) *independentLeaves {
	// Past maxTerms, placing one more vertex costs less than the sum does.
	const maxTerms = 20_000
	l := &independentLeaves{states: 1}
	for _, o := range g.options {
		u := o.vertex
		for _, w := range s.tied[u] {
			switch {
			case !bitset.Has(g.open, w):
			case w != s.partner[u] || !s.haveEqualLists(u, w):
				return nil
			case u < w:
				l.orderedPairs++
			}
		}
		at := slices.IndexFunc(l.classes, func(w int32) bool { return s.haveEqualLists(u, w) })
		if at < 0 {
			at = len(l.classes)
			l.classes, l.sizes = append(l.classes, u), append(l.sizes, 0)
		}
		l.sizes[at]++
	}
	terms := 1
	for _, size := range l.sizes {
		l.states *= size + 1
		terms *= (size + 1) * (size + 2) / 2
		if terms > maxTerms && len(l.sizes) > 1 {
			return nil
		}
	}
	for state := 1; state < l.states && len(l.sizes) > 1; state++ {
		l.addTerms(term{state: int32(state), rest: int32(state), coefficient: big.NewInt(1)}, 0, 1, 0)
	}
	s.plans.held += len(l.terms)
	s.Steps += int64(stepsPerAllocation * len(l.terms))
	return l
}

// addTerms chooses how many of each class join the block, from one class on. The block holds the
// first vertex that the state has left. States are numbers with a digit for each class.
func (l *independentLeaves) addTerms(t term, class, unit, size int) {
	if class == len(l.sizes) {
		t.coefficient = new(big.Int).Mul(t.coefficient, new(big.Int).MulRange(int64(1-size), -1))
		t.wrapped = new(big.Int).And(t.coefficient, new(big.Int).SetUint64(math.MaxUint64)).Uint64()
		l.terms = append(l.terms, t)
		return
	}
	left, forced := int(t.state)/unit%(l.sizes[class]+1), 0
	if size == 0 {
		forced = min(left, 1)
	}
	for count := forced; count <= left; count++ {
		next := t
		next.rest -= int32(count * unit)
		next.block |= int32(min(count, 1)) << class
		if count > forced && count < left {
			next.coefficient = new(big.Int).Mul(t.coefficient, new(big.Int).Binomial(int64(left-forced), int64(count-forced)))
		}
		l.addTerms(next, class+1, unit*(l.sizes[class]+1), size+count)
	}
}

func (s *state) countLeaves(g *group) number {
	return s.countUnordered(g).halved(g.leaves.orderedPairs)
}

func (s *state) countUnordered(g *group) number {
	l := g.leaves
	if len(l.classes) == 1 {
		free, total := s.countFree(l.classes[0], g), number{small: 1}
		for taken := range l.sizes[0] {
			total = total.times(number{small: uint64(max(free-taken, 0))})
		}
		return total
	}
	t, size := &s.tally, 0
	s.countCommon(l)
	for class, count := range l.sizes {
		size += count * bits.Len64(t.common[1<<class])
	}
	s.Steps += int64(len(l.terms))
	if size > 64 {
		return l.countLarge(t.common)
	}
	t.ways = memory.Filled(t.ways, l.states, 0)
	t.ways[0] = 1
	for i := range l.terms {
		term := &l.terms[i]
		t.ways[term.state] += term.wrapped * t.common[term.block] * t.ways[term.rest]
	}
	return number{small: t.ways[l.states-1]}
}

func (l *independentLeaves) countLarge(common []uint64) number {
	ways := make([]big.Int, l.states)
	ways[0].SetInt64(1)
	var product, factor big.Int
	for _, t := range l.terms {
		if common[t.block] != 0 {
			factor.Mul(product.SetUint64(common[t.block]), t.coefficient)
			ways[t.state].Add(&ways[t.state], product.Mul(&factor, &ways[t.rest]))
		}
	}
	return numberOf(&ways[l.states-1])
}

func (s *state) countCommon(l *independentLeaves) {
	t := &s.tally
	if t.classesAt == nil {
		t.classesAt = make([]uint16, len(s.owner))
	}
	t.common, t.reached = memory.Filled(t.common, 1<<len(l.classes), 0), t.reached[:0]
	for class, u := range l.classes {
		candidates := s.candidates[u].list
		s.Steps += int64(len(s.lists[u]))
		for _, i := range s.lists[u] {
			v := candidates[i]
			if t.classesAt[v] == 0 {
				t.reached = append(t.reached, v)
			}
			t.classesAt[v] |= 1 << class
		}
	}
	for _, v := range t.reached {
		if !bitset.Has(s.used, v) {
			t.common[t.classesAt[v]]++
		}
		t.classesAt[v] = 0
	}
	for bit := 1; bit < len(t.common); bit *= 2 {
		for block := bit; block < len(t.common); block = (block + 1) | bit {
			t.common[block^bit] += t.common[block]
		}
	}
}

// haveEqualLists reports that two leaves always have the same images left.
func (s *state) haveEqualLists(u, w int32) bool {
	narrowed := bitset.Has(s.narrowed, u) || bitset.Has(s.narrowed, w)
	linked := len(s.bonds[u])+len(s.bonds[w])+len(s.edgesAt[u])+len(s.edgesAt[w]) > 0
	if narrowed || linked || s.candidates[u] != s.candidates[w] || s.Source.Degree(u) != s.Source.Degree(w) || !s.areOrderedAlike(u, w) {
		return false
	}
	for i, x := range s.Source.Neighbors(u) {
		at := slices.Index(s.Source.Neighbors(w), x)
		if at < 0 || s.rows.classOf[s.Reverse(s.Source.Start[u]+int32(i))] != s.rows.classOf[s.Reverse(s.Source.Start[w]+int32(at))] {
			return false
		}
	}
	return true
}

// countFree counts the list of u without what is taken. Of a long list it looks only for the placed images.
func (s *state) countFree(u int32, g *group) (free int) {
	list, own := s.lists[u], s.candidates[u]
	if s.Shared {
		return len(list)
	}
	if s.Induced || len(list) <= stepsPerSearch*len(g.rivals) {
		s.Steps += int64(len(list))
		neighbors := s.placedNeighbors(u)
		for _, place := range list {
			if s.isFree(own.list[place], neighbors) {
				free++
			}
		}
		return free
	}
	free = len(list)
	for _, placed := range [2][]int32{g.boundary, g.rivals} {
		for _, w := range placed {
			if !s.isEdge(w) && own.isListed(list, s.image[w]) {
				free--
			}
		}
	}
	s.Steps += int64(stepsPerSearch * (len(g.boundary) + len(g.rivals)))
	return free
}

// isListed reports whether a target vertex is in a list of places.
func (c *candidates) isListed(list []int32, v int32) bool {
	if !bitset.Has(c.has, v) {
		return false
	}
	place := c.below(v)
	at := firstFrom(list, place)
	return at < len(list) && list[at] == place
}
