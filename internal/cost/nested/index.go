package nested

import (
	"cmp"
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// index is a k-d tree over the columns of an assignment. Box 1 holds all points, and box i is
// halved into boxes 2i and 2i + 1.
type index struct {
	dimensions, perLeaf int
	points              []point
	coordinates         []table.Interval
	boxes               []table.Interval
	// offeredIn holds the last query that met each column.
	offeredIn []int32
	query     int32
}

type point struct {
	column int32
	at     int // in coordinates
}

const pointsPerLeaf = 6

func (x *index) reset(dimensions, columns int) {
	x.dimensions, x.query = dimensions, 0
	x.points, x.coordinates = x.points[:0], x.coordinates[:0]
	x.offeredIn = memory.Filled(x.offeredIn, columns, 0)
}

// add enters a column with the least box that holds some vertices.
func (x *index) add(column int32, costs *table.Costs, vertices ...int32) {
	at := len(x.coordinates)
	x.points = append(x.points, point{column, at})
	x.coordinates = costs.AppendPoint(x.coordinates, vertices[0])
	for _, v := range vertices[1:] {
		x.coordinates = costs.AppendPoint(x.coordinates, v)
		widen(x.coordinates[at:][:x.dimensions], x.coordinates[at+x.dimensions:])
		x.coordinates = x.coordinates[:at+x.dimensions]
	}
}

func widen(box, by []table.Interval) {
	for d := range box {
		box[d].Low, box[d].High = min(box[d].Low, by[d].Low), max(box[d].High, by[d].High)
	}
}

// overlaps is about the number of entries that hold a random point. It is not a number if a coordinate is missing.
func (x *index) overlaps() (total float64) {
	for _, p := range x.points {
		share := 1.0
		for d, whole := range x.box(1) {
			if own := x.coordinates[p.at+d]; whole.High > whole.Low {
				share *= (own.High - own.Low) / (whole.High - whole.Low)
			}
		}
		total += share
	}
	return total
}

func (x *index) box(i int) []table.Interval { return x.boxes[i*x.dimensions:][:x.dimensions] }

func (x *index) build(perLeaf int) {
	const boxesPerLeaf = 4
	x.perLeaf = perLeaf
	empty := table.Interval{Low: math.Inf(1), High: math.Inf(-1)}
	x.boxes = memory.Filled(x.boxes, boxesPerLeaf*(len(x.points)/perLeaf+1)*x.dimensions, empty)
	x.halve(1, x.points)
}

func (x *index) halve(i int, points []point) {
	box := x.box(i)
	for _, p := range points {
		widen(box, x.coordinates[p.at:])
	}
	if len(points) <= x.perLeaf {
		return
	}
	d := x.widest(box)
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(x.coordinates[a.at+d].Low, x.coordinates[b.at+d].Low) })
	x.halve(2*i, points[:len(points)/2])
	x.halve(2*i+1, points[len(points)/2:])
}

// widest measures each side against the whole, since coordinates have no common unit.
func (x *index) widest(box []table.Interval) (best int) {
	most := 0.0
	for d, whole := range x.box(1) {
		share := (box[d].High - box[d].Low) / (whole.High - whole.Low)
		if math.IsInf(box[d].High-box[d].Low, 1) {
			return d // this sets apart the images that lack a value
		}
		if share > most {
			best, most = d, share
		}
	}
	return best
}
