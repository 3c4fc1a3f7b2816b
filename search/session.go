package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// These end a search that is not at fault: early, or with all that remains
// accounted for.
var (
	errStopped   = errors.New("stopped")
	errExhausted = errors.New("exhausted")
)

type goal uint8

const (
	findOne goal = iota
	listAll
	countAll
	findBest
)

// session is one search of a model.
type session struct {
	Options
	ctx   context.Context
	m     *cp.Model
	visit func() bool
	guard *fault.Guard

	guides []*hints.Guide
	// quotient is the guide whose symmetries are factored out, if any.
	quotient  *hints.Guide
	objective objective
	parts     partFinder
	fallback  fallback

	// top is the engine of the whole model, and peers is nil unless others share its work.
	top   *engine
	peers peers
	// unseen says that wanted solutions may lie in branches that others have searched.
	unseen bool
	// countEffort is what the guide's last count of a state took.
	countEffort int64

	visited int64
	// stats has the kernel's nodes only, until the result is made.
	stats Stats
}

func newSession(ctx context.Context, m *cp.Model, options Options, visit func() bool, guard *fault.Guard) *session {
	s := &session{Options: options, ctx: ctx, m: m, guard: guard, stats: Stats{Engine: CP}}
	if visit != nil {
		s.visit = func() bool { return guard.Visit(visit) }
	}
	for _, c := range m.Constraints() {
		if guided, ok := c.(hints.Guided); ok {
			s.guides = append(s.guides, guided.Guide())
		}
	}
	if len(s.guides) > 0 {
		s.adopt(s.guides[0].Defaults)
	}
	return s
}

func (o *Options) adopt(defaults hints.Defaults) {
	o.Engine = cmp.Or(o.Engine, Engine(defaults.Engine))
	o.Limit = cmp.Or(o.Limit, defaults.Limit)
	o.Distinct = o.Distinct || defaults.Distinct
	o.NoSymmetry = o.NoSymmetry || defaults.NoSymmetry
	o.thresholds = cmp.Or(o.thresholds, defaults.Thresholds)
}

func (s *session) run(goal goal) (Result, error) {
	before := s.outsideStats()
	e := s.prepare(goal)
	if s.Distinct && s.quotient != nil && s.quotient.NoDistinct {
		return Result{Count: new(big.Int)}, fmt.Errorf("%w: distinct solutions are not defined for a partial map", cp.ErrMisuse)
	}
	err := e.solveWhole()
	s.addOutsideStats(before)
	return s.result(e, err)
}

// prepare tells the guides what is coming, and makes the top engine.
func (s *session) prepare(goal goal) *engine {
	s.chooseQuotient(goal)
	if goal == findBest {
		s.prepareObjective()
	}
	for _, guide := range s.guides {
		if guide.Costs != nil && (goal == countAll || goal == listAll) {
			guide.Costs.ExpectAll()
		}
	}
	if counter := s.counter(); counter != nil && goal == countAll {
		counter.ExpectCount()
	}
	s.top = s.newEngine(goal, nil)
	return s.top
}

// outsideStats reads the counters that the model and the guides keep.
func (s *session) outsideStats() Stats {
	stats := Stats{Propagations: s.m.Propagations()}
	for _, guide := range s.guides {
		nodes, failures := guide.SymmetryNodes()
		stats.SymmetryNodes += nodes
		stats.Failures += failures
	}
	return stats
}

func (s *session) addOutsideStats(before Stats) {
	after := s.outsideStats()
	nodes := after.SymmetryNodes - before.SymmetryNodes
	s.stats.add(Stats{Nodes: nodes, SymmetryNodes: nodes, Failures: after.Failures - before.Failures, Propagations: after.Propagations - before.Propagations})
}

func (s *session) result(e *engine, err error) (Result, error) {
	r := Result{Count: e.path.total(), Complete: err == nil, Stats: s.stats}
	if limit := big.NewInt(s.Limit); s.Limit > 0 && r.Count.Cmp(limit) > 0 {
		r.Count = limit
		r.Complete = false
	}
	if e.found {
		r.Status = Satisfiable
	} else if r.Complete {
		r.Status = Unsatisfiable
	}
	if e.goal == findBest {
		e.concludeOptimization(&r)
	}
	if errors.Is(err, errStopped) || errors.Is(err, s.ctx.Err()) {
		err = nil
	}
	return r, err
}

// report checks a solution of the whole model and hands it to the caller.
func (e *engine) report() error {
	for _, c := range e.m.Constraints() {
		if !c.Check(e.m) {
			// A check may abort the model with a better error.
			return cmp.Or(e.m.Err(), fmt.Errorf("%w: %T", ErrFaultyPropagator, c))
		}
	}
	e.visited++
	if e.peers != nil {
		return e.peers.deliver(e)
	}
	if e.visit != nil && !e.visit() || e.visited == e.Limit {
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

func (s *session) owned(x cp.Var) bool {
	return slices.ContainsFunc(s.guides, func(guide *hints.Guide) bool { return guide.Owns(x) })
}
