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
	// rounded is nil if the variable is exact, and roundingSlack is then 0.
	rounded       hints.Rounded
	roundingSlack int
}

func (o *objective) isSet() bool { return o.Coefficient != 0 }

func (o *objective) atMost(limit int) Decision {
	if o.Coefficient < 0 {
		return Decision{Var: o.Var, Relation: AtLeast, Value: -limit}
	}
	return Decision{Var: o.Var, Relation: AtMost, Value: limit}
}

// prepare returns the terms that add up to the objective, so that heuristics know which way each should go.
func (o *objective) prepare(s *session) []linear.Term {
	x := o.expand(s, false)
	terms := slices.Concat(x.sums, x.terms)
	o.greaterIsBetter = map[cp.Var]bool{}
	for _, t := range terms {
		o.greaterIsBetter[t.Var] = t.Coefficient < 0
	}
	for _, c := range s.m.Constraints() {
		if rounded, ok := c.(hints.Rounded); ok && rounded.RoundingSlack() > 0 {
			o.rounded, o.roundingSlack = rounded, rounded.RoundingSlack()
		}
	}
	return terms
}

// expansion is the objective taken apart through the sums that define it.
type expansion struct {
	// sums have been replaced by their terms, each through the propagator in definers.
	sums     []linear.Term
	definers []cp.Handle
	// terms are what is left.
	terms []linear.Term
}

// expand can stop at the sums that are not free. A sum is free if nothing else
// restricts it.
func (o *objective) expand(s *session, onlyFree bool) (x expansion) {
	slack := o.Most(s.m) - o.Least(s.m)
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
	expand(o.Term, -1)
	return x
}

// definerOf returns the one propagator beside the user that watches x, if that is a sum.
func (s *session) definerOf(x cp.Var, user cp.Handle) (cp.Handle, hints.Additive) {
	others := slices.DeleteFunc(slices.Collect(s.m.Watchers(x)), func(h cp.Handle) bool { return h == user })
	owns := func(g hints.Guided) bool { return g.Owns(x) }
	if len(others) != 1 || s.m.Fixed(x) || slices.ContainsFunc(s.guided, owns) {
		return 0, nil
	}
	additive, _ := s.m.Propagator(others[0]).(hints.Additive)
	return others[0], additive
}
