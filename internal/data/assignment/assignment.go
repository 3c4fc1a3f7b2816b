// Package assignment solves the linear assignment problem by shortest augmenting
// paths (the Hungarian method), one row at a time, so that a caller can keep most
// of an earlier solution.
package assignment

import (
	"math"

	"github.com/isoprop/isoprop/internal/data/memory"
)

const (
	// Forbidden is the cost of a pair that may not be used.
	Forbidden = math.MaxInt
	// Free marks a row or column without a partner.
	Free = -1
)

// Solver holds a partial assignment with its duals: no allowed pair costs less
// than the duals of its row and column together, and assigned pairs cost just that.
type Solver struct {
	RowDual, ColumnDual []int
	ColumnOf, RowOf     []int

	distance, via []int
	columns       []int
}

// Reset starts an empty assignment. There must be no more rows than columns.
func (s *Solver) Reset(rows, columns int) {
	s.RowDual, s.ColumnDual = memory.Filled(s.RowDual, rows, 0), memory.Filled(s.ColumnDual, columns, 0)
	s.ColumnOf, s.RowOf = memory.Filled(s.ColumnOf, rows, Free), memory.Filled(s.RowOf, columns, Free)
}

// Augment assigns a free row, whose dual may be anything. It returns false if no
// assignment covers it as well.
func (s *Solver) Augment(root int, costs func(row int) []int) bool {
	n := len(s.RowOf)
	s.distance, s.via, s.columns = memory.Filled(s.distance, n, Forbidden), memory.Filled(s.via, n, root), memory.Filled(s.columns, n, 0)
	for j := range s.columns {
		s.columns[j] = j
	}
	s.RowDual[root] = 0
	// columns[:settled] have their final distance.
	for row, reached, settled := root, 0, 0; settled < n; settled++ {
		nearest := settled + s.relax(costs(row), row, reached-s.RowDual[row], s.columns[settled:])
		column := s.columns[nearest]
		if reached = s.distance[column]; reached == Forbidden {
			break
		}
		s.columns[settled], s.columns[nearest] = column, s.columns[settled]
		if row = s.RowOf[column]; row == Free {
			s.finish(root, column, s.columns[:settled])
			return true
		}
	}
	return false
}

// relax returns the index of the nearest column, a free one if there is a tie.
func (s *Solver) relax(costs []int, row, base int, columns []int) (nearest int) {
	least := Forbidden
	for at, j := range columns {
		if cost := costs[j]; cost != Forbidden && base+cost-s.ColumnDual[j] < s.distance[j] {
			s.distance[j], s.via[j] = base+cost-s.ColumnDual[j], row
		}
		if s.distance[j] < least || s.distance[j] == least && s.RowOf[j] == Free {
			least, nearest = s.distance[j], at
		}
	}
	return nearest
}

func (s *Solver) finish(root, column int, passed []int) {
	length := s.distance[column]
	s.RowDual[root] = length
	for _, j := range passed {
		s.RowDual[s.RowOf[j]] += length - s.distance[j]
		s.ColumnDual[j] -= length - s.distance[j]
	}
	for column != Free {
		row := s.via[column]
		s.RowOf[column] = row
		column, s.ColumnOf[row] = s.ColumnOf[row], column
	}
}

// Solve returns the least cost of assigning every row, or false if none can.
func (s *Solver) Solve(rows, columns int, costs func(row int) []int) (total int, ok bool) {
	if rows > columns {
		return 0, false
	}
	s.Reset(rows, columns)
	for row := range rows {
		if !s.Augment(row, costs) {
			return 0, false
		}
	}
	for row, column := range s.ColumnOf {
		total += s.RowDual[row] + s.ColumnDual[column]
	}
	return total, true
}
