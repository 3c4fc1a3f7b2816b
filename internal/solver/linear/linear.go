// Package linear holds the terms of weighted sums, and arithmetic that cannot overflow.
package linear

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Term is a variable times a coefficient.
type Term struct {
	Coefficient int
	Var         cp.Var
}

// Least returns the least value that the term can have.
func (t Term) Least(m *cp.Model) int {
	if t.Coefficient < 0 {
		return t.Coefficient * m.Max(t.Var)
	}
	return t.Coefficient * m.Min(t.Var)
}

// Most returns the greatest value that the term can have.
func (t Term) Most(m *cp.Model) int { return -Term{-t.Coefficient, t.Var}.Least(m) }

// Free reports that nothing restricts a sum but its terms, which give it the range
// least..most, and the objective, which may exceed its own least value by slack.
func (t Term) Free(m *cp.Model, least, most, slack int) bool {
	step := max(t.Coefficient, -t.Coefficient)
	return t.Least(m) == least && t.Most(m)+step > min(most, least+slack) && m.Size(t.Var) == m.Max(t.Var)-m.Min(t.Var)+1
}

// Multiply returns a*b, or just beyond ±cp.MaxValue if that is.
func Multiply(a, b int) int {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	size := int(min(low, cp.MaxValue+1))
	if high != 0 {
		size = cp.MaxValue + 1
	}
	if (a < 0) != (b < 0) {
		return -size
	}
	return size
}

// FloorDiv divides, rounding down.
func FloorDiv(a, b int) int {
	if a%b != 0 && (a < 0) != (b < 0) {
		return a/b - 1
	}
	return a / b
}

// Fits aborts the model unless every partial sum is safely within an int.
func Fits(m *cp.Model, coefficients []int, vars []cp.Var, constant int) bool {
	for _, x := range vars {
		m.BackingOf(x) // a foreign handle aborts the model
	}
	if m.Err() != nil {
		return false
	}
	size := max(Multiply(constant, 1), Multiply(constant, -1))
	for i := 0; i < len(vars) && size <= cp.MaxValue; i++ {
		term := Multiply(coefficients[i], max(1, m.Max(vars[i]), -m.Min(vars[i])))
		size += max(term, -term)
	}
	if size > cp.MaxValue {
		m.Abort(fmt.Errorf("%w: a sum may be beyond ±%d", cp.ErrOverflow, cp.MaxValue))
	}
	return size <= cp.MaxValue
}

// Normalize merges repeated variables, and returns what the fixed ones add up to.
func Normalize(m *cp.Model, coefficients []int, vars []cp.Var) (terms []Term, fixed int) {
	for i, x := range vars {
		if m.Fixed(x) {
			fixed += coefficients[i] * m.Value(x)
		} else {
			terms = append(terms, Term{coefficients[i], x})
		}
	}
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	for i := 1; i < len(terms); i++ {
		if terms[i].Var == terms[i-1].Var {
			terms[i].Coefficient += terms[i-1].Coefficient
			terms[i-1].Coefficient = 0
		}
	}
	return slices.DeleteFunc(terms, func(t Term) bool { return t.Coefficient == 0 }), fixed
}

// CoefficientOf returns that of x among the terms, or 0.
func CoefficientOf(x cp.Var, terms []Term) int {
	if i := slices.IndexFunc(terms, func(t Term) bool { return t.Var == x }); i >= 0 {
		return terms[i].Coefficient
	}
	return 0
}
