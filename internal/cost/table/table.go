// Package table holds the rules and costs of a map in a form that its store can see.
//
//   - A table gives a number for each item, which is a vertex or an edge of the source graph,
//     and each image that the item may have.
//   - An aggregate is the sum or the greatest of some tables over all items.
//   - A total is a variable that equals an aggregate. It has two sides: the lower one keeps the
//     aggregate at most the variable's greatest value, and the upper one does the opposite.
//   - A rule keeps the greatest of some tables within a limit. Relations are rules, and so is
//     each total that is a greatest value.
//   - A bounder is a store's way to bound one side and to prune by it.
package table

import (
	"math"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// Table is a function of an item and its image.
type Table struct {
	// Edges says that the items are edges. The image is then given as by EdgeImage.
	Edges bool
	// Oriented says that it matters whether the image is reversed.
	Oriented  bool
	Low, High wide.Int
	At        func(item, image int) wide.Int
	// Classes may hold a function for items and one for images. Those of one class have equal values.
	Classes [2]func(int) int32
	// Boxes may be nil.
	Boxes Boxes
	// Rechecked says that whoever posts this relation checks it on every solution.
	Rechecked bool
}

// EdgeImage numbers a target edge in one direction. It is reversed if the item's first end goes to its second.
func EdgeImage(edge int, reversed bool) int {
	if reversed {
		return 2*edge + 1
	}
	return 2 * edge
}

// SplitEdgeImage is the inverse of EdgeImage.
func SplitEdgeImage(image int) (edge int, reversed bool) { return image / 2, image%2 == 1 }

func (t *Table) classOf(graph, index int) int32 {
	if t.Classes[graph] == nil {
		return int32(index)
	}
	return t.Classes[graph](index)
}

// Boxes bounds a table on many images at once. Each image is a point, and a box holds an
// interval for each coordinate.
type Boxes interface {
	Dimensions() int
	// AppendPoint appends the least box that holds an image.
	AppendPoint(dst []Interval, image int) []Interval
	// Range holds the item's value for every image in a box.
	Range(item int, box []Interval) Interval
}

// Interval is a range of real numbers.
type Interval struct{ Low, High float64 }

// Padded returns an interval that allows for the rounding of its ends. Small whole numbers have none.
func Padded(low, high float64) Interval {
	const exact, slip = 0x1p52, 0x1p-50
	if math.Abs(low) > exact {
		low -= math.Abs(low) * slip
	}
	if math.Abs(high) > exact {
		high += math.Abs(high) * slip
	}
	return Interval{low, high}
}

// Term is a table with a weight.
type Term struct {
	*Table
	Weight int
}

func (t Term) least() wide.Int { return wide.Min(t.Low.Times(t.Weight), t.High.Times(t.Weight)) }

func (t Term) most() wide.Int { return wide.Max(t.Low.Times(t.Weight), t.High.Times(t.Weight)) }

// Relation makes the table of a rule: 0 where allows holds, and otherwise 1.
func Relation(edges bool, allows func(item, image int) bool) *Table {
	return &Table{Edges: edges, High: wide.Of(1), At: func(item, image int) wide.Int {
		if allows(item, image) {
			return wide.Int{}
		}
		return wide.Of(1)
	}}
}

// Spec describes a total.
type Spec struct {
	Terms []Term
	// Greatest asks for the greatest value of any term instead of the sum.
	Greatest bool
	// Shift is the number of low bits that the variable drops, rounding down.
	Shift uint
}

// Poster is a posted map that takes tables.
type Poster interface {
	// Relate requires a table of 0 and 1 to be 0 for every item.
	Relate(t *Table)
	Total(spec Spec) *Total
	Require(r *relation.Relation)
	Price(spec pairs.Spec) *pairs.Total
	// Ranks is for a map with edges. It returns the variables that say which of some parallel edges is the image
	// of each. If they are hidden, solutions that differ only in them count as one.
	Ranks(hidden bool) []cp.Var
}
