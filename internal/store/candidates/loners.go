package candidates

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// loners are open vertices with no open neighbour. The ways to give them different images are
// counted by inclusion and exclusion: a sum over the ways to merge them into blocks, where a block
// of k counts the images that all its vertices have, times (-1)^(k-1) (k-1)!.
//
// Twins have equal lists, so a state says only how many of each class are left.
type loners struct {
	// classes holds one vertex of each, and sizes their numbers.
	classes []int32
	sizes   []int
	states  int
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

// tally is the memory of countLoners.
type tally struct {
	// classesAt has, by target vertex, a bit for each class that lists it.
	classesAt []uint16
	reached   []int32
	// common counts, by block, the free vertices that all its classes list.
	common, ways []uint64
}

// newLoners returns nil if there would be too many terms.
func (c *counter) newLoners(open set) *loners {
	const maxTerms = 20_000
	l := &loners{states: 1}
	for u := range open.members {
		at := slices.IndexFunc(l.classes, func(w int32) bool { return c.areTwins(u, w) })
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
	c.held += len(l.terms)
	c.Steps += int64(stepsPerAllocation * len(l.terms))
	return l
}

func (c *counter) areTwins(u, w int32) bool {
	p := c.Pattern
	if c.Ruled || c.neighbors[u] != c.neighbors[w] || !slices.Equal(c.candidates[u], c.candidates[w]) {
		return false
	}
	for i, x := range p.Neighbors(u) {
		if p.KindAt(p.Start[u]+int32(i)) != p.KindAt(p.Start[w]+int32(slices.Index(p.Neighbors(w), x))) {
			return false
		}
	}
	return true
}

// addTerms chooses how many of each class join the block, from one class on. The block holds the
// first vertex that the state has left. States are numbers with a digit for each class.
func (l *loners) addTerms(t term, class, unit, size int) {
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

func (c *counter) countLoners(l *loners) number {
	if len(l.classes) == 1 {
		free, total := c.countFree(l.classes[0]), number{small: 1}
		for taken := range l.sizes[0] {
			total = total.times(number{small: uint64(max(free-taken, 0))})
		}
		return total
	}
	t, size := &c.tally, 0
	c.countCommon(l)
	for class, count := range l.sizes {
		size += count * bits.Len64(t.common[1<<class])
	}
	c.Steps += int64(len(l.terms))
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

func (l *loners) countLarge(common []uint64) number {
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

// countFree counts the list of u without what is taken. Of a long list it looks only for the rivals' images.
func (c *counter) countFree(u int32) int {
	const stepsPerSearch = 12
	list, candidates, rivals := c.lists[u], c.candidates[u], c.rivals[u].and(c.placed)
	free := len(list)
	if c.Induced || len(list) <= stepsPerSearch*rivals.size() {
		c.Steps += int64(len(list))
		for _, i := range list {
			if _, blocked := c.blocked(u, candidates[i]); blocked {
				free--
			}
		}
		return free
	}
	for w := range rivals.members {
		c.Steps += stepsPerSearch
		if _, found := slices.BinarySearchFunc(list, c.image[w], func(i, v int32) int { return int(candidates[i] - v) }); found {
			free--
		}
	}
	return free
}

func (c *counter) countCommon(l *loners) {
	t := &c.tally
	if t.classesAt == nil {
		t.classesAt = make([]uint16, len(c.owner))
	}
	t.common, t.reached = memory.Filled(t.common, 1<<len(l.classes), 0), t.reached[:0]
	for class, u := range l.classes {
		candidates := c.candidates[u]
		c.Steps += int64(len(c.lists[u]))
		for _, i := range c.lists[u] {
			v := candidates[i]
			if t.classesAt[v] == 0 {
				t.reached = append(t.reached, v)
			}
			t.classesAt[v] |= 1 << class
		}
	}
	for _, v := range t.reached {
		if c.owner[v] == 0 {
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
