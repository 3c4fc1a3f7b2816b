package models

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/search/sat"
)

// Solution holds the value of everything that a model declares, in order.
type Solution struct {
	Maps      []Map
	Variables []Variable
	// Objective is an exact decimal, or "" if the model has none.
	Objective string
}

// Map is a map of a solution.
type Map struct {
	Name           string
	Source, Target *graph.Graph
	// Image holds the target vertex of each source vertex, or gip.Unmapped under a partial map.
	Image []int
}

// Variable is a variable or an array of a solution.
type Variable struct {
	Name string
	// Shape holds the size of each dimension, and Values the elements with the
	// last index running fastest.
	Shape, Values []int
}

// Result is the outcome of solving a model.
type Result struct {
	Status search.Status
	// Count is the number of solutions found, exact if Complete. It is never nil.
	Count    *big.Int
	Complete bool
	// Solution is the first or best one found, or nil.
	Solution *Solution
	// Bound is a decimal that no solution's objective is better than, or "".
	Bound string
	// Reason says why there is no solution.
	Reason string
	Stats  search.Stats
}

// Solve finds one solution, or the best if the model has an objective. Then
// improved, if not nil, sees each that is better than the last, and may return
// false to stop. The end of ctx is no error; see search.Solve.
func (m *Model) Solve(ctx context.Context, options gip.Options, improved func(*Solution) bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	improved = fault.Visitor(&guard, improved)
	return m.run(ctx, options, func(in *instance) (Result, error) {
		if in.objective != nil {
			return in.optimize(ctx, options, improved)
		}
		options.Limit = 1
		return in.enumerate(ctx, options, func(*Solution) bool { return false })
	})
}

// Each calls visit with every solution until it returns false, or with a nil visit
// counts them. If the model has an objective, only optimal solutions count.
func (m *Model) Each(ctx context.Context, options gip.Options, visit func(*Solution) bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	visit = fault.Visitor(&guard, visit)
	if p := m.program; options.Distinct && p.readsEnds > 0 {
		p.note(p.readsEnds-1, "reading an end of an undirected edge names every vertex, so no two solutions count as the same")
	}
	return m.run(ctx, options, func(in *instance) (Result, error) {
		if in.objective == nil {
			return in.enumerate(ctx, options, visit)
		}
		unlimited := options
		unlimited.Limit = 0
		best, err := in.optimize(ctx, unlimited, nil)
		if err != nil || best.Status != search.Optimal {
			best.Count = new(big.Int)
			return best, err
		}
		in.ties = in.best
		in.goal.keepTies(in.m, in.ties)
		all, err := in.enumerate(ctx, options, visit)
		best.Count, best.Complete = all.Count, all.Complete
		best.Stats.Nodes += all.Stats.Nodes
		best.Stats.SymmetryNodes += all.Stats.SymmetryNodes
		best.Stats.Failures += all.Stats.Failures
		return best, err
	})
}

// WriteCNF writes the model's requirements as sat.WriteDIMACS does.
func (m *Model) WriteCNF(ctx context.Context, w io.Writer, options gip.Options) (err error) {
	defer fault.Catch(&err)
	in, err := m.program.instantiate(ctx, options)
	if err != nil {
		return err
	}
	return sat.WriteDIMACS(ctx, w, in.m)
}

func (m *Model) run(ctx context.Context, options gip.Options, solve func(*instance) (Result, error)) (Result, error) {
	in, err := m.program.instantiate(ctx, options)
	if err != nil && errors.Is(err, ctx.Err()) {
		return Result{Count: new(big.Int)}, nil
	} else if err != nil {
		return Result{}, err
	}
	r, err := solve(in)
	if err == nil && r.Status == search.Unsatisfiable {
		r.Reason = in.reason(ctx)
	}
	return r, err
}

// searchOptions gives each further thread an instance of its own, and the visitor's function for it.
func (in *instance) searchOptions(options gip.Options, visitor func(*instance) func() bool) search.Options {
	result := options.Search()
	result.Vars = in.declared
	result.Replicate = func(ctx context.Context, _ int) (search.Replica, error) {
		p, err := in.clone()
		if err != nil {
			return search.Replica{}, err
		}
		replica, err := p.instantiate(ctx, in.posting)
		if err != nil {
			return search.Replica{}, err
		}
		if in.ties != nil {
			replica.goal.keepTies(replica.m, in.ties)
		}
		return search.Replica{Model: replica.m, Visit: visitor(replica)}, nil
	}
	return result
}

func resultOf(r search.Result, solution *Solution) Result {
	return Result{Status: r.Status, Count: r.Count, Complete: r.Complete, Stats: r.Stats, Solution: solution}
}

func (in *instance) enumerate(ctx context.Context, options gip.Options, visit func(*Solution) bool) (Result, error) {
	var first *Solution
	visitor := func(in *instance) func() bool {
		if visit == nil {
			return nil
		}
		return func() bool {
			solution := in.solution()
			first = cmp.Or(first, solution)
			return visit(solution)
		}
	}
	r, err := search.Solve(ctx, in.m, in.searchOptions(options, visitor), visitor(in))
	return resultOf(r, first), err
}

func (in *instance) optimize(ctx context.Context, options gip.Options, improved func(*Solution) bool) (Result, error) {
	g := in.goal
	if g == nil { // posting stopped at a map that has no solution
		return in.enumerate(ctx, options, nil)
	}
	optimize := search.Minimize
	if g.sign < 0 {
		optimize = search.Maximize
	}
	var best *Solution
	visitor := func(own *instance) func() bool {
		return func() bool {
			last, cost := best, own.goal.cost()
			if last == nil || cost.Cmp(in.best) < 0 { // a wide core can be worse than another thread's
				best, in.best = own.solution(), cost
			}
			own.goal.setLimit(plus(in.best, integer(-1)))
			// A better core can round to the same objective.
			return improved == nil || last != nil && last.Objective == best.Objective || improved(best)
		}
	}
	r, err := optimize(ctx, in.m, g.x, in.searchOptions(options, visitor), visitor(in))
	result := resultOf(r, best)
	switch {
	case r.Status == search.Optimal:
		result.Bound = best.Objective
	case best != nil:
		result.Bound = g.text(least(g.leastCost(r.Bound), in.best))
	case r.Status != search.Unsatisfiable:
		result.Bound = g.text(g.leastCost(r.Bound))
	}
	return result, err
}

func (in *instance) solution() *Solution {
	s := &Solution{}
	for _, f := range in.maps {
		s.Maps = append(s.Maps, Map{Name: f.name, Source: f.labelled[0], Target: f.labelled[1], Image: f.posted.Image()})
	}
	for _, a := range in.arrays {
		v := Variable{Name: a.name, Shape: slices.Clone(a.size), Values: make([]int, len(a.vars))}
		for i, x := range a.vars {
			v.Values[i] = in.m.Value(x)
		}
		s.Variables = append(s.Variables, v)
	}
	if in.objective != nil {
		s.Objective = in.goal.text(in.goal.cost())
	}
	return s
}

// reason is given when refinement alone refuted a map.
func (in *instance) reason(ctx context.Context) string {
	for _, f := range in.maps {
		if in.checker != nil || f.subgraph || f.partial != nil {
			continue
		}
		if r, _ := gip.Isomorphism(ctx, f.labelled[0], f.labelled[1], gip.Options{}); r.Reason != "" { // posting it has succeeded
			return fmt.Sprintf("with %s as A and %s as B, %s", f.source.name, f.target.name, r.Reason)
		}
	}
	return "no assignment satisfies all the requirements"
}
