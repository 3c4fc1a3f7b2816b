package search

import (
	"errors"
	"fmt"
	"math"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// remoteSearch is a search at its root, as a driver sees it. A solution is the values of all variables.
type remoteSearch struct {
	first *engine
	isVar map[cp.Var]bool

	// running has the last subproblem, which has had so many runs.
	running  *engine
	runs     int
	control  remote.Control
	progress remote.Progress
	bytes    int
	// firstNode is the count of nodes when the run began.
	firstNode int64
}

func (e *engine) exploreRemotely(driver remote.Driver) error {
	r := &remoteSearch{first: e, isVar: map[cp.Var]bool{0: true}}
	for i := range e.m.NumVars() {
		r.isVar[e.m.VarAt(i)] = true
	}
	summary, err := driver.Drive(e.ctx, r)
	if err != nil {
		return err
	}
	e.stats.Nodes = summary.Nodes
	e.incumbent.bound = max(e.incumbent.bound, summary.Bound)
	if e.goal == countAll {
		e.path.count.Set(summary.Count)
		e.found = summary.Count.Sign() > 0
	}
	if e.found {
		e.incumbent.bound = min(e.incumbent.bound, e.incumbent.value)
	}
	if !summary.Complete {
		return errStopped
	}
	return nil
}

// Describe implements remote.Search.
func (r *remoteSearch) Describe() remote.Description {
	e := r.first
	return remote.Description{
		Root:        (&subproblem{bound: e.incumbent.bound}).encode(),
		Fingerprint: fmt.Sprint("kernel ", e.goal, e.m.NumVars(), e.m.NumPropagators()),
		Limit:       e.Limit, Optimizes: e.goal == findBest,
	}
}

func (r *remoteSearch) decode(data []byte) (subproblem, error) {
	return decodeSubproblem(data, func(x cp.Var) bool { return r.isVar[x] })
}

// Split implements remote.Search.
func (r *remoteSearch) Split(data []byte) (kept, given []byte) {
	p, err := r.decode(data)
	if branch, ok := p.split(); ok && err == nil {
		return p.encode(), branch.encode()
	}
	return data, nil
}

// Run implements remote.Search. Nogoods stay at home, so restarts soon stop: they would leave the steps behind the work.
func (r *remoteSearch) Run(data []byte, continued bool, control remote.Control) (remote.Progress, error) {
	const restartingRuns = 3
	p, err := r.decode(data)
	if err != nil {
		return remote.Progress{}, err
	}
	s := r.first.session
	e := s.engineLike(r.first, p)
	r.runs++
	if continued {
		e.restarts, e.neighborhoods, e.incumbent.solution = r.running.restarts, r.running.neighborhoods, r.running.incumbent.solution
		e.restarts.refuted = nil // the steps give them again
	} else {
		r.runs = 1
	}
	if r.runs > restartingRuns {
		e.restarts.limit = math.MaxInt64
	}
	r.running, r.control, r.progress, r.bytes, r.firstNode = e, control, remote.Progress{}, 0, s.stats.Nodes
	s.peers = r
	err = e.exploreFrom(p.steps)
	s.peers, s.top = nil, r.first
	r.progress.Nodes, r.progress.Bound = s.stats.Nodes-r.firstNode, e.incumbent.bound
	if e.goal == countAll {
		r.progress.Count = e.path.total()
	}
	if errors.Is(err, errPaused) {
		r.progress.Rest = (&subproblem{e.steps, e.incumbent.bound}).encode()
		return r.progress, nil
	}
	if errors.Is(err, errStopped) { // at a count that reaches the limit
		return r.progress, nil
	}
	return r.progress, err
}

func (r *remoteSearch) best() (int, bool) {
	return r.control.Best()
}

func (r *remoteSearch) poll(e *engine, alive bool) error {
	if e.part != nil || !alive || e.stats.Nodes == r.firstNode {
		return nil
	}
	r.progress.Divide = e.path.isOpen() && e.countOutlastsHandOver()
	if r.control.Pause(e.path.isOpen(), r.bytes) || r.progress.Divide {
		return errPaused
	}
	return nil
}

// offer does nothing, since work changes hands only at a pause.
func (*remoteSearch) offer(*engine) {}

// countOutlastsHandOver reports whether a count takes more than passing a branch through
// the server, and far more than replaying one.
func (e *engine) countOutlastsHandOver() bool {
	const handOverEffort, replays = 500_000, 8
	return e.countEffort > e.thresholds.Wait(max(handOverEffort, replays*e.replayEffort))
}

func (r *remoteSearch) deliver(e *engine) error {
	if e.goal == countAll {
		return nil
	}
	if e.goal == findBest {
		r.progress.Best = e.value()
		if e.visit != nil {
			e.visit() // it may know the objective more finely, and prune by that
		}
	}
	values := make([]int, e.m.NumVars())
	for i := range values {
		values[i] = e.m.Value(e.m.VarAt(i))
	}
	solution := remote.Encode(values)
	r.progress.Solutions, r.bytes = append(r.progress.Solutions, solution), r.bytes+len(solution)
	return nil
}

// Accept implements remote.Search.
func (r *remoteSearch) Accept(solution []byte) (more bool, err error) {
	e := r.first
	values, err := remote.Decode(solution)
	if err != nil || len(values) != e.m.NumVars() {
		return false, remote.ErrForeign
	}
	defer e.popTo(e.m.Level())
	e.m.Push()
	alive := true
	for i := 0; i < len(values) && alive; i++ {
		if x := e.m.VarAt(i); !e.m.Fixed(x) || e.m.Value(x) != values[i] {
			e.m.Assign(x, values[i])
			alive, err = e.propagate()
		}
	}
	switch {
	case alive:
		err = e.atSolution()
	case err == nil && e.goal != findBest:
		err = remote.ErrForeign
	}
	if errors.Is(err, errStopped) || errors.Is(err, errExhausted) || err != nil && errors.Is(err, e.ctx.Err()) {
		return false, nil
	}
	return err == nil, err
}
