package search

import (
	"errors"
	"math"
	"runtime"

	"github.com/isoprop/isoprop/internal/solver/cnf"
	"github.com/isoprop/isoprop/search/internal/clausal"
)

var (
	// errToRoot unwinds the engines so that the fallback can use the root.
	errToRoot = errors.New("to the root")
	// errSwitch ends a CP search that SAT should do instead.
	errSwitch = errors.New("switch to SAT")
	// errTooMany ends a count by SAT, which visits every solution.
	errTooMany = errors.New("too many solutions for SAT")
)

// Effort is counted in units of about 100 ns.
const (
	// stallEffort is how long CP works alone.
	stallEffort = 1_500_000
	// effortPerLiteral keeps encoding to a small share of the effort so far.
	effortPerLiteral = 10
	// effortPerTick is what a tick of the SAT solver costs.
	effortPerTick = 100_000
	// maxCountedBySAT is the most solutions that SAT counts before CP takes over again.
	maxCountedBySAT = 1000
)

// fallback is the Auto engine's SAT search, which joins the CP search once that
// stalls: on another core, or in turns.
type fallback struct {
	top    *engine // nil if there is to be no fallback
	solver *satSearch
	// nextAttempt is the effort at which to try encoding, or at which the solver joined.
	nextAttempt int64
	nextPoll    int64 // in nodes
	parallel    bool
}

func (f *fallback) drop() {
	if f.solver != nil {
		f.solver.Stop()
	}
	*f = fallback{}
}

func (s *session) effort() int64 {
	const effortPerNode, workPerEffort = 4, 20
	effort := s.m.Work()/workPerEffort + effortPerNode*s.stats.Nodes
	for _, guide := range s.guides {
		effort += guide.Work() / workPerEffort
	}
	return effort
}

// exploreByEngine runs the top engine as the options ask.
func (e *engine) exploreByEngine() error {
	switch {
	case e.Engine == SAT && (!e.Distinct || e.quotient == nil):
		e.quotient = nil
		return e.exploreBySAT(math.MaxInt64, cnf.MaxLiterals)
	case e.Engine != Auto || e.Brancher != nil:
		return e.explore()
	}
	delay := e.thresholds.Wait(stallEffort)
	e.fallback = fallback{top: e, nextAttempt: e.effort() + delay, parallel: delay > 0 && e.Threads != 1 && runtime.GOMAXPROCS(0) > 1}
	err := e.explore()
	e.fallback.drop()
	if errors.Is(err, errSwitch) {
		return e.switchToSAT()
	}
	return err
}

// switchToSAT lists or counts by SAT, and goes back to CP if the solutions are too many.
func (e *engine) switchToSAT() error {
	limit := int64(math.MaxInt64)
	if e.goal == countAll {
		limit = maxCountedBySAT
	}
	e.peers = nil // the count starts again
	e.reset()
	err := e.exploreBySAT(limit, cnf.MaxLiterals)
	if !errors.Is(err, errTooMany) && !errors.Is(err, cnf.ErrTooLarge) {
		return err
	}
	e.reset()
	e.stats.Engine = CP
	e.visited = 0
	return e.explore()
}

// reset makes the top engine as it was before it searched.
func (e *engine) reset() {
	fresh := e.newEngine(e.goal, nil)
	fresh.scope = e.scope
	fresh.brancher = e.brancher
	*e = *fresh
}

// pollFallback is called at each node, by any engine.
func (s *session) pollFallback() error {
	const nodesPerPoll = 32
	f := &s.fallback
	if f.top == nil || s.stats.Nodes < f.nextPoll {
		return nil
	}
	f.nextPoll = s.stats.Nodes + s.thresholds.Wait(nodesPerPoll)
	switch {
	case !f.top.restartable():
		f.drop()
		return nil
	case f.solver == nil && s.effort() < f.nextAttempt:
		return nil
	case f.solver == nil && s.stats.Failures == 0 && !f.top.found && s.thresholds.Wait(1) > 0: // a long descent is no stall
		return nil
	case f.solver == nil || s.advanceFallback() != clausal.Undecided:
		return errToRoot
	}
	return nil
}

func (s *session) advanceFallback() clausal.Verdict {
	f := &s.fallback
	f.solver.tighten()
	if f.parallel {
		return f.solver.Poll(s.ctx)
	}
	return f.solver.Advance(s.ctx, ticksDue(s.effort()-f.nextAttempt)-f.solver.Ticks)
}

// ticksDue is SAT's share of one core, given CP's effort since SAT joined. It starts
// small, so that a late finish by CP costs little, and grows to as much as CP has.
func ticksDue(effort int64) int64 {
	const firstShare, halfWay = 0.08, 100 * stallEffort
	spent := float64(effort)
	return 1 + int64(spent*(firstShare+spent/(spent+halfWay))/effortPerTick)
}

// visitRoot interrupts the search after errToRoot, to start the fallback or to hear its verdict.
func (e *engine) visitRoot() (alive bool, err error) {
	alive, err = e.restart(false)
	if !alive {
		return false, err
	}
	if e.fallback.solver == nil {
		err = e.startFallback()
	} else {
		err = e.hearFallback()
	}
	if err != nil {
		return false, err
	}
	return e.propagate()
}

func (s *session) affordableLiterals() int {
	if cost := s.thresholds.Wait(effortPerLiteral); cost > 0 {
		return int(min(cnf.MaxLiterals, s.effort()/cost))
	}
	return cnf.MaxLiterals
}

func (e *engine) startFallback() error {
	solver, err := e.newSATSearch(e.affordableLiterals())
	if errors.Is(err, cnf.ErrTooLarge) {
		e.fallback.nextAttempt = 2*e.effort() + stallEffort
		return nil
	}
	e.fallback.solver = solver
	e.fallback.nextAttempt = e.effort()
	return err
}

func (e *engine) hearFallback() error {
	switch e.fallback.solver.Advance(e.ctx, 0) {
	case clausal.Refuted:
		e.stats.Engine = SAT
		return errExhausted
	case clausal.Satisfied:
		return e.fallback.solver.replay(e.acceptFromSAT)
	default:
		return nil
	}
}

func (e *engine) acceptFromSAT() error {
	switch {
	case e.goal == findBest:
		return e.atSolution()
	case e.firstSuffices:
		e.stats.Engine = SAT
		return e.atSolution()
	case e.Distinct && e.quotient != nil:
		e.fallback.drop()
		return nil
	}
	return errSwitch
}
