package models

import (
	"errors"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/post"
	"github.com/isoprop/isoprop/search"
)

// optimizeAll takes the objectives in turn, each with the earlier ones held at their best. The run is then that of the last.
func (r *run) optimizeAll(options gip.Options, improved func(*Solution) bool) (Result, error) {
	result, err := r.optimize(options, improved)
	for rank := 1; rank < len(r.Objectives) && err == nil && result.Status == search.Optimal; rank++ {
		p := requiring(r.Program, r.Objective.Compared(result.Solution.values[rank-1], r.Objective.Node.Places, true))
		p.Objective = p.Objectives[rank]
		result.Status, result.Complete = search.Satisfiable, false
		var next *run
		next, err = start(r.ctx, p, r.posting)
		if err == nil {
			*r = *next
			err = r.refine(&result, options, improved)
		}
	}
	if err != nil && errors.Is(err, r.ctx.Err()) {
		return result, nil
	}
	return result, err
}

// refine passes on only what beats the best solution of the earlier ranks.
func (r *run) refine(result *Result, options gip.Options, improved func(*Solution) bool) error {
	next, err := r.optimize(options, func(s *Solution) bool {
		if !r.AreBetter(s.values, result.Solution.values) {
			return true
		}
		result.Solution = s
		return improved == nil || improved(s)
	})
	if next.Status == search.Optimal {
		result.Status, result.Complete = search.Optimal, true
	}
	result.addStats(next)
	return err
}

func (r *Result) addStats(other Result) {
	r.Stats.Nodes += other.Stats.Nodes
	r.Stats.SymmetryNodes += other.Stats.SymmetryNodes
	r.Stats.Failures += other.Stats.Failures
}

func (r *run) optimize(options gip.Options, improved func(*Solution) bool) (Result, error) {
	if r.first.Refuted {
		return r.enumerate(options, nil)
	}
	var best *Solution
	visitor := func(in *post.Instance) func() bool {
		return func() bool {
			last, cost := best, in.Goal.Cost()
			if last == nil || cost.Cmp(r.best) < 0 { // a wide cost can be worse than another thread's
				best, r.best = r.solutionOf(in), cost
			}
			in.Goal.SetLimit(expr.Plus(r.best, expr.Integer(-1)))
			// A better cost can round to the same objective.
			return improved == nil || last != nil && !r.AreBetter(best.values, last.values) || improved(best)
		}
	}
	g, optimize := r.first.Goal, search.Minimize
	x, maximize := g.Var()
	if maximize {
		optimize = search.Maximize
	}
	found, err := optimize(r.ctx, r.first.Model, x, r.searchOptions(options, visitor), visitor(r.first))
	result := resultOf(found, best)
	switch {
	case err != nil:
	case found.Status == search.Optimal:
		result.Bound = best.Objective
	case best != nil:
		result.Bound = g.Text(expr.Least(g.LeastCost(found.Bound), r.best))
	case found.Status != search.Unsatisfiable:
		result.Bound = g.Text(g.LeastCost(found.Bound))
	}
	return result, err
}
