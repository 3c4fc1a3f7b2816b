package decimal

import (
	"math"
	"math/big"
)

// RealPlaces is the number of decimals that the value of a Function is rounded to.
const RealPlaces = 9

// Function is a real function of one or two numbers.
type Function uint8

// The functions.
const (
	Quotient Function = iota
	SquareRoot
	Logarithm
	Exponential
	RealPower
)

// Scaled is the number Digits / 10^Places.
type Scaled struct {
	Digits *big.Int
	Places int
}

// Float returns the number to within a few units in the last place, or NaN if it is too long for that.
func (s Scaled) Float() float64 {
	const longest = 300
	if s.Places > longest || s.Digits.BitLen() > 3*longest {
		return math.NaN()
	}
	digits, _ := s.Digits.Float64()
	return digits / math.Pow10(s.Places)
}

// Defined takes the signs of the arguments.
func (f Function) Defined(x, y int) bool {
	return [...]bool{y != 0, x >= 0, x > 0, true, x > 0 || x == 0 && y > 0}[f]
}

// Estimate returns the value times 10^RealPlaces, and a bound on its error. That allows for
// arguments and libraries that are a few units off in the last place.
func (f Function) Estimate(x, y float64) (value, slip float64) {
	const unit, scale = 0x1p-48, 1e9
	switch f {
	case Quotient:
		value = x / y
	case SquareRoot:
		value = math.Sqrt(x)
	case Logarithm:
		value, slip = math.Log(x), 1
	case Exponential:
		value = math.Exp(x)
		slip = value * math.Abs(x)
	default:
		value = math.Pow(x, y)
		if x > 0 {
			slip = value * math.Abs(y) * (1 + math.Abs(math.Log(x)))
		}
	}
	return value * scale, (math.Abs(value) + slip) * unit * scale
}

// Quickly returns what Apply does, unless floats cannot tell which way to round.
func (f Function) Quickly(x, y float64) (int, bool) {
	value, slip := f.Estimate(x, y)
	nearest := math.Round(value)
	return int(nearest), math.Abs(value-nearest)+slip < 0.5
}

// Apply returns the value times 10^RealPlaces, rounded with halves away from zero. It must be
// defined, and of a size that can be written out.
func (f Function) Apply(x, y Scaled) *big.Int {
	if value, ok := f.Quickly(x.Float(), y.Float()); ok {
		return big.NewInt(int64(value))
	}
	return f.slowly(x, y)
}

func (f Function) slowly(x, y Scaled) *big.Int {
	const guardBits = 200
	switch {
	case f == Quotient:
		return RoundedQuotient(new(big.Int).Mul(x.Digits, Power(y.Places+RealPlaces)), new(big.Int).Mul(y.Digits, Power(x.Places)))
	case f == SquareRoot:
		twice := new(big.Int).Mul(x.Digits, Power(2*RealPlaces))
		twice.Lsh(twice, 2)
		twice.Sqrt(twice.Quo(twice, Power(x.Places)))
		return RoundedQuotient(twice, big.NewInt(2))
	case f == Logarithm:
		return fixedPoint(guardBits).rounded(fixedPoint(guardBits).log(x))
	case f == RealPower && x.Digits.Sign() == 0:
		return new(big.Int)
	}
	bits := fixedPoint(guardBits + y.Digits.BitLen())
	exponent := f.exponent(bits, x, y)
	whole := new(big.Int).Rsh(exponent, uint(bits))
	if whole.Cmp(big.NewInt(-3*RealPlaces)) < 0 {
		return new(big.Int)
	}
	bits += fixedPoint(2 * max(whole.Int64(), 0))
	return bits.rounded(bits.exp(f.exponent(bits, x, y)))
}

// exponent returns the logarithm of an exponential or a power.
func (f Function) exponent(bits fixedPoint, x, y Scaled) *big.Int {
	if f == Exponential {
		return bits.of(x)
	}
	return bits.times(bits.log(x), bits.of(y))
}

// Bits returns about how many bits the value has before the point, if it is defined.
func (f Function) Bits(x, y Scaled) float64 {
	const precision, bitsPerUnit = fixedPoint(64), 1.45
	if f != Exponential && f != RealPower || f == RealPower && x.Digits.Sign() == 0 {
		return 0
	}
	exponent, _ := new(big.Int).Rsh(f.exponent(precision, x, y), uint(precision)).Float64()
	return exponent * bitsPerUnit
}

// RoundedQuotient rounds halves away from zero.
func RoundedQuotient(x, divisor *big.Int) *big.Int {
	size := new(big.Int).Abs(divisor)
	twice := new(big.Int).Abs(x)
	twice.Add(twice.Lsh(twice, 1), size)
	twice.Quo(twice, size.Lsh(size, 1))
	if x.Sign() != divisor.Sign() {
		return twice.Neg(twice)
	}
	return twice
}

// fixedPoint computes with integers that have so many bits after the point.
type fixedPoint uint

func (p fixedPoint) one() *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(p)) }

func (p fixedPoint) of(x Scaled) *big.Int { return p.over(x.Digits, Power(x.Places)) }

func (p fixedPoint) over(a, b *big.Int) *big.Int {
	quotient := new(big.Int).Lsh(a, uint(p))
	return quotient.Quo(quotient, b)
}

func (p fixedPoint) times(a, b *big.Int) *big.Int {
	product := new(big.Int).Mul(a, b)
	return product.Quo(product, p.one())
}

func (p fixedPoint) rounded(x *big.Int) *big.Int {
	return RoundedQuotient(new(big.Int).Mul(x, Power(RealPlaces)), p.one())
}

// log takes out a power of two, which leaves a ratio near 1.
func (p fixedPoint) log(x Scaled) *big.Int {
	a, b := new(big.Int).Set(x.Digits), Power(x.Places)
	twos := a.BitLen() - b.BitLen()
	a.Lsh(a, uint(max(-twos, 0)))
	b.Lsh(b, uint(max(twos, 0)))
	result := p.logOfRatio(big.NewInt(2), big.NewInt(1))
	result.Mul(result, big.NewInt(int64(twos)))
	return result.Add(result, p.logOfRatio(a, b))
}

// logOfRatio sums the series of 2 atanh((a - b) / (a + b)).
func (p fixedPoint) logOfRatio(a, b *big.Int) *big.Int {
	power := p.over(new(big.Int).Sub(a, b), new(big.Int).Add(a, b))
	square, sum := p.times(power, power), new(big.Int)
	for odd := int64(1); power.Sign() != 0; odd += 2 {
		sum.Add(sum, new(big.Int).Quo(power, big.NewInt(odd)))
		power = p.times(power, square)
	}
	return sum.Lsh(sum, 1)
}

// exp sums the series for a small fraction of x, and squares that.
func (p fixedPoint) exp(x *big.Int) *big.Int {
	const extraHalvings = 8
	halvings := max(x.BitLen()-int(p), 0) + extraHalvings
	small := new(big.Int).Rsh(x, uint(halvings))
	sum, term := new(big.Int), p.one()
	for i := int64(1); term.Sign() != 0; i++ {
		sum.Add(sum, term)
		term = p.times(term, small)
		term.Quo(term, big.NewInt(i))
	}
	for range halvings {
		sum = p.times(sum, sum)
	}
	return sum
}
