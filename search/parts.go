package search

import (
	"math"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// part is a set of open variables that no constraint ties to the others, except
// that the objective adds up terms from all parts.
type part struct {
	*session
	vars []cp.Var
	// guided holds the variables of each guide.
	guided [][]cp.Var
	// terms are the objective's terms on vars, and sums those it is made of.
	terms, sums []linear.Term
}

func (p *part) add(x cp.Var) {
	p.vars = append(p.vars, x)
	for i, guide := range p.guides {
		if guide.Owns(x) {
			p.guided[i] = append(p.guided[i], x)
		}
	}
}

// least returns the least that the part can add to the objective.
func (p *part) least() (sum int) {
	for _, t := range p.terms {
		sum += t.Least(p.m)
	}
	for i, guide := range p.guides {
		sum += guide.Least(p.guided[i], p.sums)
	}
	return sum
}

func (p *part) accepted() bool {
	for i, guide := range p.guides {
		if !guide.Accepts(p.guided[i]) {
			return false
		}
	}
	return true
}

// partLooks says when an engine looks for parts. A look costs a pass over its
// variables, so fruitless ones grow rarer.
type partLooks struct {
	fruitless int
	next      int64 // in nodes
}

func (l *partLooks) record(parts int, nodes int64, vars int) {
	const freeLooks, longestDoubling = 6, 20
	l.fruitless++
	if parts > 1 {
		l.fruitless = 0
	}
	if l.fruitless >= freeLooks {
		l.next = nodes + int64(vars)<<min(l.fruitless-freeLooks, longestDoubling)/4
	}
}

func (e *engine) wantsParts() bool {
	switch {
	case e.objective.slip > 0:
		return false // a part could not compare its solutions
	case e.Brancher != nil || e.stats.Nodes < e.looks.next || len(e.scope) <= e.thresholds.Get().FewVars:
		return false
	case e.firstSuffices && e.goal != findOne:
		return false // the quotient has only one solution to meet
	case e.part != nil && e.path.depth() == 0:
		return false // it has just been found to be in one piece
	case e.goal == countAll || e.goal == findBest && (e.found || e.part != nil):
		return true
	}
	return !e.found && e.restarts.count > 0 // one solution is usually easy to find
}

// solvePartsApart solves and fixes every part but the largest, which the engine
// goes on with. It reports whether each has a solution.
func (e *engine) solvePartsApart() (alive bool, err error) {
	parts := e.findParts(e.scope, e.goal == findBest)
	e.looks.record(len(parts), e.stats.Nodes, len(e.scope))
	solve := e.solvePart
	if e.goal == listAll {
		// Fixing a part to one solution would lose the others from a listing.
		solve = e.probePart
		e.looks.next = math.MaxInt64
	}
	for _, p := range parts[:max(len(parts)-1, 0)] {
		alive, err = solve(p)
		if !alive {
			return false, err
		}
	}
	return true, nil
}

func (e *engine) engineFor(p *part, goal goal) *engine {
	sub := e.newEngine(goal, p)
	sub.brancher = p.brancher()
	sub.path.root.below = e.path.last().below
	return sub
}

// probePart reports whether a part has a solution.
func (e *engine) probePart(p *part) (alive bool, err error) {
	sub := e.engineFor(p, findOne)
	err = sub.explore()
	return err == nil && sub.found, err
}

// solvePart fixes a part to its first or best solution.
func (e *engine) solvePart(p *part) (alive bool, err error) {
	sub := e.engineFor(p, e.goal)
	err = sub.explore()
	if e.goal == findBest && e.atRoot() {
		e.incumbent.settled = append(e.incumbent.settled, sub.incumbent.solution...)
	}
	if err != nil || !sub.found {
		return false, err
	}
	if e.goal == countAll {
		e.multiplyWeight(&sub.path.count)
	}
	for _, pair := range sub.incumbent.solution {
		e.m.Assign(pair.Var, pair.Value)
		e.record(step{Decision: assignment(pair), kind: implied})
	}
	return e.propagate()
}
