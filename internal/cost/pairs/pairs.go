// Package pairs holds totals whose terms each read the images of one or two vertices, under any kind of map.
package pairs

import (
	"github.com/isoprop/isoprop/internal/data/wide"
)

// The most vertices of a map with such totals. A table then has a million entries.
const (
	MaxSource = 256
	MaxTarget = 1024
)

// Table is a function of two images, or of the first alone. Terms share one where they can.
type Table struct {
	// At reports whether there is a value. One that is not there counts as the least.
	At func(v, y int) (wide.Int, bool)
	// Beside, unless it is nil, lists the only second images that can come with a first.
	Beside    func(v int) []int32
	Low, High wide.Int
}

// Term is a multiple of a table at the images of two vertices. They are the same if it reads only one.
type Term struct {
	U, W   int32
	Weight wide.Int
	*Table
}

// Least returns the least value that the term can have.
func (t Term) Least() wide.Int { return wide.Min(t.Low.Mul(t.Weight), t.High.Mul(t.Weight)) }

// Most returns the greatest.
func (t Term) Most() wide.Int { return wide.Max(t.Low.Mul(t.Weight), t.High.Mul(t.Weight)) }

// Value returns that for two images.
func (t Term) Value(v, y int) wide.Int {
	value, defined := t.At(v, y)
	if !defined {
		return t.Least()
	}
	return value.Mul(t.Weight)
}

// Spec describes a total.
type Spec struct {
	Terms []Term
	// Greatest asks for the greatest term instead of the sum. There must then be one.
	Greatest bool
	// Constant is added, and the variable then drops Shift low bits.
	Constant wide.Int
	Shift    uint
}

// Limit keeps the sum of some terms, or else each of them, at most a number.
type Limit struct {
	Terms []Term
	Each  bool
	// Most never rises. Aimed says that it falls with each better solution.
	Most  func() wide.Int
	Aimed bool
	// Raise, unless it is nil, is told a number that the sum cannot be below.
	Raise func(least wide.Int)
}
