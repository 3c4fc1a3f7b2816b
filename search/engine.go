package search

import (
	"cmp"
	"errors"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// engine is a depth-first search of the whole model or of one part.
type engine struct {
	*session
	goal goal
	part *part // nil for the whole model
	// scope holds the variables that were open when the engine began.
	scope    []cp.Var
	brancher Brancher

	path path
	// steps leads to the present node, if the engine is shared.
	steps []step
	// replayEffort is what it took to reach the engine's subproblem.
	replayEffort int64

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

func (e *engine) reachRoot() (alive bool, err error) {
	alive, err = e.propagate()
	e.incumbent.bound = e.objective.Least(e.m)
	if alive {
		e.scope = e.openVars()
		e.brancher = e.brancherForAll(e.scope)
	}
	return alive, err
}

// solveWhole runs the engine of the whole model. It returns nil if it explored everything.
func (e *engine) solveWhole() error {
	alive, err := e.reachRoot()
	if !alive {
		return err
	}
	if orbitSize := e.soleOrbit(); orbitSize != nil {
		return e.countSoleOrbit(orbitSize)
	}
	shareable := e.Replicate != nil && e.Engine != SAT && e.NodeLimit == 0 && len(e.scope) > 0
	switch driver := remote.DriverOf(e.ctx); {
	case shareable && driver != nil:
		return e.exploreRemotely(driver)
	case shareable && e.threads() > 1:
		err = e.exploreAsTeam()
	default:
		err = e.exploreByEngine()
	}
	if e.goal == findBest && err != nil && errors.Is(err, e.ctx.Err()) {
		return cmp.Or(e.salvage(), err)
	}
	return err
}

// explore is called at a fixpoint. It returns nil if it explored everything.
func (e *engine) explore() error { return e.exploreFrom(nil) }

// exploreFrom is explore for a subproblem.
func (e *engine) exploreFrom(steps []step) error {
	defer e.popTo(e.m.Level())
	e.m.Push()
	before := e.effort()
	alive, err := e.replay(steps)
	e.replayEffort = e.effort() - before
	for err == nil && (alive || e.path.isOpen()) {
		err = e.pollPeers(alive)
		if err == nil {
			alive, err = e.advance(alive)
		}
		if e.part == nil && errors.Is(err, errToRoot) {
			alive, err = e.visitRoot()
		}
	}
	if err == nil || errors.Is(err, errPaused) {
		return cmp.Or(e.unwind(), err)
	}
	return ignoreExhausted(err)
}

func (e *engine) advance(alive bool) (bool, error) {
	switch {
	case alive:
		return e.descend()
	case !e.wantsRestart():
		return e.backtrack()
	}
	alive, err := e.restart(true)
	if !alive {
		return false, err
	}
	return e.searchNeighborhoods()
}

func (e *engine) atRoot() bool { return e.part == nil && !e.path.isOpen() }

// descend takes a decision, or finds that none is left and this is a solution.
func (e *engine) descend() (alive bool, err error) {
	if e.goal == findBest && e.atRoot() {
		e.incumbent.bound = max(e.incumbent.bound, e.objective.Least(e.m))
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
	e.push(step{Decision: d, neutral: neutral})
	return e.try(d)
}

func (e *engine) push(s step) {
	e.m.Push()
	e.path.push(s, e.ownershipOf(s), len(e.steps))
	e.record(s)
	e.stats.MaxDepth = max(e.stats.MaxDepth, e.m.Level()-1)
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
	last := *e.path.last()
	e.m.Pop()
	multiple, err := e.findSymmetric(&last)
	if err != nil {
		return false, err
	}
	e.path.pop(multiple)
	e.steps = e.steps[:last.step]
	e.exclude(&last)
	return e.try(last.opposite())
}

// exclude notes that a decision is refuted, and removes the pairs in e.excluded with it.
func (e *engine) exclude(f *frame) {
	if f.ownership.mixed && e.quotient != nil {
		e.path.last().below = mixedOwnership()
	}
	e.noteRefuted(f.Decision)
	e.record(step{Decision: f.Decision, kind: refuted, neutral: f.neutral})
	for _, p := range e.excluded {
		e.m.Remove(p.Var, p.Value)
		e.noteRefuted(assignment(p))
		e.record(step{Decision: assignment(p).opposite(), kind: implied})
	}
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
	if e.part != nil && !e.part.accepted() || !e.isImprovement() {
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
