package search

import (
	"math/rand/v2"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// neighborhoods is large-neighbourhood search (Shaw 1998). Between restarts it frees some
// variables of the incumbent, keeps the others, and searches briefly for a better solution.
type neighborhoods struct {
	random *rand.Rand
	// size is the number of variables to free. It follows what a brief search can finish.
	size float64
	// spent is the effort so far, and earned the more that successes have paid for.
	spent, earned int64
}

// searchNeighborhoods is called at the root, at a fixpoint. It takes a share of the effort.
func (e *engine) searchNeighborhoods() (alive bool, err error) {
	const share, firstSize, reward = 8, 10, 10
	n := &e.neighborhoods
	if e.goal != findBest || len(e.incumbent.solution) == 0 || e.part != nil || e.Brancher != nil || len(e.guides) == 0 || e.guides[0].Costs == nil {
		return true, nil
	}
	if n.random == nil {
		n.random, n.size = rand.New(rand.NewPCG(0, 0)), firstSize
	}
	defer func(failures int64) { e.restarts.failures, e.restarts.now = failures, false }(e.restarts.failures)
	for alive = true; alive && n.spent < n.earned+e.effort()/share; {
		before, solutions := e.effort(), e.visited
		if err := e.searchNeighborhood(e.guides[0]); err != nil {
			return false, err
		}
		cost := 1 + e.effort() - before + int64(len(e.scope))
		n.spent += cost
		if e.visited > solutions {
			n.earned += reward * cost
			alive, err = e.propagate()
		}
	}
	return alive, err
}

func (e *engine) searchNeighborhood(guide *hints.Guide) error {
	const growth = 1.15
	n := &e.neighborhoods
	defer e.popTo(e.m.Level())
	e.m.Push()
	e.keepAllBut(guide, int(n.size))
	alive, err := e.propagate()
	finished := true
	if alive {
		finished, err = e.searchBriefly()
	}
	if finished {
		n.size = min(n.size*growth, float64(len(e.scope)))
	} else {
		n.size = max(n.size/growth, 2)
	}
	return err
}

// keepAllBut gives the variables outside a neighbourhood their values in the incumbent, where the root still allows them.
func (e *engine) keepAllBut(guide *hints.Guide, size int) {
	kept := make(map[cp.Var]int, len(e.incumbent.solution))
	for _, p := range e.incumbent.solution {
		kept[p.Var] = p.Value
	}
	valueOf := func(x cp.Var) int {
		if value, open := kept[x]; open {
			return value
		}
		return e.m.Value(x)
	}
	for _, x := range guide.Costs.Neighborhood(e.neighborhoods.random, size, valueOf) {
		delete(kept, x)
	}
	for _, p := range e.incumbent.solution {
		if _, keep := kept[p.Var]; keep && guide.Owns(p.Var) && e.m.Contains(p.Var, p.Value) {
			e.m.Assign(p.Var, p.Value)
		}
	}
}

// searchBriefly is a plain depth-first search that gives up after a few failures. It reports whether it finished.
func (e *engine) searchBriefly() (finished bool, err error) {
	const maxFailures = 20
	var decisions []Decision
	for alive, failures := true, 0; err == nil && failures <= maxFailures; {
		if !alive && len(decisions) == 0 {
			return true, nil
		}
		if !alive {
			failures++
			e.m.Pop()
			alive, err = e.tryPlainly(decisions[len(decisions)-1].opposite())
			decisions = decisions[:len(decisions)-1]
			continue
		}
		d, ok := e.brancher.Next(e.m)
		if !ok {
			alive, err = false, e.atSolution()
			continue
		}
		e.m.Push()
		decisions = append(decisions, d)
		alive, err = e.tryPlainly(d)
	}
	return false, err
}
