package search

import "github.com/isoprop/isoprop/cp"

// refutation says that the first depth decisions of a path exclude another.
type refutation struct {
	Decision
	depth int
}

// nogoods are the refutations of one path (Lecoutre et al. 2007).
type nogoods struct {
	path    []Decision
	refuted []refutation
	// path[:held] hold in the current state, and refuted[:applied] are excluded.
	held, applied int
}

func (n *nogoods) apply(m *cp.Model) (changed bool) {
	held, applied := n.held, n.applied
	for held < len(n.path) && n.path[held].holds(m) {
		held++
	}
	for ; applied < len(n.refuted) && n.refuted[applied].depth <= held; applied++ {
		if d := n.refuted[applied].opposite(); !d.holds(m) {
			d.apply(m)
			changed = true
		}
	}
	m.SetInt(&n.held, held)
	m.SetInt(&n.applied, applied)
	return changed
}
