package search

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
)

// optimizer is an engine's branch and bound. It always minimizes.
type optimizer struct {
	// best is the value of the last solution, and bound the least that any can have.
	best, bound int
	restartNow  bool

	// creeping counts the solutions that closed only a sliver of the gap, and
	// stride is the gain that the last one made.
	creeping, stride int
	// settled holds the best values known for parts of the root, while they are
	// being solved.
	settled []hints.Pair
}

// value returns the least that the engine's objective can be in this state.
func (e *engine) value() int {
	if e.part != nil {
		return e.part.least()
	}
	return e.objective.Least(e.m)
}

func (e *engine) objectiveAtMost(limit int) Decision {
	if e.objective.Coefficient < 0 {
		return Decision{Var: e.objective.Var, Relation: AtLeast, Value: -limit}
	}
	return Decision{Var: e.objective.Var, Relation: AtMost, Value: limit}
}

func (e *engine) demandImprovement() {
	if e.goal == findBest && e.found && e.part == nil {
		e.objectiveAtMost(e.best - 1).apply(e.m)
	}
}

// canImprove does for a part, which has no variable for its objective, what
// demandImprovement does for the whole.
func (e *engine) canImprove() bool {
	return e.goal != findBest || !e.found || e.part == nil || e.value() < e.best
}

// After creepLimit solutions that each closed under a sliver of the gap, the search
// demands larger gains.
const (
	creepLimit = 30
	sliver     = 1000
)

func (e *engine) improved() {
	value := e.value()
	if e.stride = e.best - value; e.found && e.stride < (value-e.bound)/sliver {
		e.creeping++
	}
	// The first solution came from a plain dive; now the parts get their turn.
	e.best, e.restartNow = value, e.part == nil && (!e.found || e.creeping >= creepLimit)
}

// leap is a decision at the root that asks for twice the last gain, or half the gap.
func (e *engine) leap() (Decision, bool) {
	if e.creeping < creepLimit || e.part != nil || len(e.path) > 0 || e.m.Fixed(e.objective.Var) {
		return Decision{}, false
	}
	low, high := e.objective.Least(e.m), e.objective.Most(e.m)
	return e.objectiveAtMost(max(high-2*e.stride, low+(high-low)/2)), true
}

func (e *engine) saveSolution() {
	e.solution = e.solution[:0]
	for _, x := range e.scopeVars() {
		e.solution = append(e.solution, hints.Pair{Var: x, Value: e.m.Value(x)})
	}
}

// salvage is called at the root when time ran out while parts were being solved.
// It puts what they gained into the last solution, and reports the result.
func (e *engine) salvage() error {
	if !e.found || len(e.settled) == 0 {
		return nil
	}
	defer e.popTo(e.m.Level())
	e.m.Push()
	replaced := map[cp.Var]bool{}
	for _, sum := range e.sums {
		replaced[sum.Var] = true
	}
	for _, p := range slices.Concat(e.settled, e.solution) {
		if !replaced[p.Var] {
			replaced[p.Var] = true
			e.m.Assign(p.Var, p.Value)
		}
	}
	if alive, err := e.m.Propagate(context.WithoutCancel(e.ctx)); !alive || e.value() >= e.best {
		return err
	}
	e.best = e.value()
	return e.report()
}

// objectiveTerms expands the objective through the sums that define it. It returns
// the sums, and unless only free ones are wanted, their terms too. A sum is free if
// nothing else restricts it.
func (s *session) objectiveTerms(onlyFree bool) []hints.Term {
	s.sums, s.terms, s.definers = s.sums[:0], s.terms[:0], s.definers[:0]
	slack := s.objective.Most(s.m) - s.objective.Least(s.m)
	var expand func(total hints.Term, user cp.Handle)
	expand = func(total hints.Term, user cp.Handle) {
		others := slices.DeleteFunc(slices.Collect(s.m.Watchers(total.Var)), func(h cp.Handle) bool { return h == user })
		if len(others) == 1 && !s.m.Fixed(total.Var) && !s.owned(total.Var) && !slices.Contains(s.definers, others[0]) {
			if additive, ok := s.m.Propagator(others[0]).(hints.Additive); ok {
				if terms, free := additive.Defines(s.m, total, slack); free || !onlyFree && terms != nil {
					s.sums, s.definers = append(s.sums, total), append(s.definers, others[0])
					for _, term := range terms {
						expand(term, others[0])
					}
					return
				}
			}
		}
		s.terms = append(s.terms, total)
	}
	expand(s.objective, -1)
	return slices.Concat(s.sums, s.terms)
}

func (s *session) owned(x cp.Var) bool {
	return slices.ContainsFunc(s.structures, func(structure hints.Structure) bool { return structure.Owns(x) })
}
