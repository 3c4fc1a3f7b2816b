package search

import (
	"math/big"

	"github.com/isoprop/isoprop/internal/hints"
)

// symmetry is the engine's symmetry breaking. It has two uses.
//
// To count, or to list distinct solutions, it searches the quotient: after a
// decision x = v, the other branch excludes the whole orbit of that pair. Each
// state then stays invariant under its stabilizer, so exactly one solution of
// each orbit is met, and a count is multiplied by the orbit's size.
//
// Otherwise, until the first solution, a refuted pair takes its orbit with it.
type symmetry struct {
	quotient hints.Structure
	// quotientBrancher goes first, since other decisions need not be invariant.
	quotientBrancher Brancher
	// symmetric holds the pairs that go with the decision being refuted.
	symmetric []hints.Pair
	soleOrbit bool
}

// chooseQuotient is called with the brancher of the first structure.
func (e *engine) chooseQuotient(b Brancher) {
	if e.Distinct || e.visit == nil && !e.NoSymmetry {
		e.quotient, e.quotientBrancher = e.structures[0], b
	}
}

// ownerAfter returns the structure that owns the whole path with d added.
func (e *engine) ownerAfter(d Decision) hints.Structure {
	for _, s := range e.structures {
		if d.Relation == Equal && s.Owns(d.Var) && (len(e.path) == 0 || e.path[len(e.path)-1].owner == s) {
			return s
		}
	}
	return nil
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
	case e.visited == 0 && !e.NoSymmetry:
		e.symmetric, err = f.owner.Doomed(e.ctx, pair, e.symmetric)
	}
	return err
}

// hasSoleOrbit reports, at the root, that the first solution stands for all.
func (e *engine) hasSoleOrbit() bool {
	if e.quotient == nil || !e.quotient.SoleOrbit() {
		return false
	}
	for i := range e.m.NumVars() {
		if x := e.m.VarAt(i); !e.quotient.Owns(x) && !e.m.Fixed(x) {
			return false
		}
	}
	return true
}

// countSoleOrbit is called at the root after that solution.
func (e *engine) countSoleOrbit() error {
	if e.Distinct {
		return nil
	}
	order, err := e.quotient.GroupOrder(e.ctx)
	if err == nil {
		e.count.Set(order)
	}
	return err
}
