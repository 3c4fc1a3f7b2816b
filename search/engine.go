package search

import (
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

// engine is one search of a model.
type engine struct {
	Options
	ctx      context.Context
	m        *cp.Model
	brancher Brancher
	// visit is nil when solutions are only counted.
	visit      func() bool
	structures []hints.Structure
	symmetry

	// path holds the decisions whose opposite is still to be tried, one for
	// each level of the model. It replaces recursion, since it can be as long
	// as the graph is large.
	path []frame
	// count is the number of solutions so far below the last decision of the path.
	count          big.Int
	visited, nodes int64
	stats          Stats
}

type frame struct {
	Decision
	// before is the engine's count when the decision was taken.
	before big.Int
	// owner is the structure that owns every variable decided so far, if any.
	owner hints.Structure
}

func newEngine(ctx context.Context, m *cp.Model, options Options, visit func() bool) *engine {
	e := &engine{Options: options, ctx: ctx, m: m, visit: visit}
	var branchers []Brancher
	for _, c := range m.Constraints() {
		b, isBrancher := c.(Brancher)
		if isBrancher {
			branchers = append(branchers, b)
		}
		if structured, ok := c.(hints.Structured); ok {
			if e.structures = append(e.structures, structured.Hints()); len(e.structures) == 1 {
				e.chooseQuotient(b)
			}
		}
	}
	if options.Brancher != nil {
		branchers = append([]Brancher{options.Brancher}, branchers...)
	}
	if e.quotient != nil {
		branchers = append([]Brancher{e.quotientBrancher}, branchers...)
	}
	e.brancher = Sequence(append(branchers, &remainder{})...)
	e.addOutsideStats(-1)
	return e
}

// addOutsideStats adds, or with sign -1 subtracts, the counters that others keep.
func (e *engine) addOutsideStats(sign int64) {
	e.stats.Propagations += sign * e.m.Propagations()
	for _, s := range e.structures {
		nodes, failures := s.Effort()
		e.stats.Nodes, e.stats.Failures = e.stats.Nodes+sign*nodes, e.stats.Failures+sign*failures
	}
}

// run returns nil if it explored everything.
func (e *engine) run() error {
	alive, err := e.propagate()
	if !alive {
		return err
	}
	root := e.m.Level()
	e.soleOrbit = e.hasSoleOrbit()
	e.m.Push()
	err = e.explore()
	if e.popTo(root); errors.Is(err, errExhausted) {
		return e.countSoleOrbit()
	}
	return err
}

func (e *engine) explore() (err error) {
	alive := true
	for err == nil && (alive || len(e.path) > 0) {
		switch {
		case alive:
			alive, err = e.descend()
		case e.stalled():
			alive, err = e.restart()
		default:
			alive, err = e.backtrack()
		}
	}
	return err
}

func (e *engine) popTo(level int) {
	for e.m.Level() > level {
		e.m.Pop()
	}
}

func (e *engine) descend() (alive bool, err error) {
	d, ok := e.brancher.Next(e.m)
	if !ok {
		return false, e.solution()
	}
	e.m.Push()
	e.path = append(e.path, frame{Decision: d, before: e.count, owner: e.ownerAfter(d)})
	e.count = big.Int{}
	e.stats.MaxDepth = max(e.stats.MaxDepth, len(e.path))
	return e.try(d)
}

func (e *engine) backtrack() (alive bool, err error) {
	last := &e.path[len(e.path)-1]
	e.m.Pop()
	if err := e.findSymmetric(last); err != nil {
		return false, err
	}
	e.count.Add(&e.count, &last.before)
	e.path = e.path[:len(e.path)-1]
	for _, p := range e.symmetric {
		e.m.Remove(p.Var, p.Value)
	}
	return e.try(last.opposite())
}

// stalled reports whether to start again, which must not repeat a solution.
func (e *engine) stalled() bool {
	for _, s := range e.structures {
		if e.visited == 0 && s.Stalled() {
			return true
		}
	}
	return false
}

// restart keeps what was refuted at the root.
func (e *engine) restart() (alive bool, err error) {
	e.popTo(e.m.Level() - len(e.path))
	e.path = e.path[:0]
	e.stats.Restarts++
	for _, s := range e.structures {
		s.Restarted()
	}
	return e.propagate()
}

func (e *engine) try(d Decision) (alive bool, err error) {
	if e.NodeLimit > 0 && e.nodes >= e.NodeLimit {
		return false, errStopped
	}
	e.nodes++
	d.apply(e.m)
	return e.propagate()
}

func (e *engine) propagate() (alive bool, err error) {
	alive, err = e.m.Propagate(e.ctx)
	if !alive && err == nil {
		e.stats.Failures++
	}
	return alive, err
}

func (e *engine) solution() error {
	for _, c := range e.m.Constraints() {
		if !c.Check(e.m) {
			return fmt.Errorf("%w: %T", ErrFaultyPropagator, c)
		}
	}
	e.visited++
	e.count.Add(&e.count, big.NewInt(1))
	if e.visit != nil && !e.visit() || e.visited == e.Limit {
		return errStopped
	}
	if e.soleOrbit {
		return errExhausted
	}
	return nil
}

func (e *engine) result(err error) (Result, error) {
	e.addOutsideStats(1)
	e.stats.Nodes += e.nodes
	r := Result{Count: &e.count, Complete: err == nil, Stats: e.stats}
	for i := range e.path {
		r.Count.Add(r.Count, &e.path[i].before)
	}
	if limit := big.NewInt(e.Limit); e.Limit > 0 && r.Count.Cmp(limit) > 0 {
		r.Count, r.Complete = limit, false
	}
	if e.visited > 0 {
		r.Status = Satisfiable
	} else if r.Complete {
		r.Status = Unsatisfiable
	}
	if errors.Is(err, errStopped) || errors.Is(err, e.ctx.Err()) {
		err = nil
	}
	return r, err
}
