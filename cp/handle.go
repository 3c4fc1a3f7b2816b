package cp

import (
	"fmt"
	"math"
	"slices"
)

// locate returns the domain of x, or else its block and its place there. A handle that
// the model did not give out aborts it, and stands for the constant 0.
func (m *Model) locate(x Var) (d *domain, b *block, i int) {
	if index := uint32(x) - handleBase; index < uint32(len(m.own)) {
		return &m.own[index], nil, 0
	}
	if index := uint32(^x) - handleBase; index < uint32(m.backed) {
		at := len(m.blocks) - 1
		for m.blocks[at].first > int(index) {
			at--
		}
		return nil, &m.blocks[at], int(index) - m.blocks[at].first
	}
	if x != 0 {
		m.Abort(fmt.Errorf("%w: %d is not a variable of this model; Model.Constant makes one of a number", ErrMisuse, x))
	}
	return &m.own[0], nil, 0
}

// resolve is locate for a read or a change, which an audit has to see.
func (m *Model) resolve(x Var) (d *domain, b *block, i int) {
	if m.direct != handleBase {
		m.auditRead(x)
	}
	return m.locate(x)
}

// An audit checks, in the first runs of a propagator, that it watches every variable that
// it uses. The search takes a variable that nothing watches to be free, and would count wrongly.
type audit struct {
	runsLeft int
	watched  map[Var]bool
}

const auditedRuns = 1000

// beginAudit sends every read of the propagator about to run through auditRead.
func (m *Model) beginAudit(h Handle) {
	a := m.audits[h]
	a.runsLeft--
	m.propagators[h].audited = a.runsLeft > 0
	m.direct = math.MaxInt32
}

func (m *Model) auditRead(x Var) {
	a := m.audits[m.running]
	if a == nil || a.watched[x] {
		return
	}
	a.watched[x] = true
	if !m.isConstant(x) {
		m.Abort(fmt.Errorf("%w: the propagator %T uses a variable that it does not Watch", ErrMisuse, m.propagators[m.running].Propagator))
	}
}

// isConstant reports whether x is known to have been fixed before the search began.
func (m *Model) isConstant(x Var) bool {
	d, b, i := m.locate(x)
	if d == nil {
		return m.Level() == 0 && b.backing.Size(i) == 1
	}
	return d.size == 1 && !slices.ContainsFunc(m.trail.domains, func(saved savedDomain) bool { return &m.own[saved.index] == d })
}
