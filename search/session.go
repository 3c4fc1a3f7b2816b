package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
)

// These end a search that is not at fault: early, or with all that remains
// accounted for.
var (
	errStopped   = errors.New("stopped")
	errExhausted = errors.New("exhausted")
)

// session is one search of a model. It runs an engine on the whole, which runs
// others on independent parts.
type session struct {
	Options
	ctx        context.Context
	m          *cp.Model
	visit      func() bool
	structures []hints.Structure
	// quotient is the structure whose symmetries are factored out, if any.
	quotient hints.Structure
	// objective is what is minimized.
	objective       hints.Term
	greaterIsBetter map[cp.Var]bool
	chosen          []cp.Var // Vars, sorted

	nodes, visited int64
	stats          Stats
	splitter
	fallback
}

func newSession(ctx context.Context, m *cp.Model, options Options, visit func() bool) *session {
	s := &session{Options: options, ctx: ctx, m: m, visit: visit, stats: Stats{Engine: CP}}
	for _, c := range m.Constraints() {
		if structured, ok := c.(hints.Structured); ok {
			s.structures = append(s.structures, structured.Hints())
			s.impatient = s.impatient || s.structures[0].Impatient()
		}
	}
	s.addOutsideStats(-1)
	return s
}

// addOutsideStats adds, or with sign -1 subtracts, the counters that others keep.
func (s *session) addOutsideStats(sign int64) {
	s.stats.Propagations += sign * s.m.Propagations()
	for _, structure := range s.structures {
		nodes, failures := structure.Effort()
		s.stats.Nodes, s.stats.Failures = s.stats.Nodes+sign*nodes, s.stats.Failures+sign*failures
	}
}

func (s *session) run(goal goal) (Result, error) {
	if len(s.structures) > 0 && (goal == countAll && !s.NoSymmetry || s.Distinct && (goal == countAll || goal == listAll)) {
		s.quotient = s.structures[0]
	}
	if goal == findBest {
		terms := s.objectiveTerms(false)
		s.greaterIsBetter = map[cp.Var]bool{}
		for _, t := range terms {
			s.greaterIsBetter[t.Var] = t.Coefficient < 0
		}
		for _, structure := range s.structures {
			structure.Aim(terms)
		}
	}
	e := s.newEngine(goal, nil)
	alive, err := e.propagate()
	if e.bound = s.objective.Least(s.m); alive {
		e.scope = s.openVars()
		e.brancher, e.soleOrbit = s.brancherForAll(e.scope), s.hasSoleOrbit(e.scope)
		err = e.exploreByEngine()
	}
	if e.soleOrbit && e.found && err == nil && !s.Distinct {
		var order *big.Int
		if order, err = s.quotient.GroupOrder(s.ctx); err == nil {
			e.count.Set(order)
		}
	}
	if goal == findBest && errors.Is(err, s.ctx.Err()) && err != nil {
		err = cmp.Or(e.salvage(), err)
	}
	return s.result(e, err)
}

func (s *session) result(e *engine, err error) (Result, error) {
	s.addOutsideStats(1)
	s.stats.Nodes += s.nodes
	r := Result{Count: e.total(), Complete: err == nil, Stats: s.stats}
	if limit := big.NewInt(s.Limit); s.Limit > 0 && r.Count.Cmp(limit) > 0 {
		r.Count, r.Complete = limit, false
	}
	if e.found {
		r.Status = Satisfiable
	} else if r.Complete {
		r.Status = Unsatisfiable
	}
	if e.goal == findBest {
		if e.found && (r.Complete || e.bound >= e.best) {
			r.Status, r.Complete, e.bound = Optimal, true, e.best
		}
		r.Objective, r.Bound = s.objective.Coefficient*e.best, s.objective.Coefficient*e.bound
	}
	if errors.Is(err, errStopped) || errors.Is(err, s.ctx.Err()) {
		err = nil
	}
	return r, err
}

// report checks a solution of the whole model and hands it to the caller.
func (s *session) report() error {
	for _, c := range s.m.Constraints() {
		if c.Check(s.m) {
			continue
		}
		// A check may abort the model with a better error.
		if _, err := s.m.Propagate(context.Background()); err != nil {
			return err
		}
		return fmt.Errorf("%w: %T", ErrFaultyPropagator, c)
	}
	if s.visited++; s.visit != nil && !s.visit() || s.visited == s.Limit {
		return errStopped
	}
	return nil
}

func ignoreExhausted(err error) error {
	if errors.Is(err, errExhausted) {
		return nil
	}
	return err
}

func (s *session) popTo(level int) {
	for s.m.Level() > level {
		s.m.Pop()
	}
}

func (s *session) openVars() (open []cp.Var) {
	for i := range s.m.NumVars() {
		if x := s.m.VarAt(i); !s.m.Fixed(x) {
			open = append(open, x)
		}
	}
	return open
}
