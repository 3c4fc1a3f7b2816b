package constraints

import (
	"errors"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/propagators"
)

// AllDifferent requires the variables to take different values. It removes
// every value that is in no such assignment.
func AllDifferent(vars ...cp.Var) cp.Constraint { return allDifferent(slices.Clone(vars), true) }

// AllDifferentByValue is AllDifferent with cheaper and weaker pruning: it only
// removes the values of fixed variables.
func AllDifferentByValue(vars ...cp.Var) cp.Constraint {
	return allDifferent(slices.Clone(vars), false)
}

func allDifferent(vars []cp.Var, matching bool) *constraint {
	return &constraint{
		scope: vars,
		holds: func(v []int) bool { return !hasRepeats(v) },
		post: func(m *cp.Model) {
			if hasRepeats(vars) {
				m.Fail()
				return
			}
			m.AddPropagator(propagators.NewAllDifferentByValue(vars))
			if matching && len(vars) > 2 {
				m.AddPropagator(propagators.NewAllDifferentByMatching(vars))
			}
		},
	}
}

// Inverse requires f[i] = j exactly if g[j] = i, counting from 0.
func Inverse(f, g []cp.Var) cp.Constraint {
	if len(f) != len(g) {
		return unequalLengths("Inverse", len(f), len(g))
	}
	n, scope := len(f), slices.Concat(f, g)
	return byPropagator(scope, func(v []int) bool {
		for i, j := range v[:n] {
			if j < 0 || j >= n || v[n+j] != i {
				return false
			}
		}
		return true
	}, func() cp.Propagator { return propagators.NewInverse(scope[:n], scope[n:], 0, 0) })
}

// Count requires count to be the number of variables that equal the value.
func Count(vars []cp.Var, value int, count cp.Var) cp.Constraint {
	return Cardinality(vars, []int{value}, []cp.Var{count})
}

// Cardinality requires counts[i] to be the number of variables that equal
// values[i]. The values must differ; the variables may take others too.
func Cardinality(vars []cp.Var, values []int, counts []cp.Var) cp.Constraint {
	if len(values) != len(counts) {
		return unequalLengths("Cardinality", len(values), len(counts))
	} else if hasRepeats(values) {
		return misuse(errors.New("constraints.Cardinality: a value is listed twice"))
	}
	n, scope, values := len(vars), slices.Concat(vars, counts), slices.Clone(values)
	return byPropagator(scope, func(v []int) bool {
		tally := map[int]int{}
		for _, value := range v[:n] {
			tally[value]++
		}
		return slices.EqualFunc(values, v[n:], func(value, count int) bool { return tally[value] == count })
	}, func() cp.Propagator {
		return &propagators.Cardinality{Vars: scope[:n], Counts: scope[n:], Values: values}
	})
}

// LexLess requires x to come before y in lexicographic order, or to equal it if
// orEqual. A proper prefix comes first.
func LexLess(x, y []cp.Var, orEqual bool) cp.Constraint {
	n := min(len(x), len(y))
	orEqual = len(x) < len(y) || len(x) == len(y) && orEqual
	scope := slices.Concat(x[:n], y[:n])
	return byPropagator(scope, func(v []int) bool { return slices.Compare(v[:n], v[n:]) < asInt(orEqual) },
		func() cp.Propagator { return &propagators.Lex{X: scope[:n], Y: scope[n:], OrEqual: orEqual} })
}
