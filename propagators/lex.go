package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Lex keeps x before y in lexicographic order, or equal to it if orEqual. The lists must be equally long.
func Lex(x, y []cp.Var, orEqual bool) cp.Propagator {
	if len(x) != len(y) {
		return unequalLengths("Lex", len(x), len(y))
	}
	return &lex{X: slices.Clone(x), Y: slices.Clone(y), OrEqual: orEqual}
}

// lex keeps X before Y in lexicographic order, domain consistent for distinct
// variables (Frisch et al. 2002). The lists are equally long.
type lex struct {
	trusted
	X, Y    []cp.Var
	OrEqual bool
	first   int // the lists are fixed and equal before it
}

func (l *lex) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnBounds, l.X...)
	watchAll(m, self, cp.OnBounds, l.Y...)
}

func (l *lex) Propagate(m *cp.Model) cp.Status {
	for i := l.first; i < len(l.X); i++ {
		x, y, gap := l.X[i], l.Y[i], 0
		if !l.restCanFollow(m, i+1) {
			gap = 1
		}
		if !m.SetMax(x, m.Max(y)-gap) || !m.SetMin(y, m.Min(x)+gap) {
			return cp.Failed
		}
		if m.Max(x) < m.Min(y) {
			return cp.Subsumed
		}
		if !m.Fixed(x) || !m.Fixed(y) {
			m.SetInt(&l.first, i)
			return cp.Pruned
		}
	}
	return unless(l.OrEqual, cp.Subsumed)
}

// restCanFollow reports whether the lists can be in order from a position on.
func (l *lex) restCanFollow(m *cp.Model, from int) bool {
	for i := from; i < len(l.X); i++ {
		if low, high := m.Min(l.X[i]), m.Max(l.Y[i]); low != high {
			return low < high
		}
	}
	return l.OrEqual
}
