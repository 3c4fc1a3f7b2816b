package propagators

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/store/partition"
)

// Label enforces label-consistency (Sorlin and Solnon, "A global constraint for graph
// isomorphism problems"): matched vertices have equally many vertices of each class at each
// distance, up to the bound, or at all distances if that is 0. It makes one pass at the root
// and one after each assignment. A pass costs O(nm/64) to O(nm).
func Label(source, target *graph.Graph, vars []cp.Var, distanceBound int) cp.Propagator {
	return onCells(source, target, vars, false, func(m *cp.Model, cells *partition.Cells) {
		m.AddPropagator(&label{cells: cells, bound: distanceBound})
	})
}

type label struct {
	partition.Implied
	cells    *partition.Cells
	bound    int
	self     cp.Handle
	passedAt int // the partitions' mark + 1 after the last pass
}

func (l *label) Attach(_ *cp.Model, self cp.Handle) {
	l.self = self
	l.cells.Observe(self)
}

func (*label) Cost() cp.Cost { return cp.Expensive }

func (l *label) Propagate(m *cp.Model) cp.Status {
	source, _ := l.cells.Partitions()
	if l.passedAt == source.Mark()+1 {
		return cp.Fixpoint
	}
	status := l.cells.SplitByDistances(l.bound)
	if status == cp.Pruned {
		return postpone(m, l.self)
	}
	m.SetInt(&l.passedAt, source.Mark()+1)
	return status
}
