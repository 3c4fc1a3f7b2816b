package search

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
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

// ownerAfter returns the structure that owns the whole path with d added.
func (e *engine) ownerAfter(d Decision) (owner hints.Structure, mixed bool) {
	last := e.last()
	for _, s := range e.structures {
		if !last.mixed && d.Relation == Equal && s.Owns(d.Var) && (last.owner == nil || last.owner == s) {
			return s, false
		}
	}
	return nil, true
}

// findSymmetric fills e.symmetric for a decision whose branch is done, and scales
// that branch's count.
func (e *engine) findSymmetric(f *frame) (err error) {
	pair := hints.Pair{Var: f.Var, Value: f.Value}
	switch e.symmetric = e.symmetric[:0]; {
	case f.owner == nil:
	case f.owner == e.quotient:
		if e.symmetric, err = f.owner.Equivalent(e.ctx, pair, e.symmetric); err == nil && !e.Distinct {
			e.count.Mul(&e.count, big.NewInt(int64(1+len(e.symmetric))))
		}
	case e.quotient == nil && !e.NoSymmetry && (e.visited == 0 && !e.found || e.objective.Coefficient != 0):
		e.symmetric, err = f.owner.Doomed(e.ctx, pair, e.symmetric)
	}
	return err
}

// hasSoleOrbit reports, at the root, that the first solution stands for all.
func (s *session) hasSoleOrbit(open []cp.Var) bool {
	return s.quotient != nil && s.quotient.SoleOrbit() && !slices.ContainsFunc(open, func(x cp.Var) bool { return !s.quotient.Owns(x) })
}
