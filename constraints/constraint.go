// Package constraints holds the general constraints that a modeller posts on a
// cp.Model. Each picks its propagators and has a plain check of its own.
//
// A constraint that is misused, such as with lists of unequal length, or whose
// arithmetic could overflow, aborts the model when it is posted: the search then
// returns that error.
package constraints

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/propagators"
)

// constraint is the one shape that all of this package's constraints have.
type constraint struct {
	scope []cp.Var
	// holds is the definition, on the values of scope.
	holds func(values []int) bool
	post  func(m *cp.Model)
	// reify posts "truth is 1 exactly if this holds". If nil, holds is enumerated.
	reify func(m *cp.Model, truth cp.Var)
}

func (c *constraint) Post(m *cp.Model) {
	for _, x := range c.scope {
		m.BackingOf(x) // a foreign handle aborts the model
	}
	if m.Err() == nil {
		c.post(m)
	}
}

func (c *constraint) Check(m *cp.Model) bool {
	values := make([]int, len(c.scope))
	for i, x := range c.scope {
		values[i] = m.Value(x)
	}
	return c.holds(values)
}

// misuse is a constraint that could not be made.
func misuse(err error) *constraint {
	abort := func(m *cp.Model) { m.Abort(fmt.Errorf("%w: %w", cp.ErrMisuse, err)) }
	return &constraint{holds: func([]int) bool { return false }, post: abort, reify: func(m *cp.Model, _ cp.Var) { abort(m) }}
}

func unequalLengths(name string, a, b int) *constraint {
	return misuse(fmt.Errorf("constraints.%s: lists of %d and %d items", name, a, b))
}

// byPropagator makes a constraint that one propagator enforces.
func byPropagator(scope []cp.Var, holds func([]int) bool, propagator func() cp.Propagator) *constraint {
	return &constraint{scope: scope, holds: holds, post: func(m *cp.Model) { m.AddPropagator(propagator()) }}
}

// enumerationLimit is the most combinations of values that a propagator tries.
const enumerationLimit = 1024

// Reify makes truth 1 if c holds and 0 if it does not. c must come from this
// package. Compare, Linear, In and Clause propagate in full both ways; others
// once their variables have few combinations left.
func Reify(truth cp.Var, c cp.Constraint) cp.Constraint {
	inner, ok := c.(*constraint)
	if !ok {
		return misuse(errors.New("constraints.Reify: the constraint is not of this package"))
	}
	return &constraint{
		scope: append([]cp.Var{truth}, inner.scope...),
		holds: func(v []int) bool { return v[0] == asInt(inner.holds(v[1:])) },
		post: func(m *cp.Model) {
			makeBoolean(m, truth)
			if inner.reify != nil {
				inner.reify(m, truth)
				return
			}
			m.AddPropagator(propagators.Function(inner.scope, truth, enumerationLimit, func(v []int) (int, bool) { return asInt(inner.holds(v)), true }))
		},
	}
}

// Function requires result to be evaluate of the arguments' values, and forbids
// the values for which evaluate returns false. It must always give the same
// answer. Pruning starts once the arguments have at most 1,024 combinations.
func Function(arguments []cp.Var, result cp.Var, evaluate func(values []int) (int, bool)) cp.Constraint {
	return function(arguments, result, enumerationLimit, evaluate)
}

func function(arguments []cp.Var, result cp.Var, limit int, evaluate func(values []int) (int, bool)) *constraint {
	scope := append([]cp.Var{result}, arguments...)
	return byPropagator(scope, func(v []int) bool {
		value, ok := evaluate(v[1:])
		return ok && value == v[0]
	}, func() cp.Propagator {
		return propagators.Function(scope[1:], result, limit, evaluate)
	})
}

func makeBoolean(m *cp.Model, x cp.Var) {
	m.SetMin(x, 0)
	m.SetMax(x, 1)
}

func asInt(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

func sortedSet[T cp.Var | int](items []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(items)))
}

func hasRepeats[T cp.Var | int](items []T) bool { return len(sortedSet(items)) < len(items) }
