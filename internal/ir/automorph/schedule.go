package automorph

import "slices"

func (r *restarts) untried(i invariant) bool { return r.uses(Invariants) && !r.tried[i] }

// invariantsPending reports whether one is still to come that will want all cores.
func (r *restarts) invariantsPending() bool {
	return slices.ContainsFunc([]invariant{profile, cliques}, func(i invariant) bool {
		return r.untried(i) && r.invariantCost(i) <= r.Thresholds.Wait(maxInvariantCost)
	})
}

func (r *restarts) isDue(i invariant, budget int64) bool {
	// An invariant that works ends the search, and its steps are cheaper, so it may cost more.
	patience := [...]int64{profile: 128, cliques: 32, distances: 8, smallBalls: 2, largeBalls: 2}[i]
	return r.untried(i) && r.invariantCost(i) != unaffordable && r.Thresholds.Wait(r.invariantCost(i)) <= patience*budget
}

// dearInvariantDue reports whether one costs so much that walks should first look for a large
// group, under which it would split nothing.
func (r *restarts) dearInvariantDue(budget int64) bool {
	const dear = 20
	return slices.ContainsFunc([]invariant{profile, cliques}, func(i invariant) bool { return r.isDue(i, budget) && r.invariantCost(i) > dear*budget })
}

// tryInvariants applies those that the budget now covers, or else the parity
// filter if the cells have changed since it last ran. It reports whether any cell split.
func (r *restarts) tryInvariants(budget int64) bool {
	keep := func(applied appliedInvariant) {
		if len(applied.splits) > 0 {
			r.applied = append(r.applied, applied)
		}
	}
	for _, i := range [...]invariant{profile, cliques, distances, smallBalls, largeBalls} {
		if r.p.Mark() == r.root && r.isDue(i, budget) {
			r.tried[i] = true
			keep(r.applyInvariant(i, NewOrbits(len(r.stamps), r.known)))
		}
	}
	if r.uses(Parity) && r.Thresholds.Wait(int64(r.p.Mark()-r.root)) == 0 && r.parityMark != r.p.Mark()+1 && !r.p.Discrete() {
		keep(r.applyParity())
		r.parityMark = r.p.Mark() + 1
	}
	return r.p.Mark() > r.root
}

func (r *restarts) tryElations(budget int64) {
	cost := planeCost(r.p.Graph())
	if r.triedElations || !r.uses(Invariants) || cost == unaffordable || r.Thresholds.Wait(cost) > 2*budget {
		return
	}
	r.triedElations = true
	if found := r.elations(); len(found) > 0 {
		r.forgetClimbers()
		r.known = append(r.known, found...)
	}
}
