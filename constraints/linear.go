package constraints

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
	"github.com/isoprop/isoprop/internal/propagators"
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

// Compare requires x to stand in the relation to y.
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
	l := &linear{slices.Clone(coefficients), slices.Clone(vars), relation, constant}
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
	if l := (linear{coefficients: coefficients, vars: vars, constant: constant}); len(vars) == len(coefficients) && l.fits(m) {
		for i, x := range vars {
			term := hints.Term{Coefficient: coefficients[i], Var: x}
			low, high = low+term.Least(m), high+term.Most(m)
		}
	}
	total := m.IntVar(low, high)
	m.Post(Linear(append(slices.Clip(coefficients), -1), append(slices.Clip(vars), total), Equal, -constant))
	return total
}

type linear struct {
	coefficients []int
	vars         []cp.Var
	relation     Relation
	constant     int
}

func (l *linear) holds(values []int) bool {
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

// fits aborts the model unless every partial sum is safely within an int.
func (l *linear) fits(m *cp.Model) bool {
	size := max(propagators.Multiply(l.constant, 1), propagators.Multiply(l.constant, -1))
	for i := 0; i < len(l.vars) && size <= cp.MaxValue; i++ {
		term := propagators.Multiply(l.coefficients[i], max(1, m.Max(l.vars[i]), -m.Min(l.vars[i])))
		size += max(term, -term)
	}
	if size > cp.MaxValue {
		m.Abort(fmt.Errorf("%w: a sum may be beyond ±%d", cp.ErrOverflow, cp.MaxValue))
	}
	return size <= cp.MaxValue
}

// normalized merges repeated variables, and moves fixed ones into the constant.
func (l *linear) normalized(m *cp.Model) (terms []hints.Term, constant int) {
	constant = l.constant
	for i, x := range l.vars {
		if m.Fixed(x) {
			constant -= l.coefficients[i] * m.Value(x)
		} else {
			terms = append(terms, hints.Term{Coefficient: l.coefficients[i], Var: x})
		}
	}
	slices.SortFunc(terms, func(a, b hints.Term) int { return cmp.Compare(a.Var, b.Var) })
	for i := 1; i < len(terms); i++ {
		if terms[i].Var == terms[i-1].Var {
			terms[i].Coefficient, terms[i-1].Coefficient = terms[i].Coefficient+terms[i-1].Coefficient, 0
		}
	}
	return slices.DeleteFunc(terms, func(t hints.Term) bool { return t.Coefficient == 0 }), constant
}

func (l *linear) post(m *cp.Model, relation Relation, control propagators.Literal) {
	if !l.fits(m) {
		return
	}
	terms, constant := l.normalized(m)
	if relation == AtLeast || relation == Greater {
		for i := range terms {
			terms[i].Coefficient *= -1
		}
		constant *= -1
	}
	if relation == Less || relation == Greater {
		constant--
	}
	switch {
	case relation == NotEqual:
		m.AddPropagator(propagators.NewLinearNotEqual(terms, constant, control))
	case relation == Equal && control == (propagators.Literal{}) && len(terms) == 2 && propagators.Multiply(terms[0].Coefficient, terms[1].Coefficient) == -1:
		m.AddPropagator(&propagators.Equal{X: terms[0].Var, Y: terms[1].Var, Offset: constant * terms[0].Coefficient})
	case relation == Equal && constant%commonDivisor(terms) != 0:
		// Bounds alone would find this only by trying every value.
		m.AddPropagator(propagators.NewLinear(nil, 1, true, control))
	default:
		m.AddPropagator(propagators.NewLinear(terms, constant, relation == Equal, control))
	}
}

func commonDivisor(terms []hints.Term) int {
	divisor := 0
	for _, t := range terms {
		for rest := max(t.Coefficient, -t.Coefficient); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return max(divisor, 1)
}
