package search

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/isoprop/isoprop/cp"
)

// errStopped ends a search that is not at fault.
var errStopped = errors.New("stopped")

type engine struct {
	Options
	ctx      context.Context
	m        *cp.Model
	brancher Brancher
	visit    func() bool

	// path holds the decisions whose opposite is still to be tried, one for
	// each level of the model. It replaces recursion, since it can be as long
	// as the graph is large.
	path      []Decision
	solutions int64
	stats     Stats
}

func newEngine(ctx context.Context, m *cp.Model, options Options, visit func() bool) *engine {
	var branchers []Brancher
	if options.Brancher != nil {
		branchers = append(branchers, options.Brancher)
	}
	for _, c := range m.Constraints() {
		if b, ok := c.(Brancher); ok {
			branchers = append(branchers, b)
		}
	}
	e := &engine{Options: options, ctx: ctx, m: m, brancher: Sequence(append(branchers, &remainder{})...), visit: visit}
	e.stats.Propagations = -m.Propagations()
	return e
}

// run returns nil if it explored everything.
func (e *engine) run() error {
	alive, err := e.propagate()
	if !alive {
		return err
	}
	base := e.m.Level()
	defer func() {
		for e.m.Level() > base {
			e.m.Pop()
		}
	}()
	e.m.Push()
	for err == nil && (alive || len(e.path) > 0) {
		if alive {
			alive, err = e.descend()
		} else {
			alive, err = e.backtrack()
		}
	}
	return err
}

func (e *engine) descend() (alive bool, err error) {
	d, ok := e.brancher.Next(e.m)
	if !ok {
		return false, e.solution()
	}
	e.m.Push()
	e.path = append(e.path, d)
	e.stats.MaxDepth = max(e.stats.MaxDepth, len(e.path))
	return e.try(d)
}

func (e *engine) backtrack() (alive bool, err error) {
	d := e.path[len(e.path)-1]
	e.path = e.path[:len(e.path)-1]
	e.m.Pop()
	return e.try(d.opposite())
}

func (e *engine) try(d Decision) (alive bool, err error) {
	if e.NodeLimit > 0 && e.stats.Nodes >= e.NodeLimit {
		return false, errStopped
	}
	e.stats.Nodes++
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
	if e.solutions++; !e.visit() || e.solutions == e.Limit {
		return errStopped
	}
	return nil
}

func (e *engine) result(err error) (Result, error) {
	e.stats.Propagations += e.m.Propagations()
	r := Result{Count: big.NewInt(e.solutions), Complete: err == nil, Stats: e.stats}
	if e.solutions > 0 {
		r.Status = Satisfiable
	} else if r.Complete {
		r.Status = Unsatisfiable
	}
	if errors.Is(err, errStopped) || errors.Is(err, e.ctx.Err()) {
		err = nil
	}
	return r, err
}
