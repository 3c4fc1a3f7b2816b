package models

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/big"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/normal"
	"github.com/isoprop/isoprop/models/internal/post"
	"github.com/isoprop/isoprop/models/internal/syntax"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/search/sat"
)

// Solve finds one solution, or the best if the model has an objective. Then
// improved, if not nil, sees each that is better than the last, and may return
// false to stop. The end of ctx is no error; see search.Solve.
func (m *Model) Solve(ctx context.Context, options gip.Options, improved func(*Solution) bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	defer publish(&err)
	improved = fault.Visitor(&guard, improved)
	return m.solve(ctx, options, func(r *run) (Result, error) {
		if r.Objectives != nil {
			return r.optimizeAll(options, improved)
		}
		options.Limit = 1
		return r.enumerate(options, func(*Solution) bool { return false })
	})
}

// Each calls visit with every solution until it returns false, or with a nil visit
// counts them. If the model has an objective, only optimal solutions count.
func (m *Model) Each(ctx context.Context, options gip.Options, visit func(*Solution) bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	defer publish(&err)
	visit = fault.Visitor(&guard, visit)
	if p := m.program; options.Distinct && p.ReadsEnds > 0 {
		p.Note(p.ReadsEnds-1, "reading an end of an undirected edge names every vertex, so no two solutions count as the same")
	}
	return m.solve(ctx, options, func(r *run) (Result, error) {
		if r.Objectives == nil {
			return r.enumerate(options, visit)
		}
		unlimited := options
		unlimited.Limit = 0
		best, err := r.optimizeAll(unlimited, nil)
		if err != nil || best.Status != search.Optimal {
			best.Count = new(big.Int)
			return best, err
		}
		r.ties = r.best
		r.first.Goal.KeepTies(r.first.Model, r.ties)
		all, err := r.enumerate(options, visit)
		best.Count, best.Complete = all.Count, all.Complete
		best.addStats(all)
		return best, err
	})
}

// WriteCNF writes the model's requirements as sat.WriteDIMACS does.
func (m *Model) WriteCNF(ctx context.Context, w io.Writer, options gip.Options) (err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	options.Engine = search.SAT
	r, err := start(ctx, m.program, options)
	if err != nil {
		return err
	}
	return sat.WriteDIMACS(ctx, w, r.first.Model)
}

// run is one call that solves a model.
type run struct {
	*expr.Program
	ctx     context.Context
	form    *normal.Form
	posting gip.Options
	// first is the instance of the caller's thread.
	first *post.Instance
	// best is the least cost so far, and ties the cost that all solutions must equal, or nil.
	best, ties *big.Int
}

func start(ctx context.Context, p *expr.Program, options gip.Options) (r *run, err error) {
	defer syntax.Catch(&err)
	r = &run{Program: p, ctx: ctx, form: normal.Of(ctx, p), posting: options}
	r.first, err = r.instantiate(ctx)
	return r, err
}

func (r *run) instantiate(ctx context.Context) (_ *post.Instance, err error) {
	defer syntax.Catch(&err)
	return post.New(ctx, r.Program, r.form, r.posting)
}

func (m *Model) solve(ctx context.Context, options gip.Options, by func(*run) (Result, error)) (Result, error) {
	r, err := start(ctx, m.program, options)
	if err != nil && errors.Is(err, ctx.Err()) {
		return Result{Count: new(big.Int)}, nil
	}
	if err != nil {
		return Result{}, err
	}
	result, err := by(r)
	if err == nil && result.Status == search.Unsatisfiable {
		result.Reason = r.reason()
	}
	return result, err
}

// searchOptions gives each further thread an instance of its own, and the visitor's function for it.
func (r *run) searchOptions(options gip.Options, visitor func(*post.Instance) func() bool) search.Options {
	result := options.Search()
	result.Vars, result.Distinct = r.first.Declared, r.first.Distinct
	result.Replicate = func(ctx context.Context, _ int) (search.Replica, error) {
		replica, err := r.instantiate(ctx)
		if err != nil {
			return search.Replica{}, err
		}
		if r.ties != nil {
			replica.Goal.KeepTies(replica.Model, r.ties)
		}
		return search.Replica{Model: replica.Model, Visit: visitor(replica)}, nil
	}
	return result
}

func (r *run) enumerate(options gip.Options, visit func(*Solution) bool) (Result, error) {
	var first *Solution
	visitor := func(in *post.Instance) func() bool {
		if visit == nil {
			return nil
		}
		return func() bool {
			solution := r.solutionOf(in)
			first = cmp.Or(first, solution)
			return visit(solution)
		}
	}
	found, err := search.Solve(r.ctx, r.first.Model, r.searchOptions(options, visitor), visitor(r.first))
	return resultOf(found, first), err
}
