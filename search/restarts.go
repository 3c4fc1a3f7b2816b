package search

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// The search restarts after this many failures, and then after half as many more
// each time. That keeps the nogoods few enough to check one after another.
const firstRestart = 100

// restarter keeps what abandoned paths had refuted, as nogoods (Lecoutre et al.
// 2007), so that a restart repeats no work.
type restarter struct {
	failures, failureLimit int64
	restarts               int
	// refuted lists the decisions refuted along the path, in order.
	refuted []refutation
	nogoods []*nogoods
}

// refutation says that the first depth decisions of a path exclude another.
type refutation struct {
	Decision
	depth int
}

// nogoods are the refutations of one path.
type nogoods struct {
	path    []Decision
	refuted []refutation
	// path[:held] hold in the current state, and refuted[:applied] are excluded.
	held, applied int
}

func (e *engine) noteRefuted(d Decision) {
	if !e.restartable() {
		return
	}
	for len(e.refuted) > 0 && e.refuted[len(e.refuted)-1].depth > len(e.path) {
		e.refuted = e.refuted[:len(e.refuted)-1]
	}
	if len(e.path) > 0 { // at the root it stays in force
		e.refuted = append(e.refuted, refutation{d, len(e.path)})
	}
}

// restartable is false once starting again could repeat a solution.
func (e *engine) restartable() bool { return !e.found || e.goal == findBest }

func (e *engine) wantsRestart() bool {
	if !e.restartable() {
		return false
	}
	for _, s := range e.structures {
		if e.part == nil && s.Stalled() {
			return true
		}
	}
	return (e.Brancher == nil || e.Restarts) && (e.failures >= e.failureLimit || e.restartNow)
}

// restart is told whether the last decision has just failed.
func (e *engine) restart(failed bool) (alive bool, err error) {
	if e.quotient == nil { // nogoods are not invariant, as the states of a quotient must be
		e.keepNogoods(failed)
	}
	e.count = *e.total()
	e.popTo(e.m.Level() - len(e.path))
	e.path, e.refuted = e.path[:0], nil
	e.stats.Restarts++
	e.restarts++
	if e.failures >= e.failureLimit {
		e.failures, e.failureLimit = 0, e.failureLimit+e.failureLimit/2+1
	}
	e.restartNow, e.splitPolicy = false, splitPolicy{scope: e.scope}
	for _, s := range e.structures {
		s.Restarted()
	}
	return e.propagate()
}

func (e *engine) keepNogoods(failed bool) {
	n := &nogoods{}
	for i := range e.path {
		n.path = append(n.path, e.path[i].Decision)
	}
	if failed {
		last := len(n.path) - 1
		e.refuted = append(slices.DeleteFunc(e.refuted, func(r refutation) bool { return r.depth > last }), refutation{n.path[last], last})
	}
	if n.refuted = e.refuted; len(n.refuted) > 0 {
		e.nogoods = append(e.nogoods, n)
	}
}

// applyNogoods reports whether it changed a domain.
func (e *engine) applyNogoods() (changed bool) {
	for _, n := range e.nogoods {
		held, applied := n.held, n.applied
		for held < len(n.path) && n.path[held].holds(e.m) {
			held++
		}
		for ; applied < len(n.refuted) && n.refuted[applied].depth <= held; applied++ {
			if d := n.refuted[applied].opposite(); !d.holds(e.m) {
				d.apply(e.m)
				changed = true
			}
		}
		e.m.SetInt(&n.held, held)
		e.m.SetInt(&n.applied, applied)
	}
	return changed
}

func (d Decision) holds(m *cp.Model) bool {
	switch d.Relation {
	case Equal:
		return m.Fixed(d.Var) && m.Value(d.Var) == d.Value
	case NotEqual:
		return !m.Contains(d.Var, d.Value)
	case AtMost:
		return m.Max(d.Var) <= d.Value
	default:
		return m.Min(d.Var) >= d.Value
	}
}
