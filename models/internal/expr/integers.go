package expr

import (
	"math/big"
	"slices"
)

// Integer returns a new big integer.
func Integer(value int) *big.Int { return big.NewInt(int64(value)) }

// Least returns one of its arguments.
func Least(values ...*big.Int) *big.Int { return slices.MinFunc(values, (*big.Int).Cmp) }

// Greatest returns one of its arguments.
func Greatest(values ...*big.Int) *big.Int { return slices.MaxFunc(values, (*big.Int).Cmp) }

// Times returns a new product.
func Times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// Plus returns a new sum.
func Plus(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

// Minus returns a new negative.
func Minus(a *big.Int) *big.Int { return new(big.Int).Neg(a) }

// AsInt is 1 for true and 0 for false.
func AsInt(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

// MaxDigits bounds the length of a number that is written out.
const MaxDigits = 400
