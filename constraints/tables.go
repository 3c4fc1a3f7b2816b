package constraints

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/propagators"
)

// In requires x to be one of the values.
func In(x cp.Var, values ...int) cp.Constraint {
	set := sortedSet(values)
	postWith := func(m *cp.Model, truth propagators.Literal) {
		m.AddPropagator(propagators.Member(x, set, truth))
	}
	return &constraint{
		scope: []cp.Var{x},
		holds: func(v []int) bool { return slices.Contains(set, v[0]) },
		post:  func(m *cp.Model) { postWith(m, propagators.Literal{}) },
		reify: func(m *cp.Model, truth cp.Var) { postWith(m, propagators.Literal{Var: truth, Value: 1}) },
	}
}

// Element requires result to equal array[index], counting from 0.
func Element(index cp.Var, array []cp.Var, result cp.Var) cp.Constraint {
	scope := append([]cp.Var{index, result}, array...)
	return byPropagator(scope, func(v []int) bool { return v[0] >= 0 && v[0] < len(v)-2 && v[1] == v[2+v[0]] },
		func() cp.Propagator { return propagators.Element(index, scope[2:], result) })
}

// Lookup is Element for an array of constants.
func Lookup(index cp.Var, array []int, result cp.Var) cp.Constraint {
	array = slices.Clone(array)
	c := function([]cp.Var{index}, result, max(len(array), enumerationLimit), func(v []int) (int, bool) {
		if v[0] < 0 || v[0] >= len(array) {
			return 0, false
		}
		return array[v[0]], true
	})
	post := c.post
	c.post = func(m *cp.Model) {
		m.SetMin(index, 0)
		m.SetMax(index, len(array)-1)
		post(m)
	}
	return c
}

// Table requires the variables to equal one of the tuples. It removes every
// value that is in no tuple still possible.
func Table(vars []cp.Var, tuples [][]int) cp.Constraint {
	var rows [][]int
	for _, tuple := range tuples {
		if len(tuple) != len(vars) {
			return unequalLengths("Table", len(vars), len(tuple))
		}
		rows = append(rows, slices.Clone(tuple))
	}
	vars = slices.Clone(vars)
	slices.SortFunc(rows, slices.Compare)
	return byPropagator(vars, func(v []int) bool {
		_, found := slices.BinarySearchFunc(rows, v, slices.Compare)
		return found
	}, func() cp.Propagator { return propagators.Table(vars, rows) })
}

// Clause requires one of positive to be 1 or one of negative to be 0. It makes
// all of them Boolean, also when reified.
func Clause(positive, negative []cp.Var) cp.Constraint {
	n, scope := len(positive), slices.Concat(positive, negative)
	literals := func(m *cp.Model) (all []propagators.Literal) {
		for i, x := range scope {
			makeBoolean(m, x)
			all = append(all, propagators.Literal{Var: x, Value: asInt(i < n)})
		}
		return all
	}
	return &constraint{
		scope: scope,
		holds: func(v []int) bool { return slices.Contains(v[:n], 1) || slices.Contains(v[n:], 0) },
		post:  func(m *cp.Model) { m.AddPropagator(propagators.Clause(literals(m)...)) },
		reify: func(m *cp.Model, truth cp.Var) {
			all, holds := literals(m), propagators.Literal{Var: truth, Value: 1}
			for _, l := range all {
				m.AddPropagator(propagators.Clause(l.Not(), holds))
			}
			m.AddPropagator(propagators.Clause(append(all, holds.Not())...))
		},
	}
}
