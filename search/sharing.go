package search

import "errors"

// errPaused ends a tree whose steps then hold all that it has left to do.
var errPaused = errors.New("paused")

// peers are the others who work on one search: threads, or processes.
type peers interface {
	// best returns the least objective that any has found.
	best() (value int, known bool)
	// poll is called between nodes. It may take work, or return an error to stop.
	poll(t *tree, alive bool) error
	// pollInMatcher may take work too. It reports whether the matcher should pause, so that its own can be taken.
	pollInMatcher(t *tree, canPause bool) bool
	// deliver is called with each checked solution, in place of the caller's function.
	deliver(t *tree) error
}

// sharing keeps the steps that lead to the present node of the top tree, so that peers can take its branches.
type sharing struct {
	t     *tree
	steps []step
}

func (s *sharing) isOn() bool { return s.t.peers != nil && s.t.part == nil }

func (s *sharing) record(next step) {
	if s.isOn() {
		s.steps = append(s.steps, next)
	}
}

func (s *sharing) poll(alive bool) error {
	if s.t.peers == nil {
		return nil
	}
	s.adoptBest()
	return s.t.peers.poll(s.t, alive)
}

func (s *sharing) pollInMatcher(canPause bool) bool {
	return s.t.peers != nil && s.t.peers.pollInMatcher(s.t, canPause && s.isOn())
}

func (s *sharing) adoptBest() {
	if !s.isOn() || !s.t.optimizer.isOn() {
		return
	}
	if value, known := s.t.peers.best(); known {
		s.t.optimizer.adopt(value)
	}
}

// giveAway returns the shallowest open branch, which the tree then leaves alone.
func (s *sharing) giveAway() subproblem {
	t := s.t
	given := cede(s.steps, t.path.frames[t.path.base].at, t.optimizer.bound)
	t.path.base++
	t.noteUnseen()
	return given
}

func (s *session) noteUnseen() { s.unseen = !s.top.goal.MeetsOne() }

// treeFor makes the top tree anew, for a subproblem.
func (s *session) treeFor(p subproblem) *tree {
	t := s.renew()
	t.optimizer.bound = p.bound
	if len(p.steps) > 0 {
		s.noteUnseen()
	}
	return t
}

// replay takes steps, and stops early at a failure.
func (s *sharing) replay(steps []step) (alive bool, err error) {
	if len(steps) == 0 {
		return true, nil
	}
	s.adoptBest()
	for _, next := range steps {
		if next.kind == open || next.kind == taken || next.kind == ceded {
			alive, err = s.t.propagate()
			if !alive {
				return false, err
			}
		}
		err = s.take(next)
		if err != nil {
			return false, err
		}
	}
	return s.t.propagate()
}

func (s *sharing) take(next step) (err error) {
	t := s.t
	switch next.kind {
	case open, taken:
		t.push(next)
		t.apply(next)
		if next.kind == taken {
			t.path.base++
		}
	case refuted, ceded:
		f := frame{step: next, ownership: t.symmetry.ownershipOf(next)}
		t.symmetry.excluded = t.symmetry.excluded[:0]
		if next.kind == ceded {
			_, err = t.symmetry.findExcluded(&f)
		}
		t.exclude(&f)
		t.apply(next.reversed())
	case implied:
		t.imply(next)
	case weighted:
		t.multiplyWeight(next.factor)
	}
	return err
}
