package gip

import (
	"math"
	"strconv"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// classesOf numbers equal values alike.
func classesOf[T comparable](values []T) func(int) int32 {
	first := map[T]int32{}
	classes := make([]int32, len(values))
	for i, value := range values {
		if _, known := first[value]; !known {
			first[value] = int32(i)
		}
		classes[i] = first[value]
	}
	return func(i int) int32 { return classes[i] }
}

func floatsOf(numbers []decimal.Number) []float64 {
	floats := make([]float64, len(numbers))
	for i, number := range numbers {
		floats[i], _ = strconv.ParseFloat(string(number), 64) // out of range gives an infinity
	}
	return floats
}

// toleranceBoxes is the table.Boxes of a tolerance.
type toleranceBoxes struct {
	here, there []float64
	tolerance   float64
}

func (toleranceBoxes) Dimensions() int { return 1 }

func (b toleranceBoxes) AppendPoint(dst []table.Interval, image int) []table.Interval {
	return append(dst, table.Interval{Low: b.there[image], High: b.there[image]})
}

func (b toleranceBoxes) Range(item int, box []table.Interval) table.Interval {
	const slip = 0x1p-48
	x := b.here[item]
	reach := b.tolerance + slip*(math.Abs(x)+math.Abs(b.tolerance)) + math.SmallestNonzeroFloat64
	if box[0].Low > x+reach || box[0].High < x-reach {
		return table.Interval{Low: 1, High: 1}
	}
	return table.Interval{High: 1}
}
