package search

import "github.com/isoprop/isoprop/internal/solver/hints"

// These methods make a team the peers of each of its threads.

func (t *team) best() (int, bool) {
	least := t.least.Load()
	return int(least), least != noObjective
}

func (t *team) poll(own *tree, alive bool) error {
	if own.session == t.first {
		t.lead(false)
	}
	t.share(own.top, alive || own != own.top)
	return nil
}

// pollInMatcher leaves a listing whole, since its solutions are visited one at a time anyway.
func (t *team) pollInMatcher(own *tree, canPause bool) bool {
	canPause = canPause && own.goal != hints.ListAll
	if own.session == t.first {
		t.lead(canPause)
	}
	t.share(own.top, true)
	return canPause && t.hungry.Load() > 0
}

// share gives a branch to an idle thread, unless the tree would then have nothing left.
func (t *team) share(top *tree, busy bool) {
	open := top.path.depth() - top.path.base
	if t.hungry.Load() <= 0 || open == 0 || open == 1 && !busy {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.hungry.Load() > 0 {
		t.queue.Enqueue(top.sharing.giveAway())
		t.hungry.Add(-1)
		t.wake.Signal()
	}
}

func (t *team) deliver(own *tree) error {
	if own.goal == hints.CountAll && own.Limit == 0 {
		return nil
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.over {
		return errStopped
	}
	if own.goal == hints.FindBest {
		value := own.optimizer.value()
		if best, known := t.best(); known && value >= best+own.objective.roundingSlack {
			return nil
		}
		t.least.Store(min(int64(value), t.least.Load()))
	}
	t.visited++
	more := own.visit()
	if !more || t.visited == own.Limit {
		t.decider = own.session
		t.stop(errStopped)
		return errStopped
	}
	return nil
}
