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
	dimensions  int
	points      []point
	coordinates []table.Interval
	boxes       []table.Interval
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

func (x *index) add(column, vertex int32, costs *table.Costs) {
	x.points = append(x.points, point{column, len(x.coordinates)})
	x.coordinates = costs.AppendPoint(x.coordinates, vertex)
}

func (x *index) box(i int) []table.Interval { return x.boxes[i*x.dimensions:][:x.dimensions] }

func (x *index) build() {
	const boxesPerLeaf = 4
	empty := table.Interval{Low: math.Inf(1), High: math.Inf(-1)}
	x.boxes = memory.Filled(x.boxes, boxesPerLeaf*(len(x.points)/pointsPerLeaf+1)*x.dimensions, empty)
	x.halve(1, x.points)
}

func (x *index) halve(i int, points []point) {
	box := x.box(i)
	for _, p := range points {
		for d := range box {
			box[d].Low = min(box[d].Low, x.coordinates[p.at+d].Low)
			box[d].High = max(box[d].High, x.coordinates[p.at+d].High)
		}
	}
	if len(points) <= pointsPerLeaf {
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
