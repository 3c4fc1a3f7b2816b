package nested

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/store/partition"
	"github.com/isoprop/isoprop/internal/store/table"
)

// Store is the table.Store of cells that refine.
type Store struct {
	cells   *partition.Cells
	changes partition.Changes
}

// NewStore wraps the cells.
func NewStore(cells *partition.Cells) *Store { return &Store{cells: cells} }

// Observe implements table.Store.
func (s *Store) Observe(_ *table.Map, h cp.Handle) { s.cells.Observe(h) }

// Changed implements table.Store. Nothing is watched.
func (*Store) Changed(int32) {}

// AppendFixed implements table.Store.
func (s *Store) AppendFixed(dst []int32) []int32 {
	source, _ := s.cells.Partitions()
	for _, cell := range s.changes.Next(s.cells) {
		if source.Size(cell) == 1 {
			dst = append(dst, source.Order()[cell])
		}
	}
	return dst
}

// Bounder implements table.Store.
func (s *Store) Bounder(side *table.Side) table.Bounder { return newBounder(s, side) }

// Filter implements table.Store.
func (s *Store) Filter(rules *table.Side) table.Bounder { return newBounder(s, rules) }
