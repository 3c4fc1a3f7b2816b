package propagators

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/parity"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/store/partition"
)

// Parity is ILL with distance labels at the root, and at every node Gaussian elimination on
// the joins between small classes. That decides CFI-like graphs, which defeat search.
func Parity(source, target *graph.Graph, vars []cp.Var, distanceBound int) cp.Propagator {
	return onCells(source, target, vars, true, func(m *cp.Model, cells *partition.Cells) {
		m.AddPropagator(&parityFilter{cells: cells, bound: distanceBound, timer: cells.TakeParityTimer()})
	})
}

type parityFilter struct {
	partition.Implied
	cells *partition.Cells
	bound int
	self  cp.Handle
	// timer is nil if the filter runs at every node.
	timer *partition.Escalation
	// labelled is 1 once distances have been added.
	labelled int
	// triedLabels outlives backtracking: distances are too dear to repeat at inner nodes.
	triedLabels bool
}

// maxLabelWork is the most that distances may cost, a few hundred milliseconds,
// unless the search has already cost more.
const maxLabelWork = 20_000_000

func (p *parityFilter) Attach(_ *cp.Model, self cp.Handle) {
	p.self = self
	p.cells.Observe(self)
}

// Cost puts it before the orbit filter.
func (*parityFilter) Cost() cp.Cost { return cp.Quadratic }

func (p *parityFilter) Propagate(m *cp.Model) cp.Status {
	c := p.cells
	source, target := c.Partitions()
	if source.Discrete() || p.timer != nil && !p.timer.Ready() {
		return cp.Fixpoint
	}
	start := c.Work()
	affordable := (!p.triedLabels || m.Level() == 0) && refine.DistanceCost(source.Graph()) <= max(maxLabelWork, c.Effort())
	if p.labelled == 0 && (p.timer == nil || affordable) {
		p.triedLabels = true
		switch c.SplitByDistances(p.bound) {
		case cp.Failed:
			return cp.Failed
		case cp.Pruned:
			return postpone(m, p.self)
		default:
			m.SetInt(&p.labelled, 1)
		}
	}
	filter := parity.Filter{Source: source, Target: target, Allowed: c.Allows}
	ok := filter.Run(m.Context()) && c.SplitAll(filter.Keys())
	source.Charge(int(filter.Work))
	if p.timer != nil {
		p.timer.Ran(c.Work()-start, true)
	}
	return unless(ok, cp.Pruned)
}
