package search

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// restarts keeps what abandoned paths had refuted, as nogoods (Lecoutre et al.
// 2007), so that a restart repeats no work.
type restarts struct {
	// The search restarts after limit failures. The limit then grows by half, which keeps
	// the nogoods few enough to check one after another.
	failures, limit int64
	// now asks for a restart at the next failure.
	now   bool
	count int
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

// refute notes a decision that the first depth decisions exclude, and forgets deeper ones.
func (r *restarts) refute(d Decision, depth int) {
	for len(r.refuted) > 0 && r.refuted[len(r.refuted)-1].depth > depth {
		r.refuted = r.refuted[:len(r.refuted)-1]
	}
	r.refuted = append(r.refuted, refutation{d, depth})
}

func (e *engine) noteRefuted(d Decision) {
	switch {
	case !e.restartable():
	case !e.path.isOpen():
		e.restarts.refuted = e.restarts.refuted[:0] // at the root it stays in force
	default:
		e.restarts.refute(d, e.path.depth())
	}
}

// restartable is false once starting again could repeat a solution.
func (e *engine) restartable() bool {
	return !e.found && (!e.unseen || e.part != nil) || e.goal == findBest
}

func (e *engine) wantsRestart() bool {
	if !e.restartable() {
		return false
	}
	if e.part == nil && slices.ContainsFunc(e.guides, (*hints.Guide).Stalled) {
		return true
	}
	allowed := e.Brancher == nil || e.Restarts
	return allowed && (e.restarts.failures >= e.restarts.limit || e.restarts.now)
}

// restart is told whether the last decision has just failed.
func (e *engine) restart(failed bool) (alive bool, err error) {
	if e.quotient == nil { // nogoods are not invariant, as the states of a quotient must be
		e.restarts.keepNogoods(&e.path, failed)
	}
	for e.path.isOpen() {
		e.m.Pop()
		e.steps = e.steps[:e.path.last().step]
		e.path.pop(1)
	}
	e.restarts.next()
	e.stats.Restarts++
	e.looks = partLooks{}
	for _, guide := range e.guides {
		guide.Restarted()
	}
	return e.propagate()
}

func (r *restarts) next() {
	r.count++
	r.now = false
	r.refuted = nil
	if r.failures >= r.limit {
		r.failures = 0
		r.limit += r.limit/2 + 1
	}
}

func (r *restarts) keepNogoods(p *path, failed bool) {
	if failed {
		r.refute(p.last().Decision, p.depth()-1)
	}
	if len(r.refuted) == 0 {
		return
	}
	n := &nogoods{refuted: r.refuted}
	for i := range p.frames {
		n.path = append(n.path, p.frames[i].Decision)
	}
	r.nogoods = append(r.nogoods, n)
}

// applyNogoods reports whether it changed a domain.
func (r *restarts) applyNogoods(m *cp.Model) (changed bool) {
	for _, n := range r.nogoods {
		if n.apply(m) {
			changed = true
		}
	}
	return changed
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
