package propagators

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/refine"
)

// Label enforces label-consistency (Sorlin and Solnon, "A global constraint for
// graph isomorphism problems"): matched vertices have equally many vertices of
// each cell at each distance. It makes one pass at the root and one after each
// assignment. A pass costs O(nm/64) to O(nm).
type Label struct {
	implied
	cells          *Cells
	self           cp.Handle
	source, target refine.Distances
	passedAt       int // the partitions' mark + 1 after the last pass
}

// NewLabel looks as far as the distance bound, or everywhere if it is 0.
func NewLabel(cells *Cells, bound int) *Label {
	return &Label{cells: cells, source: refine.Distances{Bound: bound}, target: refine.Distances{Bound: bound}}
}

// Attach implements cp.Propagator.
func (l *Label) Attach(_ *cp.Model, self cp.Handle) {
	l.self = self
	l.cells.Observe(self)
}

// Cost implements the optional method of cp.Propagator.
func (*Label) Cost() cp.Cost { return cp.Expensive }

// Propagate implements cp.Propagator.
func (l *Label) Propagate(m *cp.Model) cp.Status {
	if l.passedAt == l.cells.source.Mark()+1 {
		return cp.Fixpoint
	}
	status := l.Pass(m)
	if status == cp.Pruned {
		return postpone(m, l.self)
	}
	m.SetInt(&l.passedAt, l.cells.source.Mark()+1)
	return status
}

// Pass splits the cells by distance labels once. It returns Pruned if the
// context ended first.
func (l *Label) Pass(m *cp.Model) cp.Status {
	c := l.cells
	if c.source.Discrete() {
		return cp.Fixpoint
	}
	sourceKeys, targetKeys := l.source.Keys(m.Context(), c.source), l.target.Keys(m.Context(), c.target)
	if sourceKeys == nil || targetKeys == nil {
		return cp.Pruned
	}
	return unless(c.SplitAll(sourceKeys, targetKeys), cp.Fixpoint)
}
