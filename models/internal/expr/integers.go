package expr

import (
	"math/big"
	"slices"
)

func Integer(value int) *big.Int { return big.NewInt(int64(value)) }

func Least(values ...*big.Int) *big.Int { return slices.MinFunc(values, (*big.Int).Cmp) }

func Greatest(values ...*big.Int) *big.Int { return slices.MaxFunc(values, (*big.Int).Cmp) }

func Times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func Plus(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

func Minus(a *big.Int) *big.Int { return new(big.Int).Neg(a) }

func AsInt(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

// MaxDigits bounds the length of a number that is written out.
const MaxDigits = 400
