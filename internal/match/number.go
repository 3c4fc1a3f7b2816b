package match

import (
	"math"
	"math/big"
	"math/bits"
)

// number is a count. If large is set, small is the greatest there is. Neither is ever changed.
type number struct {
	small uint64
	large *big.Int
}

func numberOf(x *big.Int) number {
	if x.IsUint64() {
		return number{small: x.Uint64()}
	}
	return number{math.MaxUint64, x}
}

func (a number) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return new(big.Int).SetUint64(a.small)
}

func (a number) plus(b number) number {
	if sum, carry := bits.Add64(a.small, b.small, 0); carry == 0 && a.large == nil && b.large == nil {
		return number{small: sum}
	}
	return numberOf(new(big.Int).Add(a.big(), b.big()))
}

func (a number) times(b number) number {
	if high, low := bits.Mul64(a.small, b.small); high == 0 && a.large == nil && b.large == nil {
		return number{small: low}
	}
	return numberOf(new(big.Int).Mul(a.big(), b.big()))
}

// reaches takes the limit 0 for none.
func (a number) reaches(limit uint64) bool { return limit != 0 && a.small >= limit }

// shortOf returns the least factor with which a positive number reaches the limit.
func (a number) shortOf(limit uint64) uint64 {
	if limit == 0 {
		return 0
	}
	return (limit-1)/a.small + 1
}

// halved divides by 2 so many times.
func (a number) halved(times uint) number {
	if a.large == nil {
		return number{small: a.small >> times}
	}
	return numberOf(new(big.Int).Rsh(a.large, times))
}
