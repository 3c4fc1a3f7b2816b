package search

import (
	"errors"
	"math/big"

	"github.com/isoprop/isoprop/internal/hints"
)

type goal uint8

const (
	findOne goal = iota
	listAll
	countAll
	findBest
)

// engine is a depth-first search of the whole model or of one part.
type engine struct {
	*session
	goal     goal
	part     *part // nil for the whole model
	brancher Brancher

	// path holds the decisions whose opposite is still to be tried, one for
	// each level of the model. It replaces recursion, since it can be as long
	// as the graph is large.
	path []frame
	// root stands for the decisions above the path.
	root frame
	// count is the number of solutions so far below the last decision of the path.
	count big.Int
	found bool
	// solution is the first or best solution, if it must be restored later.
	solution  []hints.Pair
	soleOrbit bool
	// symmetric holds the pairs that go with the decision being refuted.
	symmetric []hints.Pair

	optimizer
	restarter
	splitPolicy
}

type frame struct {
	Decision
	// before is the engine's count when the decision was taken.
	before big.Int
	// weight is how many solutions each one below stands for, through the parts
	// that were counted apart. nil is 1.
	weight *big.Int
	// owner is the structure that owns every variable decided so far, unless
	// mixed is set or there is no decision yet.
	owner hints.Structure
	mixed bool
}

func (s *session) newEngine(goal goal, p *part) *engine {
	e := &engine{session: s, goal: goal, part: p}
	if e.failureLimit = firstRestart; s.impatient {
		e.failureLimit = 1
	}
	return e
}

func (e *engine) last() *frame {
	if len(e.path) == 0 {
		return &e.root
	}
	return &e.path[len(e.path)-1]
}

// explore is called at a fixpoint. It returns nil if it explored everything.
func (e *engine) explore() (err error) {
	defer e.popTo(e.m.Level())
	e.m.Push()
	for alive := true; err == nil && (alive || len(e.path) > 0); {
		switch {
		case alive:
			alive, err = e.descend()
		case e.wantsRestart():
			alive, err = e.restart(true)
		default:
			alive, err = e.backtrack()
		}
		if e.part == nil && errors.Is(err, errToRoot) {
			alive, err = e.visitRoot()
		}
	}
	return ignoreExhausted(err)
}

// visitRoot interrupts the search for the fallback.
func (e *engine) visitRoot() (alive bool, err error) {
	if alive, err = e.restart(false); !alive {
		return false, err
	}
	if err := e.useFallback(); err != nil {
		return false, err
	}
	return e.propagate()
}

func (e *engine) descend() (alive bool, err error) {
	if len(e.path) == 0 && e.goal == findBest && e.part == nil {
		e.bound = e.objective.Least(e.m)
	}
	if e.wantsSplit() {
		if alive, err := e.solvePartsApart(); !alive {
			return false, err
		}
	}
	d, ok := e.leap()
	if !ok {
		if d, ok = e.brancher.Next(e.m); !ok {
			return false, e.atSolution()
		}
	}
	e.m.Push()
	next := frame{Decision: d, before: e.count, weight: e.last().weight}
	next.owner, next.mixed = e.ownerAfter(d)
	e.path, e.count = append(e.path, next), big.Int{}
	e.stats.MaxDepth = max(e.stats.MaxDepth, e.m.Level()-1)
	return e.try(d)
}

func (e *engine) backtrack() (alive bool, err error) {
	last := e.last()
	e.m.Pop()
	if err := e.findSymmetric(last); err != nil {
		return false, err
	}
	e.count.Add(&e.count, &last.before)
	e.path = e.path[:len(e.path)-1]
	e.noteRefuted(last.Decision)
	for _, p := range e.symmetric {
		e.m.Remove(p.Var, p.Value)
		e.noteRefuted(Decision{Var: p.Var, Value: p.Value})
	}
	return e.try(last.opposite())
}

func (e *engine) try(d Decision) (alive bool, err error) {
	if e.NodeLimit > 0 && e.nodes >= e.NodeLimit {
		return false, errStopped
	}
	e.nodes++
	d.apply(e.m)
	const nodesPerPoll = 32
	if alive, err = e.propagate(); alive && (e.nodes >= e.nextPoll || e.impatient) {
		e.nextPoll, err = e.nodes+nodesPerPoll, e.pollFallback()
	}
	return alive && err == nil, err
}

func (e *engine) propagate() (alive bool, err error) {
	e.demandImprovement()
	for again := true; again; again = alive && e.applyNogoods() {
		alive, err = e.m.Propagate(e.ctx)
	}
	if alive = alive && e.canImprove(); !alive && err == nil {
		e.stats.Failures++
		e.failures++
	}
	return alive, err
}

func (e *engine) atSolution() error {
	if e.part != nil && !e.part.accepted() {
		return nil
	}
	if weight := e.last().weight; weight != nil {
		e.count.Add(&e.count, weight)
	} else {
		e.count.Add(&e.count, big.NewInt(1))
	}
	if e.goal == findBest || e.part != nil && !e.found {
		e.saveSolution()
	}
	if e.goal == findBest {
		e.improved()
	}
	if e.found = true; e.part == nil {
		if err := e.report(); err != nil {
			return err
		}
	}
	if e.soleOrbit || e.goal == findOne {
		return errExhausted
	}
	return nil
}

// total returns the count so far, also when the search was stopped.
func (e *engine) total() *big.Int {
	total := new(big.Int).Set(&e.count)
	for i := range e.path {
		total.Add(total, &e.path[i].before)
	}
	return total
}
