package search

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// Symmetry breaking has two uses.
//
// To count, or to list distinct solutions, the engine searches the quotient: after
// a decision x = v, the other branch excludes the whole orbit of that pair. Each
// state then stays invariant under its stabilizer, so exactly one solution of each
// orbit is met, and a count is multiplied by the orbit's size.
//
// Otherwise, while no branch has had a solution that is still wanted, a refuted
// pair takes its orbit with it.

// ownership says whose symmetries keep a state. They do while every decision assigns a
// variable of one guide. The zero value is the root, which all guides' symmetries keep.
type ownership struct {
	owner *hints.Guide
	mixed bool
}

func mixedOwnership() ownership { return ownership{mixed: true} }

func (e *engine) ownershipOf(s step) ownership {
	d, above := s.Decision, e.path.last().below
	if s.neutral {
		return ownership{}
	}
	if above.mixed || d.Relation != Equal {
		return mixedOwnership()
	}
	for _, guide := range e.guides {
		if guide.Owns(d.Var) && (above.owner == nil || above.owner == guide) && (e.quotient == nil || e.quotient == guide) {
			return ownership{owner: guide}
		}
	}
	return mixedOwnership()
}

func (s *session) chooseQuotient(goal goal) {
	counting := goal == countAll && !s.NoSymmetry
	distinct := s.Distinct && (goal == countAll || goal == listAll)
	if len(s.guides) > 0 && (counting || distinct) {
		s.quotient = s.guides[0]
	}
}

// findSymmetric fills e.excluded for a decision whose branch is done. It returns how many
// branches that one stands for in a count.
func (e *engine) findSymmetric(f *frame) (multiple int, err error) {
	pair, owner := hints.Pair{Var: f.Var, Value: f.Value}, f.ownership.owner
	e.excluded = e.excluded[:0]
	switch {
	case owner == nil:
	case owner == e.quotient:
		e.excluded, err = owner.Equivalent(e.ctx, pair, e.excluded)
		if !e.Distinct {
			return 1 + len(e.excluded), err
		}
	case !e.NoSymmetry && (e.visited == 0 && !e.found && !e.unseen || e.objective.isSet()):
		e.excluded, err = owner.SymmetricFailures(e.ctx, pair, e.excluded)
	}
	return 1, err
}

// soleOrbit returns what gives the number of solutions, if the first stands for all.
func (e *engine) soleOrbit() func(context.Context) (*big.Int, error) {
	foreign := func(x cp.Var) bool { return !e.quotient.Owns(x) }
	if e.quotient == nil || e.Engine == SAT && !e.Distinct || slices.ContainsFunc(e.scope, foreign) {
		return nil
	}
	return e.quotient.SoleOrbit()
}

func (e *engine) countSoleOrbit(orbitSize func(context.Context) (*big.Int, error)) error {
	e.firstSuffices = true
	err := e.exploreByEngine()
	if err != nil || !e.found || e.Distinct {
		return err
	}
	size, err := orbitSize(e.ctx)
	if err == nil {
		e.path.count.Set(size)
	}
	return err
}
