package search

import (
	"math"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/cnf"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/search/internal/clausal"
)

// satSearch is a SAT solver on what an engine has left at its root. The kernel
// replays each of its models, so a propagator without clauses still holds: a model
// that it rejects becomes a clause.
type satSearch struct {
	*clausal.Solver
	e    *engine
	open []cp.Var
	// limit is the greatest objective that the clauses allow.
	limit int
}

func (e *engine) newSATSearch(maxLiterals int) (*satSearch, error) {
	open := e.openVars()
	f, err := cnf.Encode(e.ctx, e.m, open, maxLiterals)
	if err != nil {
		return nil, err
	}
	f.Of(e.objective.Var)
	if len(e.guides) > 0 && !e.NoSymmetry && (e.goal == findOne || e.goal == findBest) {
		symmetries, err := e.guides[0].ValueSymmetries(e.ctx)
		if err != nil {
			return nil, err
		}
		for _, symmetry := range symmetries {
			breakSymmetry(f, symmetry)
		}
	}
	return &satSearch{Solver: clausal.New(f), e: e, open: open, limit: math.MaxInt}, nil
}

// breakSymmetry keeps only solutions that are lexicographically no greater than their
// image: the first variable with a value that moves must have one that moves up.
func breakSymmetry(f *cnf.Formula, symmetry hints.ValueSymmetry) {
	unmoved := cnf.True
	for _, x := range symmetry.Vars {
		next := f.NewLit()
		stays := []cnf.Lit{-unmoved, next}
		for _, value := range f.Of(x).Values() {
			if image, moves := symmetry.Image[value]; moves && image < value {
				f.Clause(-unmoved, -f.Is(f.Of(x), value))
			} else if moves {
				stays = append(stays, f.Is(f.Of(x), value))
			}
		}
		f.Clause(stays...)
		unmoved = next
	}
}

// tighten passes on a new incumbent.
func (s *satSearch) tighten() {
	e := s.e
	if e.goal != findBest || !e.found || e.improvement() >= s.limit {
		return
	}
	s.Stop()
	s.limit = e.improvement()
	if e.objective.Coefficient > 0 {
		s.Clause(s.AtMost(s.Of(e.objective.Var), s.limit))
	} else {
		s.Clause(-s.AtMost(s.Of(e.objective.Var), -s.limit-1))
	}
}

// replay is called at the engine's root after Satisfied. It hands the model to the
// engine if the kernel accepts it, and in any case excludes it.
func (s *satSearch) replay(accept func() error) error {
	e := s.e
	defer e.popTo(e.m.Level())
	e.m.Push()
	// Variables that propagation fixes need no literal, which keeps the clause short.
	var decisions []hints.Pair
	alive, err := e.propagate()
	for i := 0; i < len(s.open) && alive; i++ {
		if x := s.open[i]; !e.m.Fixed(x) {
			decisions = append(decisions, hints.Pair{Var: x, Value: s.Of(x).Value(s.Holds)})
			e.m.Assign(x, decisions[len(decisions)-1].Value)
			alive, err = e.propagate()
		}
	}
	s.Stop()
	var different []cnf.Lit
	for _, d := range decisions {
		different = append(different, -s.Is(s.Of(d.Var), d.Value))
	}
	s.Clause(different...)
	if alive {
		return accept()
	}
	return err
}

// exploreBySAT is explore for the SAT engine. It gives up with errTooMany after the
// given number of solutions.
func (e *engine) exploreBySAT(maxSolutions int64, maxLiterals int) error {
	const ticksBetweenNews = 5
	ticks := int64(math.MaxInt64)
	if e.peers != nil && e.goal == findBest {
		ticks = ticksBetweenNews
	}
	s, err := e.newSATSearch(maxLiterals)
	if err != nil {
		return err
	}
	defer s.Stop()
	e.stats.Engine = SAT
	for err == nil {
		if e.visited >= maxSolutions {
			return errTooMany
		}
		e.adoptBest()
		s.tighten()
		switch s.Advance(e.ctx, ticks) {
		case clausal.Refuted:
			return nil
		case clausal.Undecided:
			err = e.ctx.Err()
		default:
			if err := e.countNode(); err != nil {
				return err
			}
			err = s.replay(e.atSolution)
		}
	}
	return ignoreExhausted(err)
}
