package models

import (
	"fmt"
	"math/big"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// These functions build division, powers and the real functions.

func functionOf(n *node) decimal.Function { return decimal.Function(n.value) }

// constantOf folds an expression that is the same everywhere, and otherwise returns nil.
func (c *checker) constantOf(n *node) *node {
	if n.unknown || hasFreeVariable(n, nil) {
		return nil
	}
	return c.fold(n)
}

// quotient is exact if the divisor is a constant whose inverse is a decimal.
func (c *checker) quotient(at int, x, y *node) *node {
	divisor := c.constantOf(y)
	if divisor == nil || divisor.constant.Sign() == 0 {
		return c.real(at, decimal.Quotient, x, y)
	}
	inverse := new(big.Rat).SetFrac(decimal.Power(divisor.places), divisor.constant)
	places, exact := inverse.FloatPrec()
	if !exact {
		return c.real(at, decimal.Quotient, x, divisor)
	}
	digits := times(inverse.Num(), decimal.Power(places))
	return c.bounded(product(at, x, constantNode(numberType, at, digits.Quo(digits, inverse.Denom()), places)))
}

func (c *checker) bounded(n *node) *node {
	if n.magnitude().BitLen() > maxBits || n.places > maxBits {
		c.fail(n.at, fmt.Sprintf("overflow: this value may need more than %d bits", maxBits))
	}
	return n
}

// power is exact if the exponent is a constant, whole and not negative.
func (c *checker) power(at int, x, y *node) *node {
	const maxExponent = 1000
	exponent := c.constantOf(y)
	if exponent == nil {
		return c.real(at, decimal.RealPower, x, y)
	}
	whole := new(big.Rat).SetFrac(exponent.constant, decimal.Power(exponent.places))
	if !whole.IsInt() {
		return c.real(at, decimal.RealPower, x, exponent)
	}
	if whole.Num().CmpAbs(integer(maxExponent)) > 0 {
		c.fail(y.at, fmt.Sprintf("the exponent is beyond the limit of %d", maxExponent))
	}
	k := int(whole.Num().Int64())
	if k < 0 {
		return c.quotient(at, intNode(at, 1), c.bounded(wholePower(at, x, -k)))
	}
	return c.bounded(wholePower(at, x, k))
}

func raised(x *big.Int, k int) *big.Int { return new(big.Int).Exp(x, integer(k), nil) }

func wholePower(at int, x *node, k int) *node {
	low, high := x.low, x.high
	if k%2 == 0 {
		size := absolute(at, x)
		low, high = size.low, size.high
	}
	n := newNode(opPower, numberType, at, x).within(raised(low, k), raised(high, k), k*x.places)
	n.value = k
	return n
}

// real finds the range from the corners of the arguments' ranges, cut to where the function is defined.
func (c *checker) real(at int, f decimal.Function, operands ...*node) *node {
	x, y := operands[0], operands[len(operands)-1]
	var values []*big.Int
	for _, a := range corners(x) {
		for _, b := range corners(y) {
			if !f.Defined(a.Digits.Sign(), b.Digits.Sign()) {
				continue
			}
			if f.Bits(a, b) > maxBits {
				c.fail(at, fmt.Sprintf("overflow: this value may need more than %d bits", maxBits))
			}
			values = append(values, f.Apply(a, b))
		}
	}
	if values == nil {
		values = append(values, integer(0))
	}
	n := newNode(opReal, numberType, at, operands...).within(least(values...), greatest(values...), decimal.RealPlaces)
	n.value = int(f)
	return c.bounded(n)
}

// corners returns the ends of a range, with 0 and its neighbours if they are inside.
func corners(n *node) (values []decimal.Scaled) {
	for _, value := range []*big.Int{n.low, integer(-1), integer(0), integer(1), n.high} {
		if value.Cmp(n.low) >= 0 && value.Cmp(n.high) <= 0 {
			values = append(values, decimal.Scaled{Digits: value, Places: n.places})
		}
	}
	return values
}

// realDefined returns the condition under which a real function has a value, or nil if it always has.
func realDefined(n *node) *node {
	x, y := n.operands[0], n.operands[len(n.operands)-1]
	is := func(operand *node, relation constraints.Relation) *node {
		return comparison(n.at, operand, relation, intNode(n.at, 0))
	}
	switch f := functionOf(n); {
	case f == decimal.Quotient && y.unknown && y.low.Sign()*y.high.Sign() <= 0:
		return is(y, constraints.NotEqual)
	case f == decimal.Quotient || f.Defined(x.low.Sign(), y.low.Sign()):
		return nil
	case f == decimal.Logarithm:
		return is(x, constraints.Greater)
	case f == decimal.SquareRoot || y.low.Sign() > 0:
		return is(x, constraints.AtLeast)
	}
	return disjunction(n.at, is(x, constraints.Greater), conjunction(n.at, is(x, constraints.Equal), is(y, constraints.Greater)))
}

// real gives the least of its range where the function is undefined.
func (e *evaluator) real(n *node, x, y *big.Int) *big.Int {
	f, last := functionOf(n), n.operands[len(n.operands)-1]
	if f.Defined(x.Sign(), y.Sign()) {
		value := f.Apply(decimal.Scaled{Digits: x, Places: n.operands[0].places}, decimal.Scaled{Digits: y, Places: last.places})
		return least(greatest(value, n.low), n.high)
	}
	if !n.unknown || f == decimal.Quotient && !last.unknown {
		causes := [...]string{"division by zero", "the square root of a negative number", "the logarithm of a number that is not positive", "",
			"a power of a number that is not positive needs a constant whole exponent"}
		e.undefined(n, causes[f])
	}
	return n.low
}
