package assignment

import (
	"math"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// Dense is the Hungarian method on a matrix of short costs. It serves searches, which solve
// many small problems that differ little, and need to know only whether the cost passes a limit.
type Dense struct {
	// Costs holds the rows one after another.
	Costs []int
	// No cost is below the duals of its row and its column together, and those in use are equal to that.
	RowDuals, ColumnDuals []int
	// ColumnOf is the solution. A negative column is none.
	ColumnOf []int32
	// Steps counts the entries read.
	Steps int

	fill   func(i int, row []int)
	filled []bool
	rowOf  []int32
	// The state of one search for a path.
	paths, lastLegs []int
	visited         []visit
}

// visit is a row that a path has reached through a column, at a distance.
type visit struct {
	row, column int32
	distance    int
}

// A path to a column is one number, so that the inner loop needs min and no branch: its length, whether the
// column is taken, and the column.
const (
	lengthShift = 16
	takenBit    = 1 << (lengthShift - 1)
	unreached   = 1 << 61
)

const (
	// MaxDense is the most rows that Dense takes.
	MaxDense = takenBit - 1
	// Forbidden is the cost of a pair that no solution may use. Limits, and the sum of the sizes of the
	// other costs of a solution, must be below a quarter of it.
	Forbidden = 1 << 43
)

// Solve returns the least cost, or a lower bound above the limit. It starts from ColumnDuals and ColumnOf,
// which may hold anything, and best what they held for a similar problem.
func (d *Dense) Solve(limit int) (cost int) {
	n := len(d.ColumnOf)
	d.reset(n, nil)
	for i := range n {
		d.keepIfTight(i)
		cost += d.RowDuals[i] + d.ColumnDuals[i]
	}
	d.Steps += n * n
	return d.complete(cost, limit)
}

// SolveLazily is Solve for n rows of costs that are not negative, which fill writes when they are needed. The
// first rows, as many as diagonal, cost nothing in the columns of their own numbers.
func (d *Dense) SolveLazily(n, diagonal, limit int, fill func(i int, row []int)) (cost int) {
	d.Costs = memory.Resized(d.Costs, n*n)
	d.ColumnDuals = memory.Filled(d.ColumnDuals, n, 0)
	d.ColumnOf = memory.Filled(d.ColumnOf, n, none)
	d.reset(n, fill)
	for i := range int32(diagonal) {
		d.ColumnOf[i], d.rowOf[i] = i, i
	}
	// Reducing the columns reads every row, which pays only if few would have stayed unread.
	const fewUnread = 4
	if fewUnread*diagonal <= n {
		cost = d.reduceColumns(diagonal)
	}
	for i := diagonal; i < n && cost <= limit; i++ {
		d.takeCheapest(i)
		cost += d.RowDuals[i]
	}
	d.Steps += n * (n - diagonal)
	return d.complete(cost, limit)
}

// SolveRectangle is Solve from scratch, for Costs with so many rows and at least as many columns. The duals of the
// columns are not positive and some is 0, unless all columns must be used.
func (d *Dense) SolveRectangle(rows, limit int, usesAllIfSquare bool) (cost int) {
	columns := len(d.Costs) / rows
	d.ColumnDuals = memory.Filled(d.ColumnDuals, columns, 0)
	d.ColumnOf = memory.Filled(d.ColumnOf, rows, none)
	d.reset(columns, nil)
	d.RowDuals = d.RowDuals[:rows]
	if rows == columns && usesAllIfSquare {
		cost = d.reduceColumns(0)
	}
	for i := 0; i < rows && cost <= limit; i++ {
		d.takeCheapest(i)
		cost += d.RowDuals[i]
	}
	d.Steps += 2 * len(d.Costs)
	return d.complete(cost, limit)
}

// Row returns the costs of a row.
func (d *Dense) Row(i int) []int {
	n := len(d.ColumnDuals)
	row := d.Costs[i*n:][:n]
	if d.fill != nil && !d.filled[i] {
		d.filled[i] = true
		d.fill(i, row)
	}
	return row
}

func (d *Dense) reset(n int, fill func(int, []int)) {
	d.fill = fill
	d.filled = memory.Filled(d.filled, n, false)
	d.RowDuals = memory.Filled(d.RowDuals, n, 0)
	d.rowOf = memory.Filled(d.rowOf, n, none)
	d.paths = memory.Resized(d.paths, n)
	d.lastLegs = memory.Resized(d.lastLegs, n)
}

func (d *Dense) keepIfTight(i int) {
	row, least := d.Row(i), math.MaxInt
	duals := d.ColumnDuals[:len(row)]
	for j, cost := range row {
		least = min(least, cost-duals[j])
	}
	d.RowDuals[i] = least
	if j := d.ColumnOf[i]; j >= 0 && d.rowOf[j] < 0 && row[j]-duals[j] == least {
		d.rowOf[j] = int32(i)
	} else {
		d.ColumnOf[i] = none
	}
}

// reduceColumns raises the duals of the columns from first on to their least costs, and returns their sum.
func (d *Dense) reduceColumns(first int) (sum int) {
	duals := d.ColumnDuals
	for j := first; j < len(duals); j++ {
		duals[j] = Forbidden
	}
	for i := range duals {
		for j, cost := range d.Row(i)[:len(duals)] {
			duals[j] = min(duals[j], cost)
		}
	}
	for _, dual := range duals {
		sum += dual
	}
	return sum
}

// takeCheapest gives a row its least reduced cost as its dual, and that column if it is free.
func (d *Dense) takeCheapest(i int) {
	row, path := d.Row(i), unreached
	duals, rowOf := d.ColumnDuals[:len(row)], d.rowOf[:len(row)]
	for j, cost := range row {
		// A free column's row is -1, which has all bits.
		path = min(path, (cost-duals[j])<<lengthShift|int(^rowOf[j]&takenBit)|j)
	}
	d.RowDuals[i] = path >> lengthShift
	if j := path & MaxDense; rowOf[j] == none {
		rowOf[j], d.ColumnOf[i] = int32(i), int32(j)
	}
}

func (d *Dense) complete(cost, limit int) int {
	for i := 0; i < len(d.ColumnOf) && cost <= limit; i++ {
		if d.ColumnOf[i] < 0 {
			cost += d.augment(int32(i), limit-cost)
		}
	}
	return cost
}

// augment returns the length of a shortest path from a free row, and takes it unless that passes the limit.
func (d *Dense) augment(root int32, limit int) (length int) {
	paths := d.paths
	lastLegs := d.lastLegs[:len(paths)]
	for j := range paths {
		paths[j] = unreached
		lastLegs[j] = -d.ColumnDuals[j]<<lengthShift | int(^d.rowOf[j]&takenBit) | j
	}
	d.visited = d.visited[:0]
	at := visit{row: root, column: none}
	for at.row != none {
		d.visited = append(d.visited, at)
		base, least := at.distance-d.RowDuals[at.row], unreached
		for j, cost := range d.Row(int(at.row))[:len(paths)] {
			path := min(paths[j], (base+cost)<<lengthShift+lastLegs[j])
			paths[j] = path
			least = min(least, path)
		}
		d.Steps += len(paths)
		j := least & MaxDense
		at = visit{d.rowOf[j], int32(j), least >> lengthShift}
		if at.distance > limit {
			return at.distance
		}
		paths[j], lastLegs[j] = unreached, unreached
	}
	d.flipPath(at)
	for _, v := range d.visited {
		d.RowDuals[v.row] += at.distance - v.distance
		if v.column != none {
			d.ColumnDuals[v.column] -= at.distance - v.distance
		}
	}
	return at.distance
}

// flipPath goes back from a free column. It finds each step anew, which is cheaper than noting all steps on the
// way. Of the rows that fit it takes the lowest.
func (d *Dense) flipPath(at visit) {
	for earlier := d.visited; len(earlier) > 0; {
		best := none
		for k, from := range earlier {
			reduced := d.Costs[int(from.row)*len(d.paths)+int(at.column)] - d.RowDuals[from.row] - d.ColumnDuals[at.column]
			if from.distance+reduced == at.distance && (best == none || from.row < earlier[best].row) {
				best = k
			}
		}
		row := earlier[best].row
		d.rowOf[at.column], d.ColumnOf[row] = row, at.column
		at, earlier = earlier[best], earlier[:best]
	}
}
