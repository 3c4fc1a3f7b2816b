package search

import (
	"cmp"
	"errors"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// tree is a depth-first search of the whole model or of one part.
type tree struct {
	*session
	goal hints.Goal
	part *part // nil for the whole model
	// scope holds the variables that were open when it began.
	scope    []cp.Var
	brancher Brancher
	path     path
	// found says that there is a solution. solution is the best, or for a part the first.
	found    bool
	solution []hints.Pair

	restarts  restarts
	optimizer optimizer
	splitter  splitter
	symmetry  symmetry
	handOver  handOver
	sharing   sharing
}

func (s *session) newTree(goal hints.Goal, scope []cp.Var, brancher Brancher) *tree {
	t := &tree{session: s, goal: goal, scope: scope, brancher: brancher}
	t.restarts = restarts{t: t, limit: s.thresholds.Get().FirstRestart}
	t.optimizer = optimizer{t: t, neighborhoods: neighborhoods{t: t}}
	t.splitter = splitter{t: t}
	t.symmetry = symmetry{t: t}
	t.handOver = handOver{t: t}
	t.sharing = sharing{t: t}
	return t
}

// explore searches a subproblem, or everything if there are no steps. It is called at a fixpoint,
// and returns nil if it has come to the end.
func (t *tree) explore(steps []step) error {
	defer t.popTo(t.m.Level())
	t.m.Push()
	alive, err := t.sharing.replay(steps)
	for err == nil && (alive || t.path.isOpen()) {
		alive, err = t.advance(alive)
		if t.part == nil && errors.Is(err, errToRoot) {
			alive, err = t.fallback.visitRoot()
		}
	}
	if err == nil || errors.Is(err, errPaused) {
		return cmp.Or(t.unwind(), err)
	}
	return ignoreExhausted(err)
}

// advance goes to the next node. alive says that the present one may have solutions left.
func (t *tree) advance(alive bool) (bool, error) {
	err := t.sharing.poll(alive)
	switch {
	case err != nil:
		return false, err
	case alive:
		return t.descend()
	case t.restarts.due():
		return t.restarts.startAgain()
	}
	return t.backtrack()
}

// descend takes a decision, or finds that none is left and this is a solution.
func (t *tree) descend() (alive bool, err error) {
	t.optimizer.noteBound()
	alive, err = t.splitter.solveApart()
	if !alive {
		return false, err
	}
	if d, ok := t.optimizer.threshold(); ok {
		return t.branch(step{Decision: d, effect: neutral})
	}
	if t.handOver.isReady() {
		return t.handOver.run()
	}
	if d, ok := t.optimizer.leap(); ok {
		return t.branch(step{Decision: d})
	}
	d, more, err := t.nextOrSolution(t.brancher)
	if !more {
		return false, err
	}
	return t.branch(step{Decision: d})
}

// backtrack undoes the last decision and tries its opposite.
func (t *tree) backtrack() (alive bool, err error) {
	last := *t.path.last()
	t.m.Pop()
	multiple, err := t.symmetry.findExcluded(&last)
	if err != nil {
		return false, err
	}
	t.retreat(multiple)
	t.exclude(&last)
	return t.try(last.reversed())
}
