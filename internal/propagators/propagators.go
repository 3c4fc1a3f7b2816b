// Package propagators holds the filtering algorithms, one a file. Packages
// constraints and gip choose among them. docs/architecture.md says for which
// graphs each graph filter is sound.
package propagators

import "github.com/isoprop/isoprop/cp"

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

// resized returns a slice of n copies of value, reusing the memory of items.
func resized[T comparable](items []T, n int, value T) []T {
	items = items[:0]
	for range n {
		items = append(items, value)
	}
	return items
}
