package propagators

// escalation times a costly filter: it is due once refinement has been failing for
// twice as long as the filter's last run took.
type escalation struct {
	cells           *Cells
	since, patience int64 // in units of Cells.Work
	forced          bool
	impatient       bool
}

func newEscalation(cells *Cells, impatient bool) *escalation {
	const passes, least = 2, 20_000
	return &escalation{cells: cells, since: cells.Work(), patience: least + passes*int64(cells.source.Graph().Volume()), impatient: impatient}
}

func (e *escalation) wasted() int64 { return e.cells.failedAt - max(e.since, e.cells.acceptedAt) }

func (e *escalation) due() bool { return e.wasted() > e.patience || e.wasted() > 0 && e.impatient }

func (e *escalation) ready() bool { return e.forced || e.due() }

// ran notes a run. Unless the timer is reset, the filter stays due.
func (e *escalation) ran(work int64, reset bool) {
	if e.forced = false; reset {
		e.since, e.patience = e.cells.Work(), max(e.patience, 2*work)
	}
}
