package search

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// objective is the term that is minimized. The zero value is none.
type objective struct {
	linear.Term
	// greaterIsBetter holds the variables that it falls with.
	greaterIsBetter map[cp.Var]bool
	// slip is that of hints.Rounded.
	slip int
	// rounded is nil if the variable is exact.
	rounded hints.Rounded
}

func (o objective) isSet() bool { return o.Coefficient != 0 }

func (o objective) atMost(limit int) Decision {
	if o.Coefficient < 0 {
		return Decision{Var: o.Var, Relation: AtLeast, Value: -limit}
	}
	return Decision{Var: o.Var, Relation: AtMost, Value: limit}
}

// prepareObjective tells the branching heuristics which way each term should go.
func (s *session) prepareObjective() {
	x := s.expandObjective(false)
	terms := slices.Concat(x.sums, x.terms)
	s.objective.greaterIsBetter = map[cp.Var]bool{}
	for _, t := range terms {
		s.objective.greaterIsBetter[t.Var] = t.Coefficient < 0
	}
	for _, c := range s.m.Constraints() {
		if rounded, ok := c.(hints.Rounded); ok && rounded.Slip(s.objective.Var) > 0 {
			s.objective.rounded = rounded
			s.objective.slip = rounded.Slip(s.objective.Var)
		}
	}
	for _, guide := range s.guides {
		guide.SetObjective(terms)
	}
}

// expansion is the objective taken apart through the sums that define it.
type expansion struct {
	// sums have been replaced by their terms, each through the propagator in definers.
	sums     []linear.Term
	definers []cp.Handle
	// terms are what is left.
	terms []linear.Term
}

// expandObjective can stop at the sums that are not free. A sum is free if nothing else
// restricts it.
func (s *session) expandObjective(onlyFree bool) (x expansion) {
	slack := s.objective.Most(s.m) - s.objective.Least(s.m)
	var expand func(total linear.Term, user cp.Handle)
	expand = func(total linear.Term, user cp.Handle) {
		var terms []linear.Term
		free := false
		definer, additive := s.definerOf(total.Var, user)
		if additive != nil && !slices.Contains(x.definers, definer) {
			terms, free = additive.Defines(s.m, total, slack)
		}
		if !free && (onlyFree || terms == nil) {
			x.terms = append(x.terms, total)
			return
		}
		x.sums = append(x.sums, total)
		x.definers = append(x.definers, definer)
		for _, term := range terms {
			expand(term, definer)
		}
	}
	expand(s.objective.Term, -1)
	return x
}

// definerOf returns the one propagator beside the user that watches x, if that is a sum.
func (s *session) definerOf(x cp.Var, user cp.Handle) (cp.Handle, hints.Additive) {
	others := slices.DeleteFunc(slices.Collect(s.m.Watchers(x)), func(h cp.Handle) bool { return h == user })
	if len(others) != 1 || s.m.Fixed(x) || s.owned(x) {
		return 0, nil
	}
	additive, _ := s.m.Propagator(others[0]).(hints.Additive)
	return others[0], additive
}
