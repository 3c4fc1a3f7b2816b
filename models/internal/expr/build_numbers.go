package expr

import (
	"math/big"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// MaxBits bounds exact arithmetic, which repeated squaring would make explode.
const MaxBits = 10_000

// Division returns the whole quotient, or else the remainder, of two whole numbers.
func Division(at int, quotient bool, operands []*Node) *Node {
	op, most := OpQuotient, operands[0].Magnitude()
	if !quotient {
		op, most = OpRemainder, operands[1].Magnitude()
	}
	low := Minus(most)
	if operands[1].Low.Sign() >= 0 && (!quotient || operands[0].Low.Sign() >= 0) {
		low = new(big.Int)
	}
	return NewNode(op, NumberType, at, operands...).Within(low, most, 0)
}

// FunctionOf returns the function of an OpReal node.
func FunctionOf(n *Node) decimal.Function { return decimal.Function(n.Value) }

// Raised returns x to the power k.
func Raised(x *big.Int, k int) *big.Int { return new(big.Int).Exp(x, Integer(k), nil) }

// WholePower is Raised for a node.
func WholePower(at int, x *Node, k int) *Node {
	low, high := x.Low, x.High
	if k%2 == 0 {
		size := Absolute(at, x)
		low, high = size.Low, size.High
	}
	n := NewNode(OpPower, NumberType, at, x).Within(Raised(low, k), Raised(high, k), k*x.Places)
	n.Value = k
	return n
}

// corners returns the ends of a range, with 0 and its neighbours if they are inside.
func corners(n *Node) (values []decimal.Scaled) {
	for _, value := range []*big.Int{n.Low, Integer(-1), Integer(0), Integer(1), n.High} {
		if value.Cmp(n.Low) >= 0 && value.Cmp(n.High) <= 0 {
			values = append(values, decimal.Scaled{Digits: value, Places: n.Places})
		}
	}
	return values
}

// realDefined returns the condition under which a real function has a value, or nil if it always has.
func realDefined(n *Node) *Node {
	x, y := n.Operands[0], n.Operands[len(n.Operands)-1]
	is := func(operand *Node, relation constraints.Relation) *Node {
		return Comparison(n.At, operand, relation, IntNode(n.At, 0))
	}
	switch f := FunctionOf(n); {
	case f == decimal.Quotient && y.Unknown && y.Low.Sign()*y.High.Sign() <= 0:
		return is(y, constraints.NotEqual)
	case f == decimal.Quotient || f.Defined(x.Low.Sign(), y.Low.Sign()):
		return nil
	case f == decimal.Logarithm:
		return is(x, constraints.Greater)
	case f == decimal.SquareRoot || y.Low.Sign() > 0:
		return is(x, constraints.AtLeast)
	}
	return Disjunction(n.At, is(x, constraints.Greater), Conjunction(n.At, is(x, constraints.Equal), is(y, constraints.Greater)))
}

// Scaled returns the factor times n, read with so many decimals.
func Scaled(factor *big.Int, n *Node, places int) *Node {
	return Product(n.At, ConstantNode(NumberType, n.At, factor, places-n.Places), n)
}

// RealFunction finds the range from the corners of the arguments' ranges, cut to where the function is
// defined. It returns nil if a value may need more than MaxBits.
func RealFunction(at int, f decimal.Function, operands ...*Node) *Node {
	x, y := operands[0], operands[len(operands)-1]
	var values []*big.Int
	for _, a := range corners(x) {
		for _, b := range corners(y) {
			if !f.Defined(a.Digits.Sign(), b.Digits.Sign()) {
				continue
			}
			if f.Bits(a, b) > MaxBits {
				return nil
			}
			values = append(values, f.Apply(a, b))
		}
	}
	if values == nil {
		values = append(values, Integer(0))
	}
	n := NewNode(OpReal, NumberType, at, operands...).Within(Least(values...), Greatest(values...), decimal.RealPlaces)
	n.Value = int(f)
	return n
}
