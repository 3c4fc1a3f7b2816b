package search

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// symmetry breaks that of a tree, in two ways.
//
// To count, or to list distinct solutions, the tree searches the quotient: after
// a decision x = v, the other branch excludes the whole orbit of that pair. Each
// state then stays invariant under its stabilizer, so exactly one solution of each
// orbit is met, and a count is multiplied by the orbit's size.
//
// Otherwise, while no branch has had a solution that is still wanted, a refuted
// pair takes its orbit with it.
type symmetry struct {
	t *tree
	// excluded holds the pairs that go with the last refuted decision.
	excluded []hints.Pair
}

// ownership says whose symmetries keep a state. They do while every decision assigns a
// variable of one guide. The zero value is the root, which all guides' symmetries keep.
type ownership struct {
	owner *hints.Guide
	mixed bool
}

func (y *symmetry) ownershipOf(s step) ownership {
	t := y.t
	if s.effect != plain {
		return ownership{}
	}
	above, owner := t.path.last().below, t.ownerOf(s.Var)
	isAssignment := s.Relation == Equal && owner != nil
	if above.mixed || !isAssignment || cmp.Or(above.owner, owner) != owner || cmp.Or(t.quotient, owner) != owner {
		return ownership{mixed: true}
	}
	return ownership{owner: owner}
}

// keepsState reports that the present state is in the quotient by a guide's symmetries.
func (y *symmetry) keepsState(guide *hints.Guide) bool {
	return y.t.quotient == guide && !y.t.path.last().below.mixed
}

func (y *symmetry) noteRefuted(f *frame) {
	if f.ownership.mixed && y.t.quotient != nil {
		y.t.path.last().below = ownership{mixed: true}
	}
}

// findExcluded is for a decision whose branch is done. It returns how many branches that one stands for in a count.
func (y *symmetry) findExcluded(f *frame) (multiple int, err error) {
	t, pair, owner := y.t, hints.Pair{Var: f.Var, Value: f.Value}, f.ownership.owner
	y.excluded = y.excluded[:0]
	noneWanted := t.objective.isSet() || t.visited == 0 && !t.found && !t.unseen
	switch {
	case owner == nil:
	case owner == t.quotient:
		y.excluded, err = owner.Equivalent(t.ctx, pair, y.excluded)
		if !t.Distinct {
			return 1 + len(y.excluded), err
		}
	case owner.FailWith != nil && !t.NoSymmetry && noneWanted:
		y.excluded, err = owner.FailWith(t.ctx, pair, y.excluded)
	}
	return 1, err
}

func (s *session) chooseQuotient(goal hints.Goal) error {
	counting := goal == hints.CountAll && !s.NoSymmetry
	distinct := s.Distinct && !goal.MeetsOne()
	switch {
	case len(s.guides) == 0 || !counting && !distinct:
	case distinct && s.guides[0].NoDistinct != nil:
		return s.guides[0].NoDistinct
	case s.guides[0].Equivalent != nil:
		s.quotient = s.guides[0]
	}
	return nil
}

// soleOrbit returns what gives the number of solutions, if the first stands for all.
func (s *session) soleOrbit() func(context.Context) (*big.Int, error) {
	foreign := func(x cp.Var) bool { return !s.quotient.Owns(x) }
	if s.quotient == nil || s.quotient.SoleOrbit == nil || s.Engine == SAT && !s.Distinct || slices.ContainsFunc(s.top.scope, foreign) {
		return nil
	}
	return s.quotient.SoleOrbit()
}

func (s *session) countSoleOrbit(orbitSize func(context.Context) (*big.Int, error)) error {
	s.quotient = nil
	s.top.goal = hints.FindOne
	err := s.exploreByEngine()
	if err != nil || !s.top.found || s.Distinct {
		return err
	}
	size, err := orbitSize(s.ctx)
	if err == nil {
		s.top.path.count.Set(size)
	}
	return err
}
