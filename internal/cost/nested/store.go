package nested

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/store/partition"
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
func (s *Store) AppendFixed(dst []table.Pair) []table.Pair {
	const share = 4
	source, target := s.cells.Partitions()
	changed := s.changes.Next(s.cells)
	if share*len(changed) > len(source.Order()) {
		return s.appendAllFixed(dst)
	}
	for _, cell := range changed {
		if source.Size(cell) == 1 {
			dst = append(dst, table.Pair{Vertex: source.Order()[cell], Image: target.Order()[cell]})
		}
	}
	return dst
}

// appendAllFixed goes in the order of the vertices, in which tables are quicker to read.
func (s *Store) appendAllFixed(dst []table.Pair) []table.Pair {
	source, _ := s.cells.Partitions()
	dst = slices.Grow(dst, len(source.Order()))
	for u := range int32(len(source.Order())) {
		if source.Alone(u) {
			dst = append(dst, table.Pair{Vertex: u, Image: s.cells.ImageOf(u)})
		}
	}
	return dst
}

// Bounder implements table.Store.
func (s *Store) Bounder(side *table.Side) table.Bounder { return newBounder(s, side) }

// Filter implements table.Store.
func (s *Store) Filter(rules *table.Side) table.Bounder { return newBounder(s, rules) }
