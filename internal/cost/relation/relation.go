// Package relation describes conditions on the images of a few items of a map's source.
//
//   - An item is a vertex, or an edge, which is numbered after the vertices.
//   - The image of an edge is given as by table.EdgeImage.
//   - A key is a number for each image, such as the time of an edge.
//   - A window keeps a signed sum of keys within a range.
package relation

import "github.com/isoprop/isoprop/internal/data/wide"

// Relation is a condition on different items. It has a Test or a Window.
type Relation struct {
	Items []int32
	// Test is given an image for each item.
	Test func(images []int) bool
	// Around may come with a test of two vertices. Given the image of one, it appends the images of the other for
	// which the test holds, or if Outside those for which it fails.
	Around func(given, image int, dst []int32) []int32
	// Window has a term for each item. If Outside, the sum must not be in its range.
	Window  *Window
	Outside bool
}

// Key gives each image a number. Terms that share a key share its index.
type Key struct{ At func(image int) wide.Int }

// Term is a key with a sign.
type Term struct {
	*Key
	Negated bool
}

// Signed returns a value of the key as it counts in the sum.
func (t Term) Signed(value wide.Int) wide.Int {
	if t.Negated {
		return value.Neg()
	}
	return value
}

// Range holds the numbers from Low to High, either of which may be infinite.
type Range struct{ Low, High wide.Int }

// Everything returns the range of all numbers.
func Everything() Range { return Range{wide.Infinite().Neg(), wide.Infinite()} }

// Has reports whether a number is in the range.
func (r Range) Has(x wide.Int) bool { return !x.Less(r.Low) && !r.High.Less(x) }

// Negated returns the range of the negated numbers.
func (r Range) Negated() Range { return Range{r.High.Neg(), r.Low.Neg()} }

// Ends counts the finite ones.
func (r Range) Ends() (count int) {
	for _, end := range [2]wide.Int{r.Low.Neg(), r.High} {
		if !end.IsInfinite() {
			count++
		}
	}
	return count
}

// Window is the range of a sum of terms.
type Window struct {
	Terms []Term
	Range
}

// Holds tests an image for each item.
func (r *Relation) Holds(images []int) bool {
	if r.Window == nil {
		return r.Test(images)
	}
	var sum wide.Int
	for i, t := range r.Window.Terms {
		sum = sum.Add(t.Signed(t.At(images[i])))
	}
	return r.Window.Has(sum) != r.Outside
}
