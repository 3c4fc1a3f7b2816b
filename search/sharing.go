package search

import (
	"errors"
	"math/big"
	"slices"
)

// errPaused ends an engine whose steps then hold all that it has left to do.
var errPaused = errors.New("paused")

// peers are the others who work on one search: threads, or processes.
type peers interface {
	// best returns the least objective that any has found.
	best() (value int, known bool)
	// poll is called between nodes. It may take work, or return an error to stop.
	poll(e *engine, alive bool) error
	// offer is called within a node, where the engine cannot stop. It may take work.
	offer(e *engine)
	// deliver is called with each checked solution, in place of the caller's function.
	deliver(e *engine) error
}

// isShared reports whether the engine keeps its steps.
func (e *engine) isShared() bool { return e.peers != nil && e.part == nil }

func (e *engine) record(s step) {
	if e.isShared() {
		e.steps = append(e.steps, s)
	}
}

func (e *engine) pollPeers(alive bool) error {
	if e.peers == nil {
		return nil
	}
	e.adoptBest()
	return e.peers.poll(e, alive)
}

func (e *engine) offerToPeers() {
	if e.peers != nil {
		e.peers.offer(e)
	}
}

func (e *engine) adoptBest() {
	if e.goal != findBest || !e.isShared() {
		return
	}
	if value, known := e.peers.best(); known && (!e.found || value < e.incumbent.value) {
		e.found, e.incumbent.value = true, value
	}
}

// giveAway returns the shallowest open branch, which the engine then leaves alone.
func (e *engine) giveAway() subproblem {
	at := e.path.frames[e.path.base].step
	given := subproblem{slices.Clone(e.steps[:at+1]), e.incumbent.bound}
	e.steps[at].kind, given.steps[at].kind = taken, ceded
	e.path.base++
	e.noteUnseen()
	return given
}

func (s *session) noteUnseen() { s.unseen = s.top.goal == listAll || s.top.goal == countAll }

// engineLike makes the session's top engine anew, for a subproblem.
func (s *session) engineLike(first *engine, p subproblem) *engine {
	e := s.newEngine(first.goal, nil)
	e.scope, e.brancher, e.incumbent.bound = first.scope, first.brancher, p.bound
	s.top = e
	if len(p.steps) > 0 {
		s.noteUnseen()
	}
	return e
}

// replay takes steps, and stops early at a failure.
func (e *engine) replay(steps []step) (alive bool, err error) {
	if len(steps) == 0 {
		return true, nil
	}
	e.adoptBest()
	for _, s := range steps {
		if s.kind == open || s.kind == taken || s.kind == ceded {
			alive, err = e.propagate()
			if !alive {
				return false, err
			}
		}
		if err := e.take(s); err != nil {
			return false, err
		}
	}
	return e.propagate()
}

func (e *engine) take(s step) (err error) {
	switch s.kind {
	case open, taken:
		e.push(s)
		s.apply(e.m)
		if s.kind == taken {
			e.path.base++
		}
	case refuted, ceded:
		f := frame{Decision: s.Decision, neutral: s.neutral, ownership: e.ownershipOf(s)}
		e.excluded = e.excluded[:0]
		if s.kind == ceded {
			_, err = e.findSymmetric(&f)
		}
		e.exclude(&f)
		s.opposite().apply(e.m)
	case implied:
		e.record(s)
		s.apply(e.m)
	case weighted:
		e.multiplyWeight(s.factor)
	}
	return err
}

func (e *engine) multiplyWeight(factor *big.Int) {
	e.path.multiplyWeight(factor)
	e.record(step{kind: weighted, factor: factor})
}

// unwind leaves the decisions that remain, so that the count has the sizes of all their orbits.
func (e *engine) unwind() (err error) {
	for e.path.depth() > 0 && err == nil {
		e.m.Pop()
		multiple := 1
		if e.goal == countAll && e.path.count.Sign() > 0 {
			multiple, err = e.findSymmetric(e.path.last())
		}
		e.path.pop(multiple)
	}
	e.path.base = 0
	return err
}
