package search

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// optimizer is branch and bound for one tree. It always minimizes, and does nothing for other goals.
type optimizer struct {
	t *tree
	// best is the value of the tree's solution, and bound the least that any can have.
	best, bound int
	// gain is what the last solution improved by, and slivers counts those that closed only
	// a sliver of the gap.
	gain, slivers int
	// bisecting says that a threshold has been tried, so that each solution calls for another.
	bisecting bool
	// settled holds the best values known for parts of the root, while they are being solved.
	settled       []hints.Pair
	neighborhoods neighborhoods
}

func (o *optimizer) isOn() bool { return o.t.goal == hints.FindBest }

func (o *optimizer) hasIncumbent() bool { return o.isOn() && o.t.found }

// isFree reports that the optimizer may take decisions of its own.
func (o *optimizer) isFree() bool { return o.isOn() && o.t.part == nil && o.t.Brancher == nil }

// isCreeping reports that the search should demand larger gains.
func (o *optimizer) isCreeping() bool {
	// A few small gains are common near the optimum, and this many are not.
	const manySlivers = 30
	return o.slivers >= manySlivers
}

// value returns the least that the tree's objective can be in this state.
func (o *optimizer) value() int {
	if o.t.part != nil {
		return o.t.part.least()
	}
	return o.t.objective.Least(o.t.m)
}

// ceiling is the greatest objective that a solution better than the incumbent can have.
func (o *optimizer) ceiling() int { return o.best - 1 + o.t.objective.roundingSlack }

func (o *optimizer) noteBound() {
	if o.isOn() && o.t.atRoot() {
		o.bound = max(o.bound, o.value())
	}
}

func (o *optimizer) demandImprovement() {
	if o.hasIncumbent() && o.t.part == nil {
		o.t.objective.atMost(o.ceiling()).apply(o.t.m)
	}
}

// canImprove does for a part, which has no variable for its objective, what
// demandImprovement does for the whole.
func (o *optimizer) canImprove() bool {
	return !o.hasIncumbent() || o.t.part == nil || o.value() < o.best
}

// isImprovement is asked at each solution, whatever the bounds have said. A propagator that
// has not run since the last one may let it pass again, and the search would never end.
func (o *optimizer) isImprovement() bool {
	if !o.hasIncumbent() {
		return true
	}
	rounded := o.t.objective.rounded
	return o.value() <= o.ceiling() && (rounded == nil || rounded.Improves())
}

// improved is called at a solution, before the tree notes that it has one.
func (o *optimizer) improved() {
	// At a gain of the gap over sliver, closing it would take too many solutions.
	const sliver = 1000
	if !o.isOn() {
		return
	}
	t, value := o.t, o.value()
	o.gain = o.best - value
	o.best = value
	if t.found && o.gain < (value-o.bound)/sliver {
		o.slivers++
	}
	// The first solution came from a plain dive; now the parts get their turn.
	t.restarts.now = t.restarts.now || t.part == nil && (!t.found || o.isCreeping() || o.bisecting)
}

// adopt takes the value of a solution that was found elsewhere.
func (o *optimizer) adopt(value int) {
	if !o.t.found || value < o.best {
		o.t.found = true
		o.best = value
	}
}

// threshold asks the guides for a limit to try on some greatest value.
func (o *optimizer) threshold() (Decision, bool) {
	if !o.isFree() {
		return Decision{}, false
	}
	for _, guide := range o.t.guides {
		if guide.Optimizer == nil {
			continue
		}
		if p, ok := guide.Optimizer.Threshold(o.t.atRoot() && o.t.found); ok {
			o.bisecting = true
			return Decision{Var: p.Var, Relation: AtMost, Value: p.Value}, true
		}
	}
	return Decision{}, false
}

// leap is a decision at the root that asks for twice the last gain, or half the gap.
func (o *optimizer) leap() (Decision, bool) {
	t := o.t
	if !o.isCreeping() || !t.atRoot() || t.m.Fixed(t.objective.Var) {
		return Decision{}, false
	}
	low, high := t.objective.Least(t.m), t.objective.Most(t.m)
	return t.objective.atMost(max(high-max(2*o.gain, 1), low+(high-low)/2)), true
}

// salvage is called at the root when time ran out while parts were being solved.
// It puts what they gained into the last solution, and reports the result.
func (o *optimizer) salvage() error {
	t := o.t
	if !o.hasIncumbent() || len(o.settled) == 0 {
		return nil
	}
	defer t.popTo(t.m.Level())
	t.m.Push()
	replaced := map[cp.Var]bool{}
	for _, sum := range t.finder.expansion.sums {
		replaced[sum.Var] = true
	}
	for _, x := range t.finder.derived {
		replaced[x] = true
	}
	for _, p := range slices.Concat(o.settled, t.solution) {
		if !replaced[p.Var] {
			replaced[p.Var] = true
			t.m.Assign(p.Var, p.Value)
		}
	}
	alive, err := t.m.Propagate(context.WithoutCancel(t.ctx))
	if !alive || o.value() >= o.best {
		return err
	}
	o.best = o.value()
	return t.report()
}

func (o *optimizer) conclude(r *Result) {
	if !o.isOn() {
		return
	}
	bound := o.bound
	if o.t.found && (r.Complete || bound > o.ceiling()) {
		r.Status = Optimal
		r.Complete = true
		bound = o.best
	}
	r.Objective = o.t.objective.Coefficient * o.best
	r.Bound = o.t.objective.Coefficient * bound
}
