package types

import (
	"fmt"
	"math/big"

	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// These functions build division, powers and the real functions.

// constantOf folds an expression that is the same everywhere, and otherwise returns nil.
func (c *checker) constantOf(n *expr.Node) *expr.Node {
	if n.Unknown || expr.HasFreeVariable(n, nil) {
		return nil
	}
	return c.fold(n)
}

// quotient is exact if the divisor is a constant whose inverse is a decimal.
func (c *checker) quotient(at int, x, y *expr.Node) *expr.Node {
	divisor := c.constantOf(y)
	if divisor == nil || divisor.Constant.Sign() == 0 {
		return c.real(at, decimal.Quotient, x, y)
	}
	inverse := new(big.Rat).SetFrac(decimal.Power(divisor.Places), divisor.Constant)
	places, exact := inverse.FloatPrec()
	if !exact {
		return c.real(at, decimal.Quotient, x, divisor)
	}
	digits := expr.Times(inverse.Num(), decimal.Power(places))
	return c.bounded(expr.Product(at, x, expr.ConstantNode(expr.NumberType, at, digits.Quo(digits, inverse.Denom()), places)))
}

func (c *checker) bounded(n *expr.Node) *expr.Node {
	if n.Magnitude().BitLen() > expr.MaxBits || n.Places > expr.MaxBits {
		c.Fail(n.At, fmt.Sprintf("overflow: this value may need more than %d bits", expr.MaxBits))
	}
	return n
}

// power is exact if the exponent is a constant, whole and not negative.
func (c *checker) power(at int, x, y *expr.Node) *expr.Node {
	const maxExponent = 1000
	exponent := c.constantOf(y)
	if exponent == nil {
		return c.real(at, decimal.RealPower, x, y)
	}
	whole := new(big.Rat).SetFrac(exponent.Constant, decimal.Power(exponent.Places))
	if !whole.IsInt() {
		return c.real(at, decimal.RealPower, x, exponent)
	}
	if whole.Num().CmpAbs(expr.Integer(maxExponent)) > 0 {
		c.Fail(y.At, fmt.Sprintf("the exponent is beyond the limit of %d", maxExponent))
	}
	k := int(whole.Num().Int64())
	if k < 0 {
		return c.quotient(at, expr.IntNode(at, 1), c.bounded(expr.WholePower(at, x, -k)))
	}
	return c.bounded(expr.WholePower(at, x, k))
}

func (c *checker) real(at int, f decimal.Function, operands ...*expr.Node) *expr.Node {
	n := expr.RealFunction(at, f, operands...)
	if n == nil {
		c.Fail(at, fmt.Sprintf("overflow: this value may need more than %d bits", expr.MaxBits))
	}
	return c.bounded(n)
}
