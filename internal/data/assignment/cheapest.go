package assignment

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// Selection keeps the cheapest entries of those offered, for Rows.Cheapest.
type Selection struct {
	// Entries is a heap with the dearest on top, once there are Count of them.
	Entries []Entry
	Count   int
}

// Floor returns the cost below which an entry would be kept.
func (s *Selection) Floor() wide.Int {
	if len(s.Entries) < s.Count {
		return wide.Infinite()
	}
	return s.Entries[0].Cost
}

// Offer keeps an entry if it is finite and among the cheapest.
func (s *Selection) Offer(column int32, cost wide.Int) {
	switch {
	case cost.IsInfinite():
	case len(s.Entries) < s.Count:
		s.Entries = append(s.Entries, Entry{cost, column})
		for at := s.Count/2 - 1; at >= 0 && len(s.Entries) == s.Count; at-- {
			s.sink(at)
		}
	case cost.Less(s.Entries[0].Cost):
		s.Entries[0] = Entry{cost, column}
		s.sink(0)
	}
}

func (s *Selection) sink(at int) {
	heap := s.Entries
	for child := 2*at + 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child].Cost.Less(heap[child+1].Cost) {
			child++
		}
		if !heap[at].Cost.Less(heap[child].Cost) {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
		at = child
	}
}

// SolveAll is Solve for single rows and columns whose costs are cheap to compute. An
// infinite cost forbids the pair.
func (s *Solver) SolveAll(rows, columns int, cost func(row, column int) wide.Int) wide.Int {
	ones := slices.Repeat([]int32{1}, max(rows, columns))
	return s.Solve(ones[:rows], ones[:columns], matrix{columns, cost})
}

type matrix struct {
	columns int
	cost    func(row, column int) wide.Int
}

func (matrix) Spend(int) bool { return true }

func (m matrix) Cheapest(row int32, _ int, dst []Entry) ([]Entry, wide.Int) {
	all := Selection{Entries: dst, Count: m.columns + 1}
	for j := range m.columns {
		all.Offer(int32(j), m.cost(int(row), j))
	}
	return all.Entries, all.Floor()
}
