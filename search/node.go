package search

import "github.com/isoprop/isoprop/internal/solver/hints"

// These functions take a tree from one node to the next.

func (t *tree) atRoot() bool { return t.part == nil && !t.path.isOpen() }

func (t *tree) branch(s step) (alive bool, err error) {
	t.push(s)
	return t.try(s)
}

func (t *tree) push(s step) {
	t.m.Push()
	t.path.push(s, t.symmetry.ownershipOf(s), len(t.sharing.steps))
	t.sharing.record(s)
	t.stats.MaxDepth = max(t.stats.MaxDepth, t.m.Level()-1)
}

// retreat takes the last decision off the path. Its solutions count so many times.
func (t *tree) retreat(multiple int) {
	t.sharing.steps = t.sharing.steps[:t.path.last().at]
	t.path.pop(multiple)
}

// exclude notes that a decision is refuted, and removes the pairs that symmetry excludes with it.
func (t *tree) exclude(f *frame) {
	t.symmetry.noteRefuted(f)
	t.restarts.noteRefuted(f.Decision)
	t.sharing.record(step{Decision: f.Decision, kind: refuted, effect: f.effect})
	for _, p := range t.symmetry.excluded {
		t.restarts.noteRefuted(assignment(p))
		t.imply(step{Decision: assignment(p).opposite()})
	}
}

// imply applies a step that has no opposite to try.
func (t *tree) imply(s step) {
	s.kind = implied
	t.sharing.record(s)
	t.apply(s)
}

func (t *tree) apply(s step) {
	if s.effect.isCut() {
		t.handOver.addCut(s)
	} else {
		s.apply(t.m)
	}
}

func (t *tree) try(s step) (alive bool, err error) {
	alive, err = t.tryPlainly(s)
	if !alive {
		return false, err
	}
	err = t.fallback.poll()
	return err == nil, err
}

// tryPlainly is try without a turn for the fallback.
func (t *tree) tryPlainly(s step) (alive bool, err error) {
	err = t.countNode()
	if err != nil {
		return false, err
	}
	t.apply(s)
	return t.propagate()
}

// propagate runs the propagators and the nogoods to their common fixpoint.
func (t *tree) propagate() (alive bool, err error) {
	t.optimizer.demandImprovement()
	alive, err = t.m.Propagate(t.ctx)
	for alive && t.restarts.applyNogoods() {
		alive, err = t.m.Propagate(t.ctx)
	}
	alive = alive && t.optimizer.canImprove()
	if !alive && err == nil {
		t.stats.Failures++
		t.restarts.failures++
	}
	return alive, err
}

// dive searches below a fixpoint with nothing but a brancher, and gives up after so many failures.
// It reports whether it finished. The caller restores the level.
func (t *tree) dive(brancher Brancher, maxFailures int) (finished bool, err error) {
	var decisions []step
	for alive, failures := true, 0; err == nil && failures <= maxFailures; {
		if !alive && len(decisions) == 0 {
			return true, nil
		}
		if !alive {
			failures++
			t.m.Pop()
			alive, err = t.tryPlainly(decisions[len(decisions)-1].reversed())
			decisions = decisions[:len(decisions)-1]
			continue
		}
		var d Decision
		d, alive, err = t.nextOrSolution(brancher)
		if !alive {
			continue
		}
		t.m.Push()
		decisions = append(decisions, step{Decision: d})
		alive, err = t.tryPlainly(step{Decision: d})
	}
	return false, err
}

// unwind leaves the decisions that remain, so that the count has the sizes of all their orbits.
func (t *tree) unwind() (err error) {
	for t.path.depth() > 0 && err == nil {
		t.m.Pop()
		multiple := 1
		if t.goal == hints.CountAll && t.path.count.Sign() > 0 {
			multiple, err = t.symmetry.findExcluded(t.path.last())
		}
		t.path.pop(multiple)
	}
	t.path.base = 0
	return err
}
