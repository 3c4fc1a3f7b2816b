package partition

import (
	"errors"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/ir/automorph"
)

// Orbits is the strongest filter for gip. It has the individualization-refinement
// engine decide whether the current cells admit an isomorphism, fails if not, and
// otherwise splits them into orbits, so that every pair left in a cell extends to
// one. That can cost as much as the whole problem, so it runs only when
// refinement has been failing for longer than its last run took.
type Orbits struct {
	Implied
	cells   *Cells
	self    cp.Handle
	options automorph.Options

	timer *Escalation
	// Nodes and Failures are those of the engine.
	Nodes, Failures int64
}

// NewOrbits makes the filter. The cells must refine.
func NewOrbits(cells *Cells, options automorph.Options) *Orbits {
	return &Orbits{cells: cells, options: options, timer: newEscalation(cells, options.Thresholds)}
}

// Attach implements cp.Propagator.
func (o *Orbits) Attach(_ *cp.Model, self cp.Handle) {
	o.self = self
	o.cells.Observe(self)
}

// Cost implements the optional method of cp.Propagator.
func (*Orbits) Cost() cp.Cost { return cp.Expensive }

// Due reports whether the next propagation would run the filter.
func (o *Orbits) Due() bool { return o.timer.due() }

// NearlyDue reports whether the filter should run if the search is at its root anyway.
func (o *Orbits) NearlyDue() bool {
	const share = 8
	return o.timer.due() || share*o.timer.wasted() > o.timer.patience
}

// Force makes the filter run in the next propagation.
func (o *Orbits) Force() {
	o.timer.forced = true
	o.cells.m.Schedule(o.self)
}

// Propagate implements cp.Propagator.
func (o *Orbits) Propagate(m *cp.Model) cp.Status {
	c := o.cells
	if !o.timer.Ready() || c.source.Discrete() {
		return cp.Fixpoint
	}
	solver := automorph.NewSolver(m.Context(), o.options)
	witness, generators, err := solver.Isomorphism(c.source, c.target)
	o.Nodes += solver.Nodes
	o.Failures += solver.Failures
	m.Charge(int(solver.Work))
	if errors.Is(err, automorph.ErrFaultyGenerator) {
		m.Abort(err)
	}
	if err != nil {
		m.Schedule(o.self)
		return cp.Pruned
	}
	// After a failure the filter stays due, so it tests the parent node next.
	o.timer.Ran(solver.Work, false)
	if witness == nil {
		return cp.Failed
	}
	orbits := automorph.NewOrbits(len(witness), generators)
	sourceKeys, targetKeys := make([]int32, len(witness)), make([]int32, len(witness))
	for u, v := range witness {
		sourceKeys[u] = orbits.Root(int32(u))
		targetKeys[v] = sourceKeys[u]
	}
	c.preferred = witness
	ok := c.SplitAll(sourceKeys, targetKeys)
	o.timer.Ran(solver.Work, true)
	if !ok {
		return cp.Failed
	}
	return cp.Fixpoint
}
