package search

import (
	"errors"
	"math"
	"math/big"
	"runtime"

	"github.com/isoprop/isoprop/internal/cnf"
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
	// nextAttempt is the effort at which to try encoding.
	nextAttempt int64
	nextPoll    int64 // in nodes
	parallel    bool
}

func (s *session) effort() int64 {
	const effortPerNode, workPerEffort = 4, 20
	effort := s.m.Propagations() + s.stats.Propagations + effortPerNode*s.nodes
	for _, structure := range s.structures {
		effort += structure.Work() / workPerEffort
	}
	return effort
}

// exploreByEngine runs the top engine as the options ask.
func (e *engine) exploreByEngine() error {
	switch {
	case e.Engine == SAT && (!e.Distinct || e.quotient == nil):
		e.soleOrbit, e.quotient = false, nil
		return e.exploreBySAT(math.MaxInt64)
	case e.Engine != Auto || e.Brancher != nil:
		return e.explore()
	}
	e.fallback = fallback{top: e, nextAttempt: e.effort() + stallEffort, parallel: e.Threads != 1 && runtime.GOMAXPROCS(0) > 1}
	if e.impatient {
		e.nextAttempt = 0
	}
	err := e.explore()
	if e.dropFallback(); !errors.Is(err, errSwitch) {
		return err
	}
	limit := int64(math.MaxInt64)
	if e.goal == countAll {
		limit = maxCountedBySAT
	}
	*e = *e.afresh()
	e.soleOrbit = false
	if err = e.exploreBySAT(limit); !errors.Is(err, errTooMany) && !errors.Is(err, cnf.ErrTooLarge) {
		return err
	}
	*e = *e.afresh()
	e.stats.Engine, e.visited = CP, 0
	return e.explore()
}

// afresh returns the top engine as it was before it searched.
func (e *engine) afresh() *engine {
	fresh := e.newEngine(e.goal, nil)
	fresh.scope, fresh.brancher, fresh.count = e.scope, e.brancher, big.Int{}
	return fresh
}

func (s *session) dropFallback() {
	if s.solver != nil {
		s.solver.Stop()
	}
	s.fallback = fallback{}
}

// pollFallback is called every few nodes, by any engine.
func (s *session) pollFallback() error {
	switch {
	case s.top == nil:
		return nil
	case !s.top.restartable():
		s.dropFallback()
		return nil
	case s.solver == nil && s.effort() < s.nextAttempt:
		return nil
	case s.solver == nil:
		return errToRoot
	}
	s.solver.tighten()
	var verdict clausal.Verdict
	if s.parallel && !s.impatient {
		verdict = s.solver.Poll(s.ctx)
	} else {
		verdict = s.solver.Advance(s.ctx, ticksDue(s.effort()-s.nextAttempt)-s.solver.Ticks)
	}
	if verdict == clausal.Undecided {
		return nil
	}
	return errToRoot
}

// ticksDue is SAT's share of one core, given CP's effort since SAT joined. It starts
// small, so that a late finish by CP costs little, and grows to as much as CP has.
func ticksDue(effort int64) int64 {
	const firstShare, halfWay = 0.08, 100 * stallEffort
	spent := float64(effort)
	return 1 + int64(spent*(firstShare+spent/(spent+halfWay))/effortPerTick)
}

// useFallback is called at the top engine's root, at a fixpoint, after errToRoot.
func (e *engine) useFallback() (err error) {
	if e.solver == nil {
		limit := int(min(e.effort()/effortPerLiteral, cnf.MaxLiterals))
		if e.impatient {
			limit = cnf.MaxLiterals
		}
		if e.solver, err = e.newSATSearch(limit); errors.Is(err, cnf.ErrTooLarge) {
			e.nextAttempt = 2*e.effort() + stallEffort
			return nil
		}
		e.nextAttempt = e.effort()
		return err
	}
	switch e.solver.Advance(e.ctx, 0) {
	case clausal.Refuted:
		e.stats.Engine = SAT
		return errExhausted
	case clausal.Satisfied:
		return e.solver.replay(e.acceptFromSAT)
	default:
		return nil
	}
}

func (e *engine) acceptFromSAT() error {
	switch {
	case e.goal == findBest:
		return e.atSolution()
	case e.goal == findOne || e.soleOrbit:
		e.stats.Engine = SAT
		return e.atSolution()
	case e.Distinct && e.quotient != nil:
		e.dropFallback()
		return nil
	}
	return errSwitch
}
