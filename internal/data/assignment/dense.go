package assignment

import (
	"math"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// Dense is the Hungarian method for a series of small square problems that differ little. It starts
// from the duals and the solution of an earlier one, which Solver cannot.
type Dense struct {
	// Costs holds the rows one after another.
	Costs []int
	// ColumnDuals and ColumnOf may start with anything. A negative column is none.
	RowDuals, ColumnDuals []int
	ColumnOf              []int32
	// Steps counts the entries read.
	Steps int

	rowOf, via, columns []int32
	distance            []int
}

// Solve returns the least cost, or a lower bound above the limit.
func (d *Dense) Solve(limit int) (cost int) {
	n := len(d.ColumnOf)
	d.RowDuals, d.rowOf = memory.Resized(d.RowDuals, n), memory.Filled(d.rowOf, n, -1)
	d.via, d.columns, d.distance = memory.Resized(d.via, n), memory.Resized(d.columns, n), memory.Resized(d.distance, n)
	for i := range n {
		d.startRow(i)
		cost += d.RowDuals[i] + d.ColumnDuals[i]
	}
	d.Steps += n * n
	for i := 0; i < n && cost <= limit; i++ {
		if d.ColumnOf[i] < 0 {
			cost += d.augment(int32(i), limit-cost)
		}
	}
	return cost
}

// Row returns the costs of a row.
func (d *Dense) Row(i int) []int { return d.Costs[i*len(d.ColumnOf):][:len(d.ColumnOf)] }

func (d *Dense) startRow(i int) {
	row, least := d.Row(i), math.MaxInt
	duals := d.ColumnDuals[:len(row)]
	for j, cost := range row {
		least = min(least, cost-duals[j])
	}
	d.RowDuals[i] = least
	if j := d.ColumnOf[i]; j >= 0 && d.rowOf[j] < 0 && row[j]-duals[j] == least {
		d.rowOf[j] = int32(i)
	} else {
		d.ColumnOf[i] = -1
	}
}

// augment returns the length of a shortest path from a free row, and takes it unless that passes the limit.
func (d *Dense) augment(root int32, limit int) (length int) {
	for j := range d.columns {
		d.columns[j], d.distance[j] = int32(j), math.MaxInt
	}
	open, i := len(d.columns), root
	for i >= 0 {
		at := d.relax(i, length, d.columns[:open])
		j := d.columns[at]
		length = d.distance[j]
		if length > limit {
			return length
		}
		open--
		d.columns[at], d.columns[open] = d.columns[open], j
		i = d.rowOf[j]
	}
	d.RowDuals[root] += length
	for _, j := range d.columns[open+1:] {
		d.ColumnDuals[j] -= length - d.distance[j]
		d.RowDuals[d.rowOf[j]] += length - d.distance[j]
	}
	for j := d.columns[open]; j >= 0; {
		i = d.via[j]
		d.rowOf[j] = i
		j, d.ColumnOf[i] = d.ColumnOf[i], j
	}
	return length
}

// relax returns the place of the nearest column, a free one if there is a tie.
func (d *Dense) relax(i int32, reached int, columns []int32) (nearest int) {
	row, base, least := d.Row(int(i)), reached-d.RowDuals[i], math.MaxInt
	d.Steps += 2 * len(columns)
	for at, j := range columns {
		distance := d.distance[j]
		if through := base + row[j] - d.ColumnDuals[j]; through < distance {
			distance = through
			d.distance[j], d.via[j] = through, i
		}
		if distance < least || distance == least && d.rowOf[j] < 0 {
			nearest, least = at, distance
		}
	}
	return nearest
}
