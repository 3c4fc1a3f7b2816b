// Package propagators holds the filtering algorithms, one a file. Add one to a model with
// cp.Model.AddPropagator. Packages constraints and gip choose among them, and add the
// checks and the symmetry breaking that a bare propagator lacks.
//
// A constructor copies its lists. One that is misused, such as with lists of unequal
// length, gives a propagator that aborts the model with cp.ErrMisuse.
//
// The graph filters take a variable for each source vertex, whose values are target
// vertices. Each alone makes the variables an isomorphism that keeps labels. They are sound
// for all graphs: directed or not, with loops, parallel edges and labels.
package propagators

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// trusted marks the propagators that cptest has audited.
type trusted struct{}

func (trusted) Trusted() {}

// setUp is a propagator that only adds others, or prunes once.
type setUp func(m *cp.Model)

func (s setUp) Attach(m *cp.Model, _ cp.Handle) { s(m) }
func (setUp) Propagate(*cp.Model) cp.Status     { return cp.Subsumed }
func (setUp) Trusted()                          {}
func (setUp) Encode(*cnf.Formula)               {}

func misuse(format string, first, second int) cp.Propagator {
	return setUp(func(m *cp.Model) { m.Abort(fmt.Errorf("%w: "+format, cp.ErrMisuse, first, second)) })
}

func unequalLengths(name string, a, b int) cp.Propagator {
	return misuse(name+" has lists of %d and %d items", a, b)
}

func sortedSet[T cp.Var | int](items []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(items)))
}

func hasRepeats[T cp.Var | int](items []T) bool { return len(sortedSet(items)) < len(items) }

func watchAll(m *cp.Model, self cp.Handle, event cp.Event, vars ...cp.Var) {
	for i, x := range vars {
		m.Watch(self, x, event, i)
	}
}

// unless returns Failed if not ok, and the status otherwise.
func unless(ok bool, status cp.Status) cp.Status {
	if !ok {
		return cp.Failed
	}
	return status
}

// postpone is what a slow propagator returns when the context has ended.
func postpone(m *cp.Model, self cp.Handle) cp.Status {
	m.Schedule(self)
	return cp.Pruned
}
