package search

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// byGuide lets a global constraint choose among the variables, or among all
// of its own if they are nil.
func byGuide(guide *hints.Guide, vars []cp.Var) Brancher {
	open := &openVars{vars: vars}
	return BrancherFunc(func(m *cp.Model) (Decision, bool) {
		pair, ok := guide.Choose(open.rest(m))
		return assignment(pair), ok
	})
}

// checked aborts the model on a decision that would make the search descend without end.
func checked(b Brancher) Brancher {
	return BrancherFunc(func(m *cp.Model) (Decision, bool) {
		d, ok := b.Next(m)
		if ok && !d.prunes(m) {
			m.Abort(fmt.Errorf("%w: the brancher's decision %+v must remove some values but not all", cp.ErrMisuse, d))
		}
		return d, ok
	})
}

// brancherForAll puts the guide of a Distinct search first, since other decisions need not
// be invariant under its symmetries.
func (s *session) brancherForAll(open []cp.Var) Brancher {
	var branchers []Brancher
	if s.quotient != nil && s.Distinct {
		branchers = append(branchers, byGuide(s.quotient, nil))
	}
	if s.Brancher != nil {
		branchers = append(branchers, checked(s.Brancher))
	}
	for _, guide := range s.guides {
		branchers = append(branchers, byGuide(guide, nil))
	}
	return Sequence(append(branchers, s.byDomains(s.Vars, open))...)
}

func (p *part) brancher() Brancher {
	var branchers []Brancher
	for i, guide := range p.guides {
		if len(p.guided[i]) > 0 {
			branchers = append(branchers, byGuide(guide, p.guided[i]))
		}
	}
	chosen := slices.DeleteFunc(slices.Clone(p.vars), func(x cp.Var) bool { return !p.isChosen(x) })
	return Sequence(append(branchers, p.byDomains(chosen, p.vars))...)
}

// isChosen reports whether x is among Options.Vars.
func (s *session) isChosen(x cp.Var) bool {
	if s.finder.chosen == nil {
		s.finder.chosen = slices.Sorted(slices.Values(s.Vars))
	}
	_, found := slices.BinarySearch(s.finder.chosen, x)
	return found
}

// byDomains decides the chosen variables by size over conflicts, and then the rest in order. The objective
// is among the rest: deciding it early would ask for the optimum before any solution is known.
func (s *session) byDomains(chosen, rest []cp.Var) Brancher {
	chosen = slices.DeleteFunc(slices.Clone(chosen), func(x cp.Var) bool { return x == s.objective.Var })
	return s.towardsObjective(Sequence(DomOverWDeg(chosen...), byScore(rest, 1, nil)))
}

// towardsObjective tries the greatest value first where that helps the objective.
// A wide domain is halved, so that refuting a value removes many.
func (s *session) towardsObjective(b Brancher) Brancher {
	const wide = 1000
	return BrancherFunc(func(m *cp.Model) (Decision, bool) {
		d, ok := b.Next(m)
		if !ok {
			return d, false
		}
		low, high, upward := m.Min(d.Var), m.Max(d.Var), s.objective.greaterIsBetter[d.Var]
		switch {
		case m.Size(d.Var) > wide && upward:
			d.Relation, d.Value = AtLeast, low+(high-low)/2+1
		case m.Size(d.Var) > wide:
			d.Relation, d.Value = AtMost, low+(high-low)/2
		case upward:
			d.Value = high
		}
		return d, true
	})
}
