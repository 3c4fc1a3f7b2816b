package search

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
)

// byStructure lets a global constraint choose among the variables, or among all
// of its own if they are nil.
func byStructure(structure hints.Structure, vars []cp.Var) Brancher {
	open := &openVars{vars: vars}
	return BrancherFunc(func(m *cp.Model) (Decision, bool) {
		pair, ok := structure.Choose(open.rest(m))
		return Decision{Var: pair.Var, Value: pair.Value}, ok
	})
}

// brancherForAll puts the quotient first, since other decisions need not be
// invariant under its symmetries.
func (s *session) brancherForAll(open []cp.Var) Brancher {
	var branchers []Brancher
	if s.quotient != nil {
		branchers = append(branchers, byStructure(s.quotient, nil))
	}
	if s.Brancher != nil {
		branchers = append(branchers, s.Brancher)
	}
	for _, structure := range s.structures {
		branchers = append(branchers, byStructure(structure, nil))
	}
	return Sequence(append(branchers, s.towardsObjective(DomOverWDeg(s.Vars...)), s.towardsObjective(byScore(open, 1, nil)))...)
}

func (p *part) brancher() Brancher {
	var branchers []Brancher
	for i, structure := range p.structures {
		if len(p.owned[i]) > 0 {
			branchers = append(branchers, byStructure(structure, p.owned[i]))
		}
	}
	if p.chosen == nil {
		p.chosen = slices.Sorted(slices.Values(p.Vars))
	}
	chosen := slices.DeleteFunc(slices.Clone(p.vars), func(x cp.Var) bool {
		_, found := slices.BinarySearch(p.chosen, x)
		return !found
	})
	return Sequence(append(branchers, p.towardsObjective(DomOverWDeg(chosen...)), p.towardsObjective(byScore(p.vars, 1, nil)))...)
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
		low, high, upward := m.Min(d.Var), m.Max(d.Var), s.greaterIsBetter[d.Var]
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
