// Package constraints holds the general constraints that a modeller posts on a
// cp.Model. Each picks its propagators and has a plain check of its own.
package constraints

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/propagators"
)

// AllDifferent requires the variables to take different values. It removes
// every value that is in no such assignment.
func AllDifferent(vars ...cp.Var) cp.Constraint {
	return allDifferent{vars: slices.Clone(vars), matching: true}
}

// AllDifferentByValue is AllDifferent with cheaper and weaker pruning: it only
// removes the values of fixed variables.
func AllDifferentByValue(vars ...cp.Var) cp.Constraint {
	return allDifferent{vars: slices.Clone(vars)}
}

type allDifferent struct {
	vars     []cp.Var
	matching bool
}

func (c allDifferent) Post(m *cp.Model) {
	if hasRepeats(slices.Clone(c.vars)) {
		m.Fail()
		return
	}
	m.AddPropagator(propagators.NewAllDifferentByValue(c.vars))
	if c.matching && len(c.vars) > 2 {
		m.AddPropagator(propagators.NewAllDifferentByMatching(c.vars))
	}
}

func (c allDifferent) Check(m *cp.Model) bool { return !hasRepeats(valuesOf(m, c.vars)) }

// hasRepeats reorders items.
func hasRepeats[T cp.Var | int](items []T) bool {
	slices.Sort(items)
	return len(slices.Compact(items)) < len(items)
}

func valuesOf(m *cp.Model, vars []cp.Var) []int {
	values := make([]int, len(vars))
	for i, x := range vars {
		values[i] = m.Value(x)
	}
	return values
}
