package search

import (
	"math/rand/v2"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// neighborhoods is large-neighbourhood search (Shaw 1998). Between restarts it frees some
// variables of the incumbent, keeps the others, and searches briefly for a better solution.
type neighborhoods struct {
	t      *tree
	random *rand.Rand
	// size is the number of variables to free. It follows what a brief search can finish.
	size float64
	// spent is the effort so far, and earned the more that successes have paid for.
	spent, earned int64
}

const (
	// Neighbourhoods get one part in neighborhoodShare of the effort, so a proof pays little for them.
	// A success earns successReward times its cost, since successes come in runs.
	neighborhoodShare, successReward = 8, 10
	// The size starts at firstSize and changes by sizeGrowth, so that about half of the searches
	// finish within briefFailures.
	firstSize, sizeGrowth, briefFailures = 10, 1.15, 20
)

// search is called at the root, at a fixpoint.
func (n *neighborhoods) search() (alive bool, err error) {
	t := n.t
	if !t.optimizer.isFree() || len(t.solution) == 0 || len(t.guides) == 0 || t.guides[0].Optimizer == nil {
		return true, nil
	}
	if n.random == nil {
		n.random, n.size = rand.New(rand.NewPCG(0, 0)), firstSize
	}
	defer t.restarts.resume(t.restarts.failures)
	for alive = true; alive && n.spent < n.earned+t.effort()/neighborhoodShare; {
		before, solutions := t.effort(), t.visited
		err = n.searchOne(t.guides[0])
		if err != nil {
			return false, err
		}
		cost := 1 + t.effort() - before + int64(len(t.scope))
		n.spent += cost
		if t.visited > solutions {
			n.earned += successReward * cost
			alive, err = t.propagate()
		}
	}
	return alive, err
}

func (n *neighborhoods) searchOne(guide *hints.Guide) error {
	t := n.t
	defer t.popTo(t.m.Level())
	t.m.Push()
	n.keepAllButSome(guide)
	alive, err := t.propagate()
	finished := true
	if alive {
		finished, err = t.dive(t.brancher, briefFailures)
	}
	if finished {
		n.size = min(n.size*sizeGrowth, float64(len(t.scope)))
	} else {
		n.size = max(n.size/sizeGrowth, 2)
	}
	return err
}

// keepAllButSome gives the variables outside a neighbourhood their values in the incumbent, where the root still allows them.
func (n *neighborhoods) keepAllButSome(guide *hints.Guide) {
	t := n.t
	kept := make(map[cp.Var]int, len(t.solution))
	for _, p := range t.solution {
		kept[p.Var] = p.Value
	}
	valueOf := func(x cp.Var) int {
		if value, open := kept[x]; open {
			return value
		}
		return t.m.Value(x)
	}
	for _, x := range guide.Optimizer.Neighborhood(n.random, int(n.size), valueOf) {
		delete(kept, x)
	}
	for _, p := range t.solution {
		if _, keep := kept[p.Var]; keep && guide.Owns(p.Var) && t.m.Contains(p.Var, p.Value) {
			t.m.Assign(p.Var, p.Value)
		}
	}
}
