package constraints

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
	"github.com/isoprop/isoprop/propagators"
)

// Relation compares two numbers.
type Relation uint8

// The relations. Each is the negation of its neighbour.
const (
	Equal Relation = iota
	NotEqual
	Less
	AtLeast
	Greater
	AtMost
)

func (r Relation) negated() Relation { return r ^ 1 }

// accepts takes the result of a comparison function.
func (r Relation) accepts(order int) bool {
	return [...]bool{order == 0, order != 0, order < 0, order >= 0, order > 0, order <= 0}[r]
}

// CompareTo requires x to stand in the relation to a number.
func CompareTo(x cp.Var, relation Relation, value int) cp.Constraint {
	return Linear([]int{1}, []cp.Var{x}, relation, value)
}

// Compare requires x to stand in the relation to the variable y. For a number, use CompareTo.
func Compare(x cp.Var, relation Relation, y cp.Var) cp.Constraint {
	return Linear([]int{1, -1}, []cp.Var{x, y}, relation, 0)
}

// Linear requires the sum of each coefficient times its variable to stand in the
// relation to the constant. It prunes bounds. It is an overflow if the terms can
// add up to more than cp.MaxValue in size, as the domains are when it is posted.
func Linear(coefficients []int, vars []cp.Var, relation Relation, constant int) cp.Constraint {
	if len(coefficients) != len(vars) {
		return unequalLengths("Linear", len(coefficients), len(vars))
	}
	l := &comparison{slices.Clone(coefficients), slices.Clone(vars), relation, constant}
	return &constraint{
		scope: l.vars,
		holds: l.holds,
		post:  func(m *cp.Model) { l.post(m, relation, propagators.Literal{}) },
		reify: func(m *cp.Model, truth cp.Var) {
			l.post(m, relation, propagators.Literal{Var: truth, Value: 1})
			l.post(m, relation.negated(), propagators.Literal{Var: truth})
		},
	}
}

// Sum returns a new variable that equals the sum of each coefficient times its
// variable, plus the constant. As an objective it lets independent terms be
// optimized apart.
func Sum(m *cp.Model, coefficients []int, vars []cp.Var, constant int) cp.Var {
	// A tree of partial sums keeps one change from costing a pass over all terms.
	const fanOut = 64
	if len(vars) > 2*fanOut && len(vars) == len(coefficients) {
		var parts []cp.Var
		for first := 0; first < len(vars); first += fanOut {
			end := min(first+fanOut, len(vars))
			parts = append(parts, Sum(m, coefficients[first:end], vars[first:end], 0))
		}
		return Sum(m, slices.Repeat([]int{1}, len(parts)), parts, constant)
	}
	low, high := constant, constant
	if len(vars) == len(coefficients) && linear.Fits(m, coefficients, vars, constant) {
		for i, x := range vars {
			term := linear.Term{Coefficient: coefficients[i], Var: x}
			low, high = low+term.Least(m), high+term.Most(m)
		}
	}
	total := m.IntVar(low, high)
	m.Post(Linear(append(slices.Clip(coefficients), -1), append(slices.Clip(vars), total), Equal, -constant))
	return total
}

type comparison struct {
	coefficients []int
	vars         []cp.Var
	relation     Relation
	constant     int
}

func (l *comparison) holds(values []int) bool {
	const safe = 1 << 20 // below this, no sum of products overflows
	small, exact := 0, new(big.Int)
	for i, value := range values {
		if a := l.coefficients[i]; -safe < min(a, value) && max(a, value) < safe && len(values) < safe {
			small += a * value
		} else {
			exact.Add(exact, new(big.Int).Mul(big.NewInt(int64(a)), big.NewInt(int64(value))))
		}
	}
	if exact.Sign() == 0 {
		return l.relation.accepts(cmp.Compare(small, l.constant))
	}
	return l.relation.accepts(exact.Add(exact, big.NewInt(int64(small))).Cmp(big.NewInt(int64(l.constant))))
}

func (l *comparison) post(m *cp.Model, relation Relation, control propagators.Literal) {
	if !linear.Fits(m, l.coefficients, l.vars, l.constant) {
		return
	}
	terms, fixed := linear.Normalize(m, l.coefficients, l.vars)
	terms = combined(m, terms)
	sign := 1
	if relation == AtLeast || relation == Greater {
		sign = -1
	}
	constant := sign * (l.constant - fixed)
	coefficients, vars := make([]int, len(terms)), make([]cp.Var, len(terms))
	for i, t := range terms {
		coefficients[i], vars[i] = sign*t.Coefficient, t.Var
	}
	if relation == Less || relation == Greater {
		constant--
	}
	switch {
	case relation == NotEqual:
		m.AddPropagator(propagators.LinearNotEqual(coefficients, vars, constant, control))
	case control == (propagators.Literal{}) && len(vars) == 1:
		// Plain bounds leave no watcher, so that a matcher can take a budget over.
		limit(m, coefficients[0], vars[0], constant)
		if relation == Equal {
			limit(m, -coefficients[0], vars[0], -constant)
		}
	case relation == Equal && control == (propagators.Literal{}) && len(vars) == 2 && linear.Multiply(coefficients[0], coefficients[1]) == -1:
		m.AddPropagator(propagators.Equal(vars[0], vars[1], constant*coefficients[0]))
	case relation == Equal:
		m.AddPropagator(propagators.LinearEqual(coefficients, vars, constant, control))
	default:
		m.AddPropagator(propagators.LinearAtMost(coefficients, vars, constant, control))
	}
}

// limit keeps a multiple of x at most a constant.
func limit(m *cp.Model, coefficient int, x cp.Var, constant int) {
	if coefficient > 0 {
		m.SetMax(x, linear.FloorDiv(constant, coefficient))
	} else {
		m.SetMin(x, -linear.FloorDiv(constant, -coefficient))
	}
}

// combined lets the propagators that define some terms make one term of them.
func combined(m *cp.Model, terms []linear.Term) []linear.Term {
	for i := 0; i < len(terms); i++ {
		// A variable's definition is the first to watch it.
		for h := range m.Watchers(terms[i].Var) {
			if combiner, ok := m.Propagator(h).(hints.Combiner); ok {
				before := len(terms)
				terms = combiner.Combine(terms)
				i = max(i-(before-len(terms)), -1)
			}
			break
		}
	}
	return terms
}
