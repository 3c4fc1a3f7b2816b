package randommodel

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A number is a *big.Int with so many decimals, which holds a product of three long ones exactly.
const places = 75

var unit = new(big.Int).Exp(big.NewInt(10), big.NewInt(places), nil)

type numberStyle int

const (
	whole numberStyle = iota
	short
	// long numbers are floats as Python prints them.
	long
	// nearlyEqual numbers differ only in the 19th decimal.
	nearlyEqual
	numberStyles = iota
)

func (m *Model) drawNumber() *big.Int {
	r := m.random
	switch m.numbers {
	case whole:
		return integer(r.IntN(7) - 2)
	case short:
		return parse(fmt.Sprintf("%d.%d", r.IntN(4)-1, r.IntN(10)))
	case long:
		return parse(strconv.FormatFloat(pick(r, 1.0, 1, 1, -1)*math.Exp(3*r.Float64()-2), 'f', -1, 64))
	}
	return parse(fmt.Sprintf("%d.000000000000000000%d", r.IntN(4)-1, r.IntN(9)))
}

// step is the least difference between numbers of the model's style.
func (m *Model) step() *big.Int {
	return parse([...]string{"1", "0.1", "0.0000000000000001", "0.0000000000000000001"}[m.numbers])
}

func integer(n int) *big.Int { return new(big.Int).Mul(big.NewInt(int64(n)), unit) }

func truth(holds bool) *big.Int {
	if holds {
		return unit
	}
	return new(big.Int)
}

func plus(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

func minus(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

func times(a, b *big.Int) *big.Int {
	product := new(big.Int).Mul(a, b)
	return product.Quo(product, unit)
}

func gap(a, b *big.Int) *big.Int { return new(big.Int).Abs(minus(a, b)) }

func parse(text string) *big.Int {
	before, after, _ := strings.Cut(text, ".")
	value, _ := new(big.Int).SetString(before+after+strings.Repeat("0", places-len(after)), 10)
	return value
}

func format(value *big.Int) string {
	return strings.TrimSuffix(strings.TrimRight(new(big.Rat).SetFrac(value, unit).FloatString(places), "0"), ".")
}
