package search

import (
	"cmp"
	"fmt"

	"github.com/isoprop/isoprop/internal/solver/hints"
)

// atSolution is called when every variable of the scope is fixed.
func (t *tree) atSolution() error {
	if t.m.Err() != nil {
		return t.m.Err()
	}
	if t.part != nil && !t.part.accepted() || !t.optimizer.isImprovement() {
		return nil
	}
	t.accepted++
	t.path.addSolution()
	if t.goal == hints.FindBest || t.part != nil && !t.found {
		t.saveSolution()
	}
	t.optimizer.improved()
	t.found = true
	if t.part == nil {
		err := t.report()
		if err != nil {
			return err
		}
	}
	if t.goal == hints.FindOne {
		return errExhausted
	}
	return nil
}

func (t *tree) saveSolution() {
	t.solution = t.solution[:0]
	for _, x := range t.scope {
		t.solution = append(t.solution, hints.Pair{Var: x, Value: t.m.Value(x)})
	}
}

// report checks a solution of the whole model and hands it to the caller.
func (t *tree) report() error {
	for _, c := range t.m.Constraints() {
		if !c.Check(t.m) {
			// A check may abort the model with a better error.
			return cmp.Or(t.m.Err(), fmt.Errorf("%w: %T", ErrFaultyPropagator, c))
		}
	}
	t.visited++
	if t.peers != nil {
		return t.peers.deliver(t)
	}
	more := t.visit()
	if !more || t.visited == t.Limit {
		return errStopped
	}
	return nil
}
