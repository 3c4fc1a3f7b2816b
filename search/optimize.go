package search

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// incumbent is an engine's best solution so far. The engine always minimizes.
type incumbent struct {
	// value is the solution's, and bound the least that any can have.
	value, bound int
	// solution also keeps the first solution of a part that is not optimized.
	solution []hints.Pair
	// gain is what the last solution improved by, and slivers counts those that closed only
	// a sliver of the gap.
	gain, slivers int
	// settled holds the best values known for parts of the root, while they are being solved.
	settled []hints.Pair
}

// isCreeping reports that the search should demand larger gains.
func (i *incumbent) isCreeping() bool {
	const manySlivers = 30
	return i.slivers >= manySlivers
}

// value returns the least that the engine's objective can be in this state.
func (e *engine) value() int {
	if e.part != nil {
		return e.part.least()
	}
	return e.objective.Least(e.m)
}

func (e *engine) demandImprovement() {
	if e.goal == findBest && e.found && e.part == nil {
		e.objective.atMost(e.improvement()).apply(e.m)
	}
}

// improvement is the greatest objective that a solution better than the incumbent can have.
func (e *engine) improvement() int { return e.incumbent.value - 1 + e.objective.slip }

// canImprove does for a part, which has no variable for its objective, what
// demandImprovement does for the whole.
func (e *engine) canImprove() bool {
	return e.goal != findBest || !e.found || e.part == nil || e.value() < e.incumbent.value
}

// isImprovement is asked at each solution, whatever the bounds have said. A propagator that
// has not run since the last one may let it pass again, and the search would never end.
func (e *engine) isImprovement() bool {
	if e.goal != findBest || !e.found {
		return true
	}
	return e.value() <= e.improvement() && (e.objective.rounded == nil || e.objective.rounded.Improves())
}

func (e *engine) improved() {
	const sliver = 1000
	best, value := &e.incumbent, e.value()
	best.gain = best.value - value
	best.value = value
	if e.found && best.gain < (value-best.bound)/sliver {
		best.slivers++
	}
	// The first solution came from a plain dive; now the parts get their turn.
	e.restarts.now = e.part == nil && (!e.found || best.isCreeping() || e.bisecting)
}

// leap is a decision at the root that asks for twice the last gain, or half the gap.
func (e *engine) leap() Decision {
	low, high := e.objective.Least(e.m), e.objective.Most(e.m)
	return e.objective.atMost(max(high-max(2*e.incumbent.gain, 1), low+(high-low)/2))
}

func (e *engine) saveSolution() {
	solution := e.incumbent.solution[:0]
	for _, x := range e.scope {
		solution = append(solution, hints.Pair{Var: x, Value: e.m.Value(x)})
	}
	e.incumbent.solution = solution
}

// salvage is called at the root when time ran out while parts were being solved.
// It puts what they gained into the last solution, and reports the result.
func (e *engine) salvage() error {
	best := &e.incumbent
	if !e.found || len(best.settled) == 0 {
		return nil
	}
	defer e.popTo(e.m.Level())
	e.m.Push()
	replaced := map[cp.Var]bool{}
	for _, sum := range e.parts.expansion.sums {
		replaced[sum.Var] = true
	}
	for _, x := range e.parts.derived {
		replaced[x] = true
	}
	for _, p := range slices.Concat(best.settled, best.solution) {
		if !replaced[p.Var] {
			replaced[p.Var] = true
			e.m.Assign(p.Var, p.Value)
		}
	}
	alive, err := e.m.Propagate(context.WithoutCancel(e.ctx))
	if !alive || e.value() >= best.value {
		return err
	}
	best.value = e.value()
	return e.report()
}

func (e *engine) concludeOptimization(r *Result) {
	value, bound := e.incumbent.value, e.incumbent.bound
	if e.found && (r.Complete || bound > e.improvement()) {
		r.Status = Optimal
		r.Complete = true
		bound = value
	}
	r.Objective = e.objective.Coefficient * value
	r.Bound = e.objective.Coefficient * bound
}
