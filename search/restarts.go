package search

import (
	"slices"

	"github.com/isoprop/isoprop/internal/solver/hints"
)

// restarts takes a tree back to its root now and then. It keeps what abandoned paths had
// refuted as nogoods, so that a restart repeats no work.
type restarts struct {
	t *tree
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

// arePossible is false once starting again could repeat a solution, or forget the work that a matcher has done.
func (r *restarts) arePossible() bool {
	t := r.t
	if t.goal.MeetsOne() && t.handOver.wasCut {
		return false
	}
	return t.goal == hints.FindBest || !t.found && (!t.unseen || t.part != nil)
}

func (r *restarts) due() bool {
	t := r.t
	if !r.arePossible() {
		return false
	}
	if t.part == nil && slices.ContainsFunc(t.guides, isStalled) {
		return true
	}
	allowed := t.Brancher == nil || t.Restarts
	return allowed && (r.failures >= r.limit || r.now)
}

func isStalled(guide *hints.Guide) bool { return guide.Restarts != nil && guide.Restarts.Stalled() }

// startAgain is called when the last decision has failed.
func (r *restarts) startAgain() (alive bool, err error) {
	r.refute(r.t.path.last().Decision, r.t.path.depth()-1)
	alive, err = r.toRoot()
	if !alive {
		return false, err
	}
	return r.t.optimizer.neighborhoods.search()
}

func (r *restarts) toRoot() (alive bool, err error) {
	t := r.t
	if t.quotient == nil { // nogoods are not invariant, as the states of a quotient must be
		r.keepNogoods()
	}
	for t.path.isOpen() {
		t.m.Pop()
		t.retreat(1)
	}
	r.next()
	t.stats.Restarts++
	t.splitter.forget()
	for _, guide := range t.guides {
		if guide.Restarts != nil {
			guide.Restarts.Restarted()
		}
	}
	alive, err = t.propagate()
	if alive {
		t.prepareMatchers()
	}
	return alive, err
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

// resume forgets what a search beside the tree has asked for.
func (r *restarts) resume(failures int64) { r.failures, r.now = failures, false }

func (r *restarts) noteRefuted(d Decision) {
	switch {
	case !r.arePossible():
	case !r.t.path.isOpen():
		r.refuted = r.refuted[:0] // at the root it stays in force
	default:
		r.refute(d, r.t.path.depth())
	}
}

// refute notes a decision that the first depth decisions exclude, and forgets deeper ones.
func (r *restarts) refute(d Decision, depth int) {
	for len(r.refuted) > 0 && r.refuted[len(r.refuted)-1].depth > depth {
		r.refuted = r.refuted[:len(r.refuted)-1]
	}
	r.refuted = append(r.refuted, refutation{d, depth})
}

func (r *restarts) keepNogoods() {
	if len(r.refuted) == 0 {
		return
	}
	n := &nogoods{refuted: r.refuted}
	for i := range r.t.path.frames {
		n.path = append(n.path, r.t.path.frames[i].Decision)
	}
	r.nogoods = append(r.nogoods, n)
}

// applyNogoods reports whether it changed a domain.
func (r *restarts) applyNogoods() (changed bool) {
	for _, n := range r.nogoods {
		changed = n.apply(r.t.m) || changed
	}
	return changed
}
