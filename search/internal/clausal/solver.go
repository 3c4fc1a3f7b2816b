// Package clausal runs the gini SAT solver on a formula, around its traps.
package clausal

import (
	"context"

	"github.com/irifrance/gini"
	"github.com/irifrance/gini/inter"
	"github.com/irifrance/gini/z"

	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// Verdict is what the solver has found.
type Verdict int

// The verdicts, numbered as gini's.
const (
	Refuted   Verdict = -1
	Undecided Verdict = 0
	Satisfied Verdict = 1
)

// Solver belongs to one goroutine. gini works on another, which Stop ends.
type Solver struct {
	*cnf.Formula
	gini *gini.Gini
	// running is gini's handle until its result is taken; using it after that
	// would block for ever.
	running inter.Solve
	paused  bool
	// verdict stays Refuted for good: gini may end the process if it is used again.
	verdict Verdict
	// Ticks counts gini's slices of 20,000 propagations, where they were waited for.
	Ticks int64
}

// New makes a solver. Clauses can be added to the formula whenever it is stopped.
func New(f *cnf.Formula) *Solver { return &Solver{Formula: f, gini: gini.NewV(f.Vars)} }

// start loads the new clauses and sets gini going, unless ctx ends first.
func (s *Solver) start(ctx context.Context) {
	const literalsPerPoll = 1 << 16
	for len(s.Literals) > 0 {
		if ctx.Err() != nil {
			return
		}
		batch := min(literalsPerPoll, len(s.Literals))
		for _, l := range s.Literals[:batch] {
			s.gini.Add(z.Dimacs2Lit(int(l)))
		}
		s.Literals = s.Literals[batch:]
	}
	s.Literals, s.running, s.paused = nil, s.gini.GoSolve(), false
}

// proceed makes sure that gini is working, if there is anything to do.
func (s *Solver) proceed(ctx context.Context) bool {
	if s.verdict == Undecided && s.running == nil {
		s.start(ctx)
	} else if s.paused {
		s.running.Unpause()
		s.paused = false
	}
	return s.running != nil
}

func (s *Solver) finish(result int) { s.running, s.paused, s.verdict = nil, false, Verdict(result) }

// Advance solves for some ticks and then pauses, so that turns repeat exactly.
func (s *Solver) Advance(ctx context.Context, ticks int64) Verdict {
	for ; ticks > 0 && ctx.Err() == nil && s.proceed(ctx); ticks-- {
		s.Ticks++
		result, paused := s.running.Pause()
		s.paused = paused
		if !paused {
			s.finish(result)
		}
	}
	return s.verdict
}

// Poll lets the solver run in the background, and returns what it has so far.
func (s *Solver) Poll(ctx context.Context) Verdict {
	if s.proceed(ctx) {
		if result, done := s.running.Test(); done {
			s.finish(result)
		}
	}
	return s.verdict
}

// Stop ends gini's goroutine and forgets any model, keeping what was learned.
func (s *Solver) Stop() {
	if s.running != nil {
		if s.paused {
			s.running.Unpause()
		}
		s.finish(s.running.Stop())
	}
	s.verdict = min(s.verdict, Undecided)
}

// Holds reads the model after Satisfied. A variable in no clause is false.
func (s *Solver) Holds(l cnf.Lit) bool {
	if literal := z.Dimacs2Lit(int(l)); literal.Var() <= s.gini.MaxVar() {
		return s.gini.Value(literal)
	}
	return l < 0
}
