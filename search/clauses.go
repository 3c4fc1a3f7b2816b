package search

import (
	"math"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/cnf"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/search/internal/clausal"
)

// satSearch is a SAT solver on what a tree has left at its root. The kernel
// replays each of its models, so a propagator without clauses still holds: a model
// that it rejects becomes a clause.
type satSearch struct {
	*clausal.Solver
	t    *tree
	open []cp.Var
	// limit is the greatest objective that the clauses allow.
	limit int
}

func newSATSearch(t *tree, maxLiterals int) (*satSearch, error) {
	open := t.openVars()
	f, err := cnf.Encode(t.ctx, t.m, open, maxLiterals)
	if err != nil {
		return nil, err
	}
	f.Of(t.objective.Var)
	if len(t.guides) > 0 && t.guides[0].OfValues != nil && !t.NoSymmetry && t.goal.MeetsOne() {
		symmetries, err := t.guides[0].OfValues(t.ctx)
		if err != nil {
			return nil, err
		}
		for _, symmetry := range symmetries {
			breakSymmetry(f, symmetry)
		}
	}
	return &satSearch{Solver: clausal.New(f), t: t, open: open, limit: math.MaxInt}, nil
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
	t := s.t
	if !t.optimizer.hasIncumbent() || t.optimizer.ceiling() >= s.limit {
		return
	}
	s.Stop()
	s.limit = t.optimizer.ceiling()
	if t.objective.Coefficient > 0 {
		s.Clause(s.AtMost(s.Of(t.objective.Var), s.limit))
	} else {
		s.Clause(-s.AtMost(s.Of(t.objective.Var), -s.limit-1))
	}
}

// replay is called at the tree's root after Satisfied. It hands the model to the
// tree if the kernel accepts it, and in any case excludes it.
func (s *satSearch) replay(accept func() error) error {
	t := s.t
	defer t.popTo(t.m.Level())
	t.m.Push()
	// Variables that propagation fixes need no literal, which keeps the clause short.
	var decisions []hints.Pair
	alive, err := t.propagate()
	for i := 0; i < len(s.open) && alive; i++ {
		if x := s.open[i]; !t.m.Fixed(x) {
			decisions = append(decisions, hints.Pair{Var: x, Value: s.Of(x).Value(s.Holds)})
			t.m.Assign(x, decisions[len(decisions)-1].Value)
			alive, err = t.propagate()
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
func exploreBySAT(t *tree, maxSolutions int64, maxLiterals int) error {
	const ticksBetweenNews = 5
	ticks := int64(math.MaxInt64)
	if t.peers != nil && t.goal == hints.FindBest {
		ticks = ticksBetweenNews
	}
	s, err := newSATSearch(t, maxLiterals)
	if err != nil {
		return err
	}
	defer s.Stop()
	t.stats.Engine = SAT
	for err == nil {
		if t.visited >= maxSolutions {
			return errTooMany
		}
		t.sharing.adoptBest()
		s.tighten()
		switch s.Advance(t.ctx, ticks) {
		case clausal.Refuted:
			return nil
		case clausal.Undecided:
			err = t.ctx.Err()
		default:
			err = t.countNode()
			if err == nil {
				err = s.replay(t.atSolution)
			}
		}
	}
	return ignoreExhausted(err)
}
