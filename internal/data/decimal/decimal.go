// Package decimal turns exact decimals into integers with a common scale.
package decimal

import (
	"math/big"
	"strings"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// Number is a plain decimal, as graph.Value writes one.
type Number string

// Places returns the number of digits after the point.
func (n Number) Places() int {
	if point := strings.IndexByte(string(n), '.'); point >= 0 {
		return len(n) - point - 1
	}
	return 0
}

// Scaled returns n times 10^places, which must be whole.
func (n Number) Scaled(places int) *big.Int {
	scaled, _ := new(big.Int).SetString(strings.Replace(string(n), ".", "", 1)+strings.Repeat("0", places-n.Places()), 10)
	return scaled
}

// maxSmall leaves room to add a few values.
const maxSmall = 1 << 56

func (n Number) small(places int) (value int, ok bool) {
	digits, negative := strings.CutPrefix(string(n), "-")
	for i := range len(digits) + places - n.Places() {
		switch {
		case i >= len(digits):
			value *= 10
		case digits[i] != '.':
			value = 10*value + int(digits[i]-'0')
		}
		if value > maxSmall {
			return 0, false
		}
	}
	if negative {
		return -value, true
	}
	return value, true
}

// Column holds numbers times 10^Places: in Small if all fit, else in Large.
type Column struct {
	Places int
	Small  []int
	Large  []*big.Int
}

// NewColumn uses the least scale that makes all the numbers whole.
func NewColumn(numbers []Number) Column {
	return ColumnOf(len(numbers), func(i int) Number { return numbers[i] })
}

// ColumnOf is NewColumn for numbers that a function gives.
func ColumnOf(count int, at func(i int) Number) Column {
	c := Column{Small: memory.Make[int](count)}
	fits, rescaled := true, 0 // the numbers before rescaled were read with fewer places
	for i := range count {
		n := at(i)
		if n.Places() > c.Places {
			c.Places, rescaled = n.Places(), i
		}
		if fits {
			c.Small[i], fits = n.small(c.Places)
		}
	}
	for i := 0; i < rescaled && fits; i++ {
		c.Small[i], fits = at(i).small(c.Places)
	}
	if !fits {
		c.Small = nil
		for i := range count {
			c.Large = append(c.Large, at(i).Scaled(c.Places))
		}
	}
	return c
}

// Power returns 10^places.
func Power(places int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
}

// Format writes value / 10^places without needless zeros.
func Format(value, places int) string { return FormatBig(big.NewInt(int64(value)), places) }

// FormatBig is Format for any integer.
func FormatBig(value *big.Int, places int) string {
	text := new(big.Rat).SetFrac(value, Power(places)).FloatString(places)
	if places > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}
