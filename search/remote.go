package search

import (
	"errors"
	"fmt"
	"math"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// remoteSearch is a search at its root, as a driver sees it. A solution is the values of all variables.
type remoteSearch struct {
	*session
	// first collects the solutions.
	first *tree
	isVar map[cp.Var]bool
	// state is a check of the root, from which the steps of each subproblem lead.
	state int
	// last is the tree of the last subproblem, which has had so many runs.
	last *tree
	runs int
}

// remoteRun is one call of Run. It stands for the peers.
type remoteRun struct {
	control  remote.Control
	progress remote.Progress
	bytes    int
	// firstNode is the count of nodes when it began.
	firstNode int64
}

func (s *session) exploreRemotely(driver remote.Driver) error {
	t := s.top
	r := &remoteSearch{session: s, first: t, isVar: map[cp.Var]bool{0: true}, state: s.checkOfState()}
	for i := range s.m.NumVars() {
		r.isVar[s.m.VarAt(i)] = true
	}
	summary, err := driver.Drive(s.ctx, r)
	if err != nil {
		return err
	}
	s.stats.Nodes = summary.Nodes
	t.optimizer.bound = max(t.optimizer.bound, summary.Bound)
	if t.goal == hints.CountAll {
		t.path.count.Set(summary.Count)
		t.found = summary.Count.Sign() > 0
	}
	if t.found {
		t.optimizer.bound = min(t.optimizer.bound, t.optimizer.best)
	}
	if !summary.Complete {
		return errStopped
	}
	return nil
}

// checkOfState sums up the domains, the propagators, and what the guides do for the search.
func (s *session) checkOfState() int {
	// The bounds of a backed domain may cost as much as its size.
	const prime, fewValues = 1099511628211, 64
	check := 0
	add := func(number int) { check = (check ^ number) * prime }
	add(s.m.NumPropagators())
	for i := range s.m.NumVars() {
		x := s.m.VarAt(i)
		size := s.m.Size(x)
		add(size)
		if size <= fewValues {
			add(s.m.Min(x))
			add(s.m.Max(x))
		}
	}
	for _, guide := range s.guides {
		for _, c := range fmt.Sprint(guide.Matcher != nil, guide == s.quotient, s.NoSymmetry) {
			add(int(c))
		}
	}
	return check
}

// Describe implements remote.Search.
func (r *remoteSearch) Describe() remote.Description {
	return remote.Description{
		Root:        (&subproblem{bound: r.first.optimizer.bound}).encode(),
		Fingerprint: fmt.Sprint("tree ", r.first.goal, r.m.NumVars(), r.m.NumPropagators()),
		Limit:       r.Limit,
		Optimizes:   r.first.goal == hints.FindBest,
	}
}

func (r *remoteSearch) decode(data []byte) (subproblem, error) {
	p, err := decodeSubproblem(data, func(x cp.Var) bool { return r.isVar[x] })
	if err == nil && len(p.steps) > 0 && p.state != r.state {
		return p, fmt.Errorf("a task was made in another state: %w", remote.ErrForeign)
	}
	for _, s := range p.steps {
		if owner := r.ownerOf(s.Var); s.effect.isCut() && (owner == nil || owner.Matcher == nil) {
			return p, remote.ErrForeign
		}
	}
	return p, err
}

// Split implements remote.Search.
func (r *remoteSearch) Split(data []byte) (kept, given []byte) {
	p, err := r.decode(data)
	if err != nil {
		return data, nil
	}
	branch, ok := p.split()
	if !ok {
		return data, nil
	}
	branch.state = p.state
	return p.encode(), branch.encode()
}

// Run implements remote.Search.
func (r *remoteSearch) Run(data []byte, continued bool, control remote.Control) (remote.Progress, error) {
	p, err := r.decode(data)
	if err != nil {
		return remote.Progress{}, err
	}
	t := r.treeFor(p)
	r.carryOver(t, continued)
	run := &remoteRun{control: control, firstNode: r.stats.Nodes}
	r.peers = run
	err = t.explore(p.steps)
	r.peers, r.top = nil, r.first
	run.progress.Nodes, run.progress.Bound = r.stats.Nodes-run.firstNode, t.optimizer.bound
	if t.goal == hints.CountAll {
		run.progress.Count = t.path.total()
	}
	if errors.Is(err, errPaused) {
		run.progress.Rest = (&subproblem{t.sharing.steps, t.optimizer.bound, r.state}).encode()
	}
	if errors.Is(err, errPaused) || errors.Is(err, errStopped) { // a count stops at the limit
		err = nil
	}
	return run.progress, err
}

// carryOver keeps what the last run has learnt, if this one goes on with it. Nogoods stay at home, so
// restarts soon stop: they would leave the steps behind the work.
func (r *remoteSearch) carryOver(t *tree, continued bool) {
	const restartingRuns = 3
	r.runs++
	if continued {
		t.solution = r.last.solution
		t.restarts, t.optimizer.neighborhoods = r.last.restarts, r.last.optimizer.neighborhoods
		t.restarts.t, t.optimizer.neighborhoods.t = t, t
		t.restarts.refuted = nil // the steps give them again
	} else {
		r.runs = 1
	}
	if r.runs > restartingRuns {
		t.restarts.limit = math.MaxInt64
	}
	r.last = t
}

// Accept implements remote.Search.
func (r *remoteSearch) Accept(solution []byte) (more bool, err error) {
	t, m := r.first, r.m
	values, err := remote.Decode(solution)
	if err != nil || len(values) != m.NumVars() {
		return false, remote.ErrForeign
	}
	defer r.popTo(m.Level())
	m.Push()
	alive := true
	for i := 0; i < len(values) && alive; i++ {
		if x := m.VarAt(i); !m.Fixed(x) || m.Value(x) != values[i] {
			m.Assign(x, values[i])
			alive, err = t.propagate()
		}
	}
	switch {
	case alive:
		err = t.atSolution()
	case err == nil && t.goal != hints.FindBest:
		err = remote.ErrForeign
	}
	if errors.Is(err, errStopped) || errors.Is(err, errExhausted) || err != nil && errors.Is(err, r.ctx.Err()) {
		return false, nil
	}
	return err == nil, err
}

func (r *remoteRun) best() (int, bool) { return r.control.Best() }

func (r *remoteRun) poll(t *tree, alive bool) error {
	hasWorked := t.stats.Nodes > r.firstNode
	if t.part == nil && alive && hasWorked && r.control.Pause(t.path.isOpen(), r.bytes) {
		return errPaused
	}
	return nil
}

func (r *remoteRun) pollInMatcher(_ *tree, canPause bool) bool {
	return canPause && r.control.Pause(true, r.bytes)
}

func (r *remoteRun) deliver(t *tree) error {
	if t.goal == hints.CountAll {
		return nil
	}
	if t.goal == hints.FindBest {
		r.progress.Best = t.optimizer.value()
		t.visit() // it may know the objective more finely, and prune by that
	}
	values := make([]int, t.m.NumVars())
	for i := range values {
		values[i] = t.m.Value(t.m.VarAt(i))
	}
	solution := remote.Encode(values)
	r.progress.Solutions = append(r.progress.Solutions, solution)
	r.bytes += len(solution)
	return nil
}
