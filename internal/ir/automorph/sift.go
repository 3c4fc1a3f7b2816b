package automorph

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// sift returns, for each level of a path, automorphisms that fix the path so far and move its
// vertex. They are made from known ones, and nearly always generate the same group.
func (c *core) sift(f *path, known []Permutation) [][]Permutation {
	seeds := make([][]Permutation, f.depth())
	for j := 0; j < f.depth() && len(known) > 0; j++ {
		seeds[j], known = c.stabilizerAndMovers(known, f.nodes[j].vertex, fewGenerators)
	}
	return seeds
}

// siftQuickly is sift without its pass over all generators on every level, which is cubic on
// a deep path. There it combines only those that move a level's vertex, for as long as the
// work allows, and may give a subgroup.
func (c *core) siftQuickly(f *path, known []Permutation, work int64) [][]Permutation {
	if f.depth() <= c.Thresholds.Get().DeepPath {
		return c.sift(f, known)
	}
	seeds, levelOf := make([][]Permutation, f.depth()), slices.Repeat([]int{f.depth()}, len(f.leaf))
	for j, level := range f.nodes[:f.depth()] {
		levelOf[level.vertex] = j
	}
	place := func(generators []Permutation) {
		for _, g := range generators {
			first := f.depth()
			for _, move := range g {
				first = min(first, levelOf[move.From])
			}
			seeds[first] = append(seeds[first], g)
		}
	}
	place(known)
	for j, start := 0, c.p.Work(); j < f.depth() && c.p.Work()-start < work; j++ {
		if len(seeds[j]) > 0 {
			// The tree prefers the last generator, and a sparse one keeps the products sparse.
			slices.SortStableFunc(seeds[j], func(a, b Permutation) int { return cmp.Compare(len(b), len(a)) })
			_, products := c.stabilizerAndMovers(seeds[j], f.nodes[j].vertex, 0)
			place(products)
		}
	}
	return seeds
}

func (c *core) wholeGroup() []Permutation { return c.chain.generators }

// chainOfKnownGroup returns a chain along the canonical selector from the current node, or
// nil if its group is trivial or the context ends. Each call of draw gives elements that
// should generate the group. While they fall short of its order, more draws and search take
// turns: search alone can be exponential on this path.
func (c *core) chainOfKnownGroup(draw func() []Permutation, order *big.Int, at cursor) *chain {
	if order.BitLen() == 1 {
		return nil
	}
	start := c.p.Mark()
	defer c.p.Undo(start)
	f := c.firstPath(likelyCanonical, at, noVertex)
	if f == nil {
		return nil
	}
	bare := slices.Clone(f.nodes)
	afresh := func(seeds [][]Permutation) *climber {
		copy(f.nodes, bare)
		return c.newClimber(f, seeds)
	}
	ch := afresh(c.siftQuickly(f, draw(), math.MaxInt64)).trustSeeds()
	for budget := c.firstBudget(); ch.orderAt(0).Cmp(order) != 0; budget *= 2 {
		cl := afresh(c.siftQuickly(f, ch.generators, math.MaxInt64))
		c.p.Undo(start)
		cl.resume()
		if cl.climb(budget) {
			return cl.chain
		} else if c.done {
			return nil
		}
		// A full sift waits until the search has cost as much.
		known := slices.Concat(ch.generators, cl.chain.generators, draw())
		if int64(f.depth())*totalMoves(known) > budget {
			ch = afresh(c.siftQuickly(f, known, math.MaxInt64)).trustSeeds()
		} else {
			ch = afresh(c.sift(f, known)).trustSeeds()
		}
	}
	return ch
}
