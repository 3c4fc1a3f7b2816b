package automorph

import (
	"cmp"
	"math"
	"slices"
)

// firstBudget is the work that may go into failures before anything else is tried.
func (c *core) firstBudget() int64 {
	const passes, least = 8, 50_000
	return max(1, c.Thresholds.Wait(least+passes*int64(c.p.Graph().Volume())))
}

// findGroup climbs a first path. While that is not enough, it doubles the budget
// and shares it among invariants, random walks, and paths by other selectors.
func (c *core) findGroup() bool {
	if c.chain != nil {
		return true
	}
	defer c.p.Undo(c.base)
	start, budget := c.p.Work(), c.firstBudget()
	r := restarts{core: c, root: c.base}
	if !c.uses(Restarts) {
		budget = math.MaxInt64
	}
	first := largestNearby
	if !c.uses(Restarts) && c.uses(DynamicSelector) {
		first = dynamic
	}
	c.canonicalPath = r.climbNew(first, budget) && first == largestNearby
	finishRace := func() {}
	for ; c.chain == nil && !c.done; budget *= 2 {
		if r.race == nil && c.Threads > 1 && c.p.Work()-start > c.Thresholds.Wait(raceAfter) && !r.invariantsPending() {
			finishRace = r.startRace(budget)
		}
		r.round(budget)
	}
	finishRace()
	c.work = c.p.Work() - start
	return c.chain != nil
}

// restarts holds the unfinished attempts on a core.
type restarts struct {
	*core
	root          int // the mark after the invariants
	climbers      []*climber
	known         []Permutation
	walks         walkTable
	tried         [allInvariants]bool
	started       int
	shallow       bool // some path has been
	triedElations bool
	parityMark    int // the mark + 1 after the parity filter last ran

	race *race
	// How many automorphisms of known, and of the race's, have been exchanged.
	offered, taken int
}

func (r *restarts) climbNew(choice selector, budget int64) bool {
	f := r.firstPath(choice, cursor{mark: r.root, contiguous: r.started > 0}, r.startingVertex())
	if f == nil {
		return false
	}
	r.shallow = r.shallow || f.depth() <= r.Thresholds.Get().ShallowPath
	cl := r.newClimber(f, r.siftQuickly(f, r.known, budget))
	r.climbers = append(r.climbers, cl)
	return r.climb(cl, budget)
}

// startingVertex returns one of the few vertices whose known orbits are least, or noVertex. In a shallow tree
// paths and walks start there: it has the greatest stabilizer, and so the fewest different nodes below it.
func (r *restarts) startingVertex() int32 {
	const rarity = 16
	if !r.shallow || len(r.known) == 0 || r.p.Discrete() {
		return noVertex
	}
	orbits, members := NewOrbits(len(r.stamps), r.known), r.p.Members((&cursor{mark: r.root}).standard(r.p))
	least, ties := slices.MinFunc(members, func(u, v int32) int { return int(orbits.Size(u) - orbits.Size(v)) }), 0
	for _, v := range members {
		if orbits.Size(v) == orbits.Size(least) {
			ties++
		}
	}
	if ties*rarity > len(members) {
		return noVertex
	}
	return least
}

func (r *restarts) climb(cl *climber, budget int64) bool {
	if cl.climb(budget) {
		r.chain = cl.chain
	}
	r.p.Undo(r.root)
	return r.chain != nil
}

// furthest returns the attempt that has least left to do.
func (r *restarts) furthest() *climber {
	return slices.MinFunc(r.climbers, func(a, b *climber) int { return cmp.Compare(a.remaining(), b.remaining()) })
}

func (r *restarts) round(budget int64) {
	// An attempt that has done this share of its work is cheaper to finish than to replace.
	const share = 8
	if len(r.climbers) > 0 && r.furthest().remaining() < math.Log(share) {
		best := r.furthest()
		best.resume()
		if r.climb(best, share*budget) || r.done {
			return
		}
	}
	r.keepGenerators()
	r.tryElations(budget)
	walksFirst := r.dearInvariantDue(budget)
	switch {
	case walksFirst && r.walk(budget):
	case r.tryInvariants(budget):
		r.root, r.walks = r.p.Mark(), walkTable{}
		r.forgetClimbers()
	case !walksFirst:
		r.walk(budget)
	}
	r.exchange()
	choices := []selector{dynamic, largestNearby, dynamic, smallestNearby}
	choice := choices[r.started%len(choices)]
	r.started++
	if choice == dynamic && !r.uses(DynamicSelector) || choice == smallestNearby && r.shallow {
		choice = largestNearby
	}
	if r.climbNew(choice, budget) || r.done {
		return
	}
	// Only the attempt that has come furthest goes on.
	best := r.furthest()
	r.keepGenerators()
	r.climbers = append(r.climbers[:0], best)
	best.resume()
	r.climb(best, 3*budget)
}

// walk reports whether random walks found automorphisms.
func (r *restarts) walk(budget int64) bool {
	if !r.uses(RandomWalks) {
		return false
	}
	found := r.walks.walk(r.core, r.walkBudget(budget), r.startingVertex())
	if len(found) > 0 {
		r.forgetClimbers()
		r.known = append(r.known, found...)
	}
	return len(found) > 0
}

// walkBudget favours walks on shallow, wide trees, where search is slow to meet
// an automorphism, and where they have already found one.
func (r *restarts) walkBudget(budget int64) int64 {
	if r.walks.found || r.shallow {
		return 4 * budget
	}
	return budget / 4
}

// keepGenerators adds to the known automorphisms those of the attempts that make
// the orbits coarser.
func (r *restarts) keepGenerators() {
	orbits := NewOrbits(len(r.stamps), r.known)
	for _, cl := range r.climbers {
		for _, g := range cl.chain.generators {
			if orbits.add(g) {
				r.known = append(r.known, g)
			}
		}
	}
}

func (r *restarts) forgetClimbers() {
	r.keepGenerators()
	r.climbers = nil
}
