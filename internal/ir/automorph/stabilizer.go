package automorph

import (
	"math/big"
	"slices"
)

// schreierTree reaches the orbit of one vertex by generators.
type schreierTree struct {
	// arcs lists all moves; firstArc[v] and next link those from v, from 1.
	arcs     []schreierArc
	firstArc []int32
	// reachedBy[v] is the arc that reached v, from 1, or -1 at the root.
	reachedBy []int32
	orbit     []int32
	word      []int32
}

type schreierArc struct {
	Move
	generator, next int32
}

const (
	// maxTreeDepth bounds the words that are multiplied out.
	maxTreeDepth = 12
	// fewGenerators need spares; many would only keep growing.
	fewGenerators = 6
)

func (t *schreierTree) build(n int, generators []Permutation, root int32) (shallow int) {
	if t.firstArc == nil {
		t.firstArc, t.reachedBy = make([]int32, n), make([]int32, n)
	}
	for _, arc := range t.arcs {
		t.firstArc[arc.From] = 0
	}
	for _, v := range t.orbit {
		t.reachedBy[v] = 0
	}
	t.arcs = t.arcs[:0]
	for i, g := range generators {
		for _, move := range g {
			t.arcs = append(t.arcs, schreierArc{Move: move, generator: int32(i), next: t.firstArc[move.From]})
			t.firstArc[move.From] = int32(len(t.arcs))
		}
	}
	t.orbit, t.reachedBy[root] = append(t.orbit[:0], root), -1
	for depth := 0; depth < maxTreeDepth && shallow < len(t.orbit); depth++ {
		for end := len(t.orbit); shallow < end; shallow++ {
			for at := t.firstArc[t.orbit[shallow]]; at != 0; at = t.arcs[at-1].next {
				if to := t.arcs[at-1].To; t.reachedBy[to] == 0 {
					t.orbit, t.reachedBy[to] = append(t.orbit, to), at
				}
			}
		}
	}
	return shallow
}

// wordTo returns the generators that lead from v back to the root.
func (t *schreierTree) wordTo(v int32) []int32 {
	for t.word = t.word[:0]; t.reachedBy[v] > 0; v = t.arcs[t.reachedBy[v]-1].From {
		t.word = append(t.word, t.arcs[t.reachedBy[v]-1].generator)
	}
	return t.word
}

// stabilizer returns elements of a group that fix v: the generators that do, and
// some Schreier generators. They nearly always generate the whole stabilizer,
// and pruning is sound with any part of it.
func (c *core) stabilizer(generators []Permutation, v int32) []Permutation {
	_, result := c.stabilizerAndMovers(generators, v, fewGenerators)
	return result
}

// stabilizerOfOrder needs fewer spares if the result is known to be small.
func (c *core) stabilizerOfOrder(generators []Permutation, v int32, order *big.Int) []Permutation {
	_, result := c.stabilizerAndMovers(generators, v, min(fewGenerators, order.BitLen()-1))
	return result
}

// stabilizerAndMovers also returns the generators that move v. It looks for as many
// elements as it was given, or least if that is more.
func (c *core) stabilizerAndMovers(generators []Permutation, v int32, least int) (dropped, result []Permutation) {
	var movers []int32
	for i, g := range generators {
		if slices.ContainsFunc(g, func(move Move) bool { return move.From == v }) {
			movers, dropped = append(movers, int32(i)), append(dropped, g)
		}
	}
	c.p.Charge(int(totalMoves(generators)) / 2)
	if movers == nil {
		return nil, generators
	}
	t := &c.tree
	shallow := t.build(len(c.stamps), generators, v)
	c.p.Charge(2 * len(t.arcs))
	result = make([]Permutation, 0, len(generators)+1)
	for i, g := range generators {
		if _, moves := slices.BinarySearch(movers, int32(i)); !moves {
			result = append(result, g)
		}
	}
	keep := func(g Permutation) {
		if len(g) > 0 && !c.scratch.isAmong(g, result) {
			result = append(result, g)
		}
	}
	wanted, tries := max(len(generators), least), len(movers)+2*least
	if least == 0 && len(t.orbit) == 2 {
		tries = 1 // the products above miss only squares
	}
	for _, i := range movers {
		keep(c.schreierGenerator(generators, v, generators[i]))
	}
	for try := 0; try < tries && len(result) < wanted; try++ {
		i := c.random.IntN(len(generators))
		if try%2 == 0 {
			i = int(movers[c.random.IntN(len(movers))])
		}
		// Early tries stay near the root, where the words are short and sparse.
		keep(c.schreierGenerator(generators, t.orbit[c.random.IntN(min(shallow, 2<<min(try, 20)))], generators[i]))
	}
	return dropped, result
}

// schreierGenerator goes from the tree's root to x, applies g, and goes back.
func (c *core) schreierGenerator(generators []Permutation, x int32, g Permutation) Permutation {
	t, s := &c.tree, c.scratch
	apply := func(g Permutation, inverse bool) {
		c.p.Charge(2 * len(g))
		s.then(g, inverse)
	}
	for word := t.wordTo(x); len(word) > 0; word = word[:len(word)-1] {
		apply(generators[word[len(word)-1]], false)
	}
	apply(g, false)
	for _, i := range t.wordTo(s.image[t.orbit[0]]) {
		apply(generators[i], true)
	}
	return s.take()
}
