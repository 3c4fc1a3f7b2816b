package search

import (
	"cmp"
	"errors"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// engine is a depth-first search of the whole model or of one part.
type engine struct {
	*session
	goal goal
	part *part // nil for the whole model
	// scope holds the variables that were open when the engine began.
	scope    []cp.Var
	brancher Brancher

	path  path
	found bool
	// firstSuffices says that one solution stands for all.
	firstSuffices bool
	// excluded is memory for the pairs that symmetry refutes with a decision.
	excluded []hints.Pair

	// bisecting says that the search has tried a threshold, and so wants another after each solution.
	bisecting bool

	incumbent     incumbent
	neighborhoods neighborhoods
	restarts      restarts
	looks         partLooks
}

func (s *session) newEngine(goal goal, p *part) *engine {
	e := &engine{session: s, goal: goal, part: p, firstSuffices: goal == findOne}
	e.restarts.limit = s.thresholds.Get().FirstRestart
	if p != nil {
		e.scope = p.vars
	}
	return e
}

// solveWhole runs the engine of the whole model. It returns nil if it explored everything.
func (e *engine) solveWhole() error {
	alive, err := e.propagate()
	e.incumbent.bound = e.objective.Least(e.m)
	if !alive {
		return err
	}
	e.scope = e.openVars()
	e.brancher = e.brancherForAll(e.scope)
	if orbitSize := e.soleOrbit(); orbitSize != nil {
		return e.countSoleOrbit(orbitSize)
	}
	err = e.exploreByEngine()
	if e.goal == findBest && err != nil && errors.Is(err, e.ctx.Err()) {
		return cmp.Or(e.salvage(), err)
	}
	return err
}

// explore is called at a fixpoint. It returns nil if it explored everything.
func (e *engine) explore() (err error) {
	defer e.popTo(e.m.Level())
	e.m.Push()
	for alive := true; err == nil && (alive || e.path.depth() > 0); {
		switch {
		case alive:
			alive, err = e.descend()
		case e.wantsRestart():
			alive, err = e.restart(true)
			if alive {
				alive, err = e.searchNeighborhoods()
			}
		default:
			alive, err = e.backtrack()
		}
		if e.part == nil && errors.Is(err, errToRoot) {
			alive, err = e.visitRoot()
		}
	}
	return ignoreExhausted(err)
}

func (e *engine) atRoot() bool { return e.part == nil && e.path.depth() == 0 }

// descend takes a decision, or finds that none is left and this is a solution.
func (e *engine) descend() (alive bool, err error) {
	if e.goal == findBest && e.atRoot() {
		e.incumbent.bound = e.objective.Least(e.m)
	}
	if e.wantsParts() {
		alive, err = e.solvePartsApart()
		if !alive {
			return false, err
		}
	}
	counted, err := e.countRest()
	if counted || err != nil {
		return false, err
	}
	d, neutral := e.nextThreshold()
	if !neutral {
		var ok bool
		d, ok = e.nextDecision()
		if !ok {
			return false, e.atSolution()
		}
	}
	e.m.Push()
	if neutral {
		e.path.pushNeutral(d)
	} else {
		e.path.push(d, e.ownershipAfter(d))
	}
	e.stats.MaxDepth = max(e.stats.MaxDepth, e.m.Level()-1)
	return e.try(d)
}

// nextThreshold asks the guides for a limit to try on some greatest value.
func (e *engine) nextThreshold() (Decision, bool) {
	if e.goal != findBest || e.part != nil || e.Brancher != nil {
		return Decision{}, false
	}
	for _, guide := range e.guides {
		if guide.Costs == nil {
			continue
		}
		if p, ok := guide.Costs.Threshold(e.atRoot() && e.found); ok {
			e.bisecting = true
			return Decision{Var: p.Var, Relation: AtMost, Value: p.Value}, true
		}
	}
	return Decision{}, false
}

func (e *engine) nextDecision() (Decision, bool) {
	if e.incumbent.isCreeping() && e.atRoot() && !e.m.Fixed(e.objective.Var) {
		return e.leap(), true
	}
	return e.brancher.Next(e.m)
}

// backtrack undoes the last decision and tries its opposite.
func (e *engine) backtrack() (alive bool, err error) {
	last := e.path.last()
	d := last.Decision
	e.m.Pop()
	multiple, err := e.findSymmetric(last)
	if err != nil {
		return false, err
	}
	breaksSymmetry := last.ownership.mixed && e.quotient != nil
	e.path.pop(multiple)
	if breaksSymmetry {
		e.path.last().below = mixedOwnership()
	}
	e.noteRefuted(d)
	for _, p := range e.excluded {
		e.m.Remove(p.Var, p.Value)
		e.noteRefuted(assignment(p))
	}
	return e.try(d.opposite())
}

func (e *engine) try(d Decision) (alive bool, err error) {
	alive, err = e.tryPlainly(d)
	if !alive {
		return false, err
	}
	err = e.pollFallback()
	return err == nil, err
}

// tryPlainly is try without a turn for the fallback.
func (e *engine) tryPlainly(d Decision) (alive bool, err error) {
	if err := e.countNode(); err != nil {
		return false, err
	}
	d.apply(e.m)
	return e.propagate()
}

func (s *session) countNode() error {
	if s.NodeLimit > 0 && s.stats.Nodes >= s.NodeLimit {
		return errStopped
	}
	s.stats.Nodes++
	return nil
}

// propagate runs the propagators and the nogoods to their common fixpoint.
func (e *engine) propagate() (alive bool, err error) {
	e.demandImprovement()
	alive, err = e.m.Propagate(e.ctx)
	for alive && e.restarts.applyNogoods(e.m) {
		alive, err = e.m.Propagate(e.ctx)
	}
	alive = alive && e.canImprove()
	if !alive && err == nil {
		e.stats.Failures++
		e.restarts.failures++
	}
	return alive, err
}

func (e *engine) atSolution() error {
	if err := e.m.Err(); err != nil {
		return err
	}
	if e.part != nil && !e.part.accepted() {
		return nil
	}
	e.path.addSolution()
	if e.goal == findBest || e.part != nil && !e.found {
		e.saveSolution()
	}
	if e.goal == findBest {
		e.improved()
	}
	e.found = true
	if e.part == nil {
		if err := e.report(); err != nil {
			return err
		}
	}
	if e.firstSuffices {
		return errExhausted
	}
	return nil
}
