package partition

import "github.com/isoprop/isoprop/internal/solver/tuning"

// Escalation times a costly filter: it is due once refinement has been failing for
// twice as long as the filter's last run took.
type Escalation struct {
	cells           *Cells
	since, patience int64 // in units of Cells.Work
	forced          bool
	thresholds      *tuning.Thresholds
}

func newEscalation(cells *Cells, thresholds *tuning.Thresholds) *Escalation {
	const passes, least = 2, 20_000
	return &Escalation{cells: cells, since: cells.Work(), patience: least + passes*int64(cells.source.Graph().Volume()), thresholds: thresholds}
}

// DelayParity makes the next parity filter on this store wait for the timer that it returns.
func (c *Cells) DelayParity() *Escalation {
	c.parityTimer = newEscalation(c, nil)
	return c.parityTimer
}

// TakeParityTimer returns that timer once, and else nil.
func (c *Cells) TakeParityTimer() *Escalation {
	timer := c.parityTimer
	c.parityTimer = nil
	return timer
}

func (e *Escalation) wasted() int64 { return e.cells.failedAt - max(e.since, e.cells.acceptedAt) }

func (e *Escalation) due() bool { return e.wasted() > e.thresholds.Wait(e.patience) }

// Ready reports whether the filter should run.
func (e *Escalation) Ready() bool { return e.forced || e.due() }

// Ran notes a run. Unless the timer is reset, the filter stays due.
func (e *Escalation) Ran(work int64, reset bool) {
	e.forced = false
	if reset {
		e.since = e.cells.Work()
		e.patience = max(e.patience, 2*work)
	}
}
