package constraints

import (
	"errors"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/propagators"
)

// AllDifferent requires the variables to take different values. It removes
// every value that is in no such assignment.
func AllDifferent(vars ...cp.Var) cp.Constraint {
	return allDifferent(slices.Clone(vars), propagators.AllDifferent)
}

// AllDifferentByValue is AllDifferent with cheaper and weaker pruning: it only
// removes the values of fixed variables.
func AllDifferentByValue(vars ...cp.Var) cp.Constraint {
	return allDifferent(slices.Clone(vars), propagators.AllDifferentByValue)
}

func allDifferent(vars []cp.Var, propagator func(...cp.Var) cp.Propagator) *constraint {
	return byPropagator(vars, func(v []int) bool { return !hasRepeats(v) }, func() cp.Propagator { return propagator(vars...) })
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
	}, func() cp.Propagator { return propagators.Inverse(scope[:n], scope[n:]) })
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
		return propagators.Cardinality(scope[:n], values, scope[n:])
	})
}

// LexLess requires x to come before y in lexicographic order, or to equal it if
// orEqual. A proper prefix comes first.
func LexLess(x, y []cp.Var, orEqual bool) cp.Constraint {
	n := min(len(x), len(y))
	orEqual = len(x) < len(y) || len(x) == len(y) && orEqual
	scope := slices.Concat(x[:n], y[:n])
	return byPropagator(scope, func(v []int) bool { return slices.Compare(v[:n], v[n:]) < asInt(orEqual) },
		func() cp.Propagator { return propagators.Lex(scope[:n], scope[n:], orEqual) })
}
