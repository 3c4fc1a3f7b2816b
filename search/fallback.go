package search

import (
	"errors"
	"math"
	"runtime"

	"github.com/isoprop/isoprop/internal/solver/cnf"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/search/internal/clausal"
)

var (
	// errToRoot unwinds the trees so that the fallback can use the root.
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
	t      *tree // nil if there is to be no fallback
	solver *satSearch
	// nextAttempt is the effort at which to try encoding, or at which the solver joined.
	nextAttempt int64
	nextPoll    int64 // in nodes
	parallel    bool
}

func (f *fallback) isOn() bool { return f.t != nil }

func (f *fallback) drop() {
	if f.solver != nil {
		f.solver.Stop()
	}
	*f = fallback{}
}

// exploreByEngine runs the top tree as the options ask.
func (s *session) exploreByEngine() error {
	switch {
	case s.Engine == SAT && (!s.Distinct || s.quotient == nil):
		s.quotient = nil
		return exploreBySAT(s.top, math.MaxInt64, cnf.MaxLiterals)
	case s.Engine != Auto || s.Brancher != nil:
		return s.top.explore(nil)
	}
	delay := s.thresholds.Wait(stallEffort)
	s.fallback = fallback{t: s.top, nextAttempt: s.effort() + delay, parallel: delay > 0 && s.Threads != 1 && runtime.GOMAXPROCS(0) > 1}
	err := s.top.explore(nil)
	s.fallback.drop()
	if errors.Is(err, errSwitch) {
		return s.switchToSAT()
	}
	return err
}

// switchToSAT lists or counts by SAT, and goes back to CP if the solutions are too many.
func (s *session) switchToSAT() error {
	limit := int64(math.MaxInt64)
	if s.top.goal == hints.CountAll {
		limit = maxCountedBySAT
	}
	s.peers = nil // the count starts again
	err := exploreBySAT(s.renew(), limit, cnf.MaxLiterals)
	if !errors.Is(err, errTooMany) && !errors.Is(err, cnf.ErrTooLarge) {
		return err
	}
	s.stats.Engine = CP
	s.visited = 0
	return s.renew().explore(nil)
}

// poll is called at each node, by any tree.
func (f *fallback) poll() error {
	// A look at the solver takes a lock, which is dear beside a node.
	const nodesPerPoll = 32
	t := f.t
	if !f.isOn() || t.stats.Nodes < f.nextPoll {
		return nil
	}
	f.nextPoll = t.stats.Nodes + t.thresholds.Wait(nodesPerPoll)
	switch {
	case !t.restarts.arePossible():
		f.drop()
	case f.solver == nil && f.hasStalled():
		return errToRoot
	case f.solver != nil && f.advance() != clausal.Undecided:
		return errToRoot
	}
	return nil
}

func (f *fallback) hasStalled() bool {
	t := f.t
	descending := t.stats.Failures == 0 && !t.found && t.thresholds.Wait(1) > 0
	return t.effort() >= f.nextAttempt && !descending
}

func (f *fallback) advance() clausal.Verdict {
	f.solver.tighten()
	if f.parallel {
		return f.solver.Poll(f.t.ctx)
	}
	return f.solver.Advance(f.t.ctx, ticksDue(f.t.effort()-f.nextAttempt)-f.solver.Ticks)
}

// ticksDue is SAT's share of one core, given CP's effort since SAT joined. It starts
// small, so that a late finish by CP costs little, and grows to as much as CP has.
func ticksDue(effort int64) int64 {
	const firstShare, halfWay = 0.08, 100 * stallEffort
	spent := float64(effort)
	return 1 + int64(spent*(firstShare+spent/(spent+halfWay))/effortPerTick)
}

// visitRoot interrupts the search after errToRoot, to start the solver or to hear its verdict.
func (f *fallback) visitRoot() (alive bool, err error) {
	t := f.t
	alive, err = t.restarts.toRoot()
	if !alive {
		return false, err
	}
	if f.solver == nil {
		err = f.start()
	} else {
		err = f.hear()
	}
	if err != nil {
		return false, err
	}
	return t.propagate()
}

func (s *session) affordableLiterals() int {
	if cost := s.thresholds.Wait(effortPerLiteral); cost > 0 {
		return int(min(cnf.MaxLiterals, s.effort()/cost))
	}
	return cnf.MaxLiterals
}

func (f *fallback) start() (err error) {
	f.solver, err = newSATSearch(f.t, f.t.affordableLiterals())
	f.nextAttempt = f.t.effort()
	if errors.Is(err, cnf.ErrTooLarge) {
		f.nextAttempt = 2*f.nextAttempt + stallEffort
		return nil
	}
	return err
}

func (f *fallback) hear() error {
	switch f.solver.Advance(f.t.ctx, 0) {
	case clausal.Refuted:
		f.t.stats.Engine = SAT
		return errExhausted
	case clausal.Satisfied:
		return f.solver.replay(f.accept)
	default:
		return nil
	}
}

func (f *fallback) accept() error {
	t := f.t
	switch {
	case t.goal == hints.FindBest:
		return t.atSolution()
	case t.goal == hints.FindOne:
		t.stats.Engine = SAT
		return t.atSolution()
	case t.Distinct && t.quotient != nil:
		f.drop()
		return nil
	}
	return errSwitch
}
