package search

import (
	"math"
	"math/big"

	"github.com/isoprop/isoprop/internal/solver/hints"
)

// splitter solves the independent parts of a tree's states apart. A look for them costs a pass
// over the variables, so fruitless ones grow rarer.
type splitter struct {
	t         *tree
	fruitless int
	nextLook  int64 // in nodes
}

func (s *splitter) forget() { s.fruitless, s.nextLook = 0, 0 }

func (s *splitter) record(parts int) {
	// The first few decisions often cut a model apart, so those looks are free.
	const freeLooks, longestDoubling = 6, 20
	s.fruitless++
	if parts > 1 {
		s.fruitless = 0
	}
	if s.fruitless >= freeLooks {
		s.nextLook = s.t.stats.Nodes + int64(len(s.t.scope))<<min(s.fruitless-freeLooks, longestDoubling)/4
	}
}

func (s *splitter) shouldLook() bool {
	t := s.t
	switch {
	case t.objective.roundingSlack > 0:
		return false // a part could not compare its solutions
	case t.Brancher != nil || t.stats.Nodes < s.nextLook || t.handOver.isCut() || t.projection.isOn:
		return false
	case t.part != nil && (t.path.depth() == 0 || len(t.scope) <= t.thresholds.Get().FewVars):
		return false // it has just been found to be in one piece, or is done sooner than looked at
	case t.goal == hints.CountAll || t.goal == hints.FindBest && (t.found || t.part != nil):
		return true
	}
	return !t.found && t.restarts.count > 0 // one solution is usually easy to find
}

// solveApart solves and fixes every part but the largest, which the tree goes on with. It reports
// whether each has a solution.
func (s *splitter) solveApart() (alive bool, err error) {
	if !s.shouldLook() {
		return true, nil
	}
	t := s.t
	parts := t.finder.find(t.session, t.scope, t.goal == hints.FindBest)
	s.record(len(parts))
	solve := s.solve
	if t.goal == hints.ListAll {
		// Fixing a part to one solution would lose the others from a listing.
		solve = s.probe
		s.nextLook = math.MaxInt64
	}
	for _, p := range parts[:max(len(parts)-1, 0)] {
		alive, err = solve(p)
		if !alive {
			return false, err
		}
	}
	return true, nil
}

func (s *splitter) treeFor(p *part, goal hints.Goal) *tree {
	sub := s.t.newTree(goal, p.vars, p.brancher())
	sub.part = p
	sub.path.root.below = s.t.path.last().below
	return sub
}

// probe reports whether a part has a solution.
func (s *splitter) probe(p *part) (alive bool, err error) {
	sub := s.treeFor(p, hints.FindOne)
	err = sub.explore(nil)
	return err == nil && sub.found, err
}

// solve fixes a part to its first or best solution.
func (s *splitter) solve(p *part) (alive bool, err error) {
	t := s.t
	sub := s.treeFor(p, t.goal)
	err = sub.explore(nil)
	if t.goal == hints.FindBest && t.atRoot() {
		t.optimizer.settled = append(t.optimizer.settled, sub.solution...)
	}
	if err != nil || !sub.found {
		return false, err
	}
	if t.goal == hints.CountAll {
		t.multiplyWeight(&sub.path.count)
	}
	for _, pair := range sub.solution {
		t.imply(step{Decision: assignment(pair)})
	}
	return t.propagate()
}

func (t *tree) multiplyWeight(factor *big.Int) {
	t.path.multiplyWeight(factor)
	t.sharing.record(step{kind: weighted, factor: factor})
}
