package search

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/solver/hints"
)

// counter returns what may count the states of this search in one go, or nil.
func (s *session) counter() hints.Counter {
	if len(s.guides) != 1 || s.Brancher != nil {
		return nil
	}
	return s.guides[0].Counter
}

// countRest has the guide count the current state, if only its variables are open.
func (e *engine) countRest() (done bool, err error) {
	counter := e.counter()
	if counter == nil || e.goal != countAll || e.part != nil || !e.onlyGuidedAreOpen() {
		return false, nil
	}
	before := e.effort()
	counted := counter.Count(e.ctx, hints.Counting{Limit: e.Limit, Distinct: e.Distinct, Shared: e.peers != nil, Offer: e.offerToPeers})
	if counted.Divided {
		// Its first part may be most of the work, so the team must not wait for it.
		e.countEffort = e.effort() - before
		e.fallback.drop()
	}
	if counted.Count == nil {
		return false, e.m.Err()
	}
	e.countEffort = e.effort() - before
	e.found = e.found || counted.Count.Sign() > 0
	e.path.addSolutions(counted.Count)
	switch {
	case e.m.Err() != nil:
		return true, e.m.Err()
	case !counted.Complete || e.Limit > 0 && e.path.total().Cmp(big.NewInt(e.Limit)) >= 0:
		return true, cmp.Or(e.ctx.Err(), errStopped)
	}
	return true, nil
}

func (e *engine) onlyGuidedAreOpen() bool {
	guide := e.guides[0]
	for _, x := range slices.Backward(e.scope) {
		if !guide.Owns(x) && !e.m.Fixed(x) && (guide.Costs == nil || !slices.Contains(guide.Costs.Derived(), x)) {
			return false
		}
	}
	return true
}
