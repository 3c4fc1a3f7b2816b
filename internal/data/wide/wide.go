// Package wide is signed 128-bit arithmetic, which holds sums of long decimals exactly.
// Operations wrap around, so callers keep values within MaxBits.
package wide

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// MaxBits bounds the size of a value. It leaves room for duals and for Infinite.
const MaxBits = 118

// Int is a 128-bit integer. The zero value is 0.
type Int struct {
	high int
	low  uint64
}

const infiniteHigh = 1 << 60

// Infinite returns a number beyond all values. Adding a value to it, or taking one from it,
// leaves a number that IsInfinite.
func Infinite() Int { return Int{high: infiniteHigh} }

// IsInfinite reports whether a is beyond all values.
func (a Int) IsInfinite() bool { return a.high >= infiniteHigh/2 }

// Of converts an int.
func Of(x int) Int { return Int{x >> 63, uint64(x)} }

// Int converts a number that fits an int.
func (a Int) Int() int { return int(a.low) }

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a == Int{} }

// Add returns a + b.
func (a Int) Add(b Int) Int {
	low, carry := bits.Add64(a.low, b.low, 0)
	return Int{a.high + b.high + int(carry), low}
}

// Sub returns a - b.
func (a Int) Sub(b Int) Int {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return Int{a.high - b.high - int(borrow), low}
}

// Neg returns -a.
func (a Int) Neg() Int { return Int{}.Sub(a) }

// Abs returns the size of a.
func (a Int) Abs() Int {
	if a.high < 0 {
		return a.Neg()
	}
	return a
}

// Mul returns a * b.
func (a Int) Mul(b Int) Int {
	high, low := bits.Mul64(a.low, b.low)
	return Int{int(high) + a.high*int(b.low) + int(a.low)*b.high, low}
}

// Times returns a * b.
func (a Int) Times(b int) Int { return a.Mul(Of(b)) }

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.high < b.high || a.high == b.high && a.low < b.low }

// Compare returns -1, 0 or 1.
func (a Int) Compare(b Int) int {
	if a.high != b.high {
		return cmp.Compare(a.high, b.high)
	}
	return cmp.Compare(a.low, b.low)
}

// Min returns the lesser.
func Min(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the greater.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// Up returns a * 2^shift.
func (a Int) Up(shift uint) Int {
	if shift >= 64 {
		return Int{high: int(a.low << (shift - 64))}
	}
	return Int{a.high<<shift | int(a.low>>(64-shift)), a.low << shift}
}

// Down returns a / 2^shift, rounded down.
func (a Int) Down(shift uint) Int {
	if shift >= 64 {
		return Of(a.high >> (shift - 64))
	}
	return Int{a.high >> shift, a.low>>shift | uint64(a.high)<<(64-shift)}
}

// Float returns a float within two units in the last place, or +Inf.
func (a Int) Float() float64 {
	switch {
	case a.high == int(a.low)>>63:
		return float64(int(a.low))
	case a.IsInfinite():
		return math.Inf(1)
	case a.high < 0:
		return -a.Neg().Float()
	}
	return float64(a.high)*0x1p64 + float64(a.low)
}

// Ceil returns the least integer that is at least x, or ±Infinite beyond all values.
func Ceil(x float64) Int {
	x = math.Ceil(x)
	switch {
	case math.Abs(x) < 0x1p62:
		return Of(int(x))
	case x < 0:
		return Ceil(-x).Neg()
	case x >= 1<<(MaxBits+4):
		return Infinite()
	}
	high := math.Floor(x / 0x1p64)
	return Int{int(high), uint64(x - high*0x1p64)}
}

// Big converts to a big integer.
func (a Int) Big() *big.Int {
	x := big.NewInt(int64(a.high))
	x.Lsh(x, 64)
	return x.Add(x, new(big.Int).SetUint64(a.low))
}

// FromBig converts a big integer. One that is beyond all values becomes ±Infinite.
func FromBig(x *big.Int) Int {
	if x.IsInt64() {
		return Of(int(x.Int64()))
	}
	size := Infinite()
	if x.BitLen() <= MaxBits+4 {
		magnitude := new(big.Int).Abs(x)
		low := new(big.Int).And(magnitude, new(big.Int).SetUint64(math.MaxUint64))
		size = Int{int(magnitude.Rsh(magnitude, 64).Int64()), low.Uint64()}
	}
	return size.Times(x.Sign())
}

// Trail is the part of a solver that undoes changes.
type Trail interface {
	SetInt(at *int, value int)
	SetWord(at *uint64, value uint64)
}

// Set changes a through a trail.
func (a *Int) Set(t Trail, value Int) {
	t.SetInt(&a.high, value.high)
	t.SetWord(&a.low, value.low)
}
