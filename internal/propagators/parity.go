package propagators

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/parity"
	"github.com/isoprop/isoprop/internal/refine"
)

// Parity keeps the joins between small cells consistent by Gaussian elimination;
// see package parity. Cells of CFI-like graphs become small only with distance
// labels, so its first run adds those if they are affordable.
type Parity struct {
	implied
	cells *Cells
	self  cp.Handle
	label *Label
	// timer is nil if the filter runs at every node.
	timer *escalation
	// labelled is 1 once distances have been added.
	labelled int
	// triedLabels outlives backtracking: distances are too dear to repeat at inner nodes.
	triedLabels bool
}

// maxLabelWork is the most that distances may cost, a few hundred milliseconds,
// unless the search has already cost more.
const maxLabelWork = 20_000_000

// NewParity makes a filter that runs always, or only when refinement keeps failing.
func NewParity(cells *Cells, label *Label, always bool) *Parity {
	p := &Parity{cells: cells, label: label}
	if !always {
		p.timer = newEscalation(cells, false)
	}
	return p
}

// Attach implements cp.Propagator.
func (p *Parity) Attach(_ *cp.Model, self cp.Handle) {
	p.self = self
	p.cells.Observe(self)
}

// Cost puts it before Orbits.
func (*Parity) Cost() cp.Cost { return cp.Quadratic }

// Wait has the filter stand back until refinement has failed again.
func (p *Parity) Wait() { p.timer.ran(0, true) }

// Propagate implements cp.Propagator.
func (p *Parity) Propagate(m *cp.Model) cp.Status {
	c := p.cells
	if c.source.Discrete() || p.timer != nil && !p.timer.ready() {
		return cp.Fixpoint
	}
	start := c.Work()
	affordable := (!p.triedLabels || m.Level() == 0) && refine.DistanceCost(c.source.Graph()) <= max(maxLabelWork, c.Effort())
	if p.labelled == 0 && (p.timer == nil || affordable) {
		p.triedLabels = true
		switch p.label.Pass(m) {
		case cp.Failed:
			return cp.Failed
		case cp.Pruned:
			return postpone(m, p.self)
		default:
			m.SetInt(&p.labelled, 1)
		}
	}
	filter := parity.Filter{Source: c.source, Target: c.target, Allowed: func(u, v int32) bool { return c.Contains(int(u), int(v)) && c.related(u, v) }}
	ok := filter.Run(m.Context()) && c.SplitAll(filter.Keys())
	if c.source.Charge(int(filter.Work)); p.timer != nil {
		p.timer.ran(c.Work()-start, true)
	}
	return unless(ok, cp.Pruned)
}
