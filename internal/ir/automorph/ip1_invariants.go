// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/parallel"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// invariant is a property of vertices that refinement does not see. Canonical
// forms depend on each one's exact value and cost.
type invariant int

const (
	// profile splits the graphs of Hadamard matrices; see signMatrix.
	profile invariant = iota
	// cliques counts the triangles and 4-cliques at each edge of a vertex. It
	// splits most strongly regular graphs.
	cliques
	// distances counts the vertices at each distance. It finds the gadgets of
	// CFI-like graphs.
	distances

	invariantCount
)

type appliedInvariant struct {
	invariant
	// before and keys are set instead if the split came from the parity filter.
	before *refine.Partition
	keys   []int32

	trace  []refine.Step
	splits []refine.Split
}

// unaffordable is the cost of an invariant that does not apply.
const unaffordable = 1 << 60

func (c *core) invariantCost(i invariant) int64 {
	if c.costs == nil {
		g := c.p.Graph()
		c.costs = []int64{profile: unaffordable, cliques: unaffordable, distances: refine.DistanceCost(g), smallBalls: c.ballCost(smallBalls), largeBalls: c.ballCost(largeBalls)}
		c.signs = findSignMatrix(g)
		if c.signs != nil {
			c.costs[profile] = c.signs.cost()
		} else if _, bipartite := bipartition(g); !bipartite {
			c.costs[cliques] = 0
			for v := range int32(g.Order()) {
				c.costs[cliques] += cliqueCost(int64(g.Degree(v)), int64(len(g.To)/g.Order()))
			}
		}
	}
	return c.costs[i]
}

// cliqueCost guesses that a quarter of the pairs of neighbours are adjacent.
func cliqueCost(degree, meanDegree int64) int64 {
	return 1 + degree*meanDegree + degree*degree/8*(degree/64+1)
}

// applyInvariant splits the partition by an invariant, and refines.
func (c *core) applyInvariant(i invariant, known *Orbits) appliedInvariant {
	return c.applyKeys(appliedInvariant{invariant: i}, c.invariantKeys(i, known))
}

func (c *core) applyKeys(applied appliedInvariant, keys []int32) appliedInvariant {
	if mark := c.p.Mark(); keys != nil {
		applied.trace = c.p.Record([]refine.Step{c.p.SplitAll(keys)})
		applied.splits = slices.Clone(c.p.Splits()[mark:])
	}
	return applied
}

// invariantKeys returns nil if the context ends. The keys depend on the graph
// alone, so they are kept. Known orbits spare work.
func (c *core) invariantKeys(i invariant, orbits *Orbits) []int32 {
	if c.keys[i] != nil {
		return c.keys[i]
	}
	c.p.Charge(int(c.invariantCost(i)))
	switch i {
	case profile:
		c.keys[i] = c.profileKeys(c.signs)
	case cliques:
		c.keys[i] = c.cliqueKeys(orbits)
	case smallBalls, largeBalls:
		c.keys[i] = c.ballKeys(ballReach(i), orbits)
	default:
		c.keys[i] = new(refine.Distances).Keys(c.ctx, refine.New(c.p.Graph()))
	}
	c.done = c.done || c.keys[i] == nil
	return c.keys[i]
}

func (c *core) cliqueKeys(orbits *Orbits) []int32 {
	n := len(c.stamps)
	if orbits == nil {
		orbits = NewOrbits(n, nil)
	}
	keys := make([]int32, n)
	var roots []int32
	for v := range int32(n) {
		if orbits.Root(v) == v {
			roots = append(roots, v)
		}
	}
	parallel.Share(parallel.Workers(c.Threads, c.invariantCost(cliques)/int64(n)*int64(len(roots))), len(roots), func(_ int, items func(func(int) bool)) {
		counter := cliqueCounter{g: c.p.Graph(), local: make([]int32, n)}
		for i := range items {
			if c.ctx.Err() != nil {
				return
			}
			keys[roots[i]] = refine.Key(counter.hash(roots[i]))
		}
	})
	if c.ctx.Err() != nil {
		return nil
	}
	for v := range keys {
		keys[v] = keys[orbits.Root(int32(v))]
	}
	return keys
}

// cliqueCounter works on the bit matrix of one vertex's neighbourhood.
type cliqueCounter struct {
	g     *structure.Graph
	local []int32 // place in the neighbourhood + 1
	rows  []uint64
	sums  []uint64
}

func (k *cliqueCounter) hash(v int32) (hash uint64) {
	g := k.g
	around := g.Neighbors(v)
	// Bit 0 of a row collects the vertices outside, which spares a branch.
	words := len(around)/64 + 1
	k.rows, k.sums = slices.Grow(k.rows[:0], (len(around)+1)*words)[:(len(around)+1)*words], slices.Grow(k.sums[:0], len(around)+1)[:len(around)+1]
	clear(k.rows)
	clear(k.sums)
	for i, u := range around {
		k.local[u] = int32(i + 1)
	}
	row := func(i int) []uint64 { return k.rows[i*words : (i+1)*words] }
	for i, u := range around {
		bitsOf := row(i + 1)
		for _, w := range g.Neighbors(u) {
			bitset.Add(bitsOf, k.local[w])
		}
		bitsOf[0] &^= 1
	}
	for i := 1; i <= len(around); i++ {
		for word, set := range row(i)[:i/64+1] {
			for ; set != 0 && word<<6+bits.TrailingZeros64(set) < i; set &= set - 1 {
				j := word<<6 + bits.TrailingZeros64(set)
				common := pairHash(int32(refine.CountCommon(row(i), row(j))), 0)
				k.sums[i], k.sums[j] = k.sums[i]+common, k.sums[j]+common
			}
		}
	}
	for i, u := range around {
		k.local[u], hash = 0, hash+refine.Mix(k.sums[i+1])
	}
	return hash
}
