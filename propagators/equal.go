package propagators

import (
	"math/bits"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// maxListedDomain is the largest domain that a propagator walks value by value.
// Larger ones are pruned at their bounds only.
const maxListedDomain = 1 << 16

// Equal keeps x equal to y plus the offset, domain consistent.
func Equal(x, y cp.Var, offset int) cp.Propagator { return &equal{X: x, Y: y, Offset: offset} }

// equal keeps X = Y + Offset domain consistent.
type equal struct {
	trusted
	X, Y   cp.Var
	Offset int
	values []int
	// size is that of both domains when they were last equal.
	size int
}

func (e *equal) Attach(m *cp.Model, self cp.Handle) { watchAll(m, self, cp.OnDomain, e.X, e.Y) }

func (*equal) Cost() cp.Cost { return cp.Constant }

func (e *equal) Propagate(m *cp.Model) cp.Status {
	if m.Fixed(e.X) || m.Fixed(e.Y) {
		return unless((!m.Fixed(e.X) || m.Assign(e.Y, m.Value(e.X)-e.Offset)) && m.Assign(e.X, m.Value(e.Y)+e.Offset), cp.Subsumed)
	}
	listed := max(m.Size(e.X), m.Size(e.Y)) <= maxListedDomain
	// A side that has not changed since they were equal cannot prune the other.
	changedX, changedY := m.Size(e.X) != e.size, m.Size(e.Y) != e.size
	if changedY && !restrictTo(m, e.X, e.Y, e.Offset, &e.values) || changedX && !restrictTo(m, e.Y, e.X, -e.Offset, &e.values) {
		return cp.Failed
	}
	// A backed domain may shrink as a result of a change to another.
	if size := m.Size(e.X); listed && e.X != e.Y && min(e.X, e.Y) > 0 && size == m.Size(e.Y) {
		m.SetInt(&e.size, size)
		return cp.Fixpoint
	}
	return cp.Pruned
}

// restrictTo keeps in x the values of y + offset.
func restrictTo(m *cp.Model, x, y cp.Var, offset int, scratch *[]int) bool {
	if !m.SetMin(x, m.Min(y)+offset) || !m.SetMax(x, m.Max(y)+offset) {
		return false
	}
	if hasNoGaps(m, y) {
		return true
	} else if !isCompact(m, x) || y < 0 {
		return keepOnly(m, x, scratch, func(value int) bool { return m.Contains(y, value-offset) })
	}
	for first := m.Min(x); first <= m.Max(x); first += 64 {
		if !removeBits(m, x, first, m.Bits(x, first)&^m.Bits(y, first-offset)) {
			return false
		}
	}
	return true
}

// isCompact reports whether a domain is quicker to read by words than by values.
func isCompact(m *cp.Model, x cp.Var) bool {
	return x > 0 && m.Max(x)-m.Min(x) < min(64*m.Size(x), maxListedDomain)
}

// removeBits removes first + i for each bit i.
func removeBits(m *cp.Model, x cp.Var, first int, values uint64) bool {
	for ; values != 0; values &= values - 1 {
		if !m.Remove(x, first+bits.TrailingZeros64(values)) {
			return false
		}
	}
	return true
}

// keepOnly filters a domain, unless it is too large to list.
func keepOnly(m *cp.Model, x cp.Var, scratch *[]int, keep func(value int) bool) bool {
	if m.Size(x) > maxListedDomain {
		return true
	}
	*scratch = m.AppendValues((*scratch)[:0], x)
	for _, value := range *scratch {
		if !keep(value) && !m.Remove(x, value) {
			return false
		}
	}
	return true
}

func (e *equal) Defines(m *cp.Model, total linear.Term, _ int) ([]linear.Term, bool) {
	other := linear.Term{Coefficient: total.Coefficient, Var: e.X}
	if total.Var == e.X {
		other.Var = e.Y
	}
	// A bound on the total has become one on the other, for its definer to see.
	return []linear.Term{other}, hasNoGaps(m, total.Var)
}
