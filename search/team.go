package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/emirpasic/gods/queues/priorityqueue"

	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/cnf"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// team is the threads of one search. The first session works alone until the search has cost several
// times what a replica does. From then on an idle thread gets the shallowest open branch of a busy one.
type team struct {
	first   *session
	threads int
	cancel  context.CancelFunc
	model   replication
	// startAt, countAt and satAt are efforts of the first session. Only its goroutine reads them.
	startAt, countAt, satAt int64
	// started is set before any helper runs.
	started bool
	helpers fault.Group

	// hungry is the number of idle threads less the number of subproblems in the queue.
	hungry  atomic.Int32
	least   atomic.Int64
	satBusy atomic.Bool

	mutex         sync.Mutex
	wake          *sync.Cond
	queue         *priorityqueue.Queue
	members, idle int
	over          bool
	outcome
}

// outcome is what the threads have done.
type outcome struct {
	err     error
	count   big.Int
	visited int64
	// bound is the least of the subproblems that were stopped.
	bound int
	stats Stats
	// decider is the session whose solution ended the search.
	decider *session
}

const noObjective = math.MaxInt64

func (o *Options) threads() int { return cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0)) }

func (s *session) exploreAsTeam() error {
	// A replica costs about the effort so far and a little for each variable. The helpers start
	// after several times that, and no sooner than after 3 ms. A matcher that counts will not end by luck, so it waits only those.
	const leastEffort, effortPerVar, setUps = 30_000, 2, 4
	outer := s.ctx
	ctx, cancel := context.WithCancel(outer)
	defer cancel()
	t := &team{first: s, threads: s.threads(), cancel: cancel, members: 1, outcome: outcome{bound: noObjective}, satAt: math.MaxInt64}
	t.startAt = s.effort() + s.thresholds.Wait(max(leastEffort, setUps*(s.effort()+effortPerVar*int64(s.m.NumVars()))))
	t.countAt = s.effort() + s.thresholds.Wait(leastEffort)
	t.least.Store(noObjective)
	t.wake = sync.NewCond(&t.mutex)
	s.ctx, s.peers = ctx, t
	defer func() { s.ctx, s.peers = outer, nil }()
	t.helpers.Stop = func() { t.stopUnlessNil(errStopped) }
	defer t.helpers.Stop() // after a panic of this thread, the others must not wait for it
	err := s.exploreByEngine()
	if !t.started {
		return err
	}
	root := s.top
	t.account(root, err)
	t.serve(s)
	t.helpers.Wait()
	s.top = root
	return t.conclude(root)
}

// lead starts the helpers, and later the SAT solver. A count or a listing waits until it has met a
// solution, since until then SAT may take the whole search over.
func (t *team) lead(matcherHasMatched bool) {
	s := t.first
	switch {
	case !t.started:
		diving := !matcherHasMatched && s.stats.Nodes <= 2*int64(s.stats.MaxDepth)
		satMayTakeOver := s.fallback.isOn() && !s.top.goal.MeetsOne() && s.top.restarts.arePossible() && !matcherHasMatched
		isLong := s.effort() >= t.startAt || matcherHasMatched && s.effort() >= t.countAt
		if !diving && !satMayTakeOver && isLong {
			t.start()
		}
	case t.satAt != math.MaxInt64 && !t.satBusy.Load() && s.effort() >= t.satAt:
		limit := s.affordableLiterals()
		t.satAt = 2*s.effort() + stallEffort
		t.satBusy.Store(true)
		t.helpers.Go(func() { t.solveBySAT(limit) })
	}
}

func (t *team) start() {
	s := t.first
	t.started = true
	t.queue = priorityqueue.NewWith(func(a, b any) int { // the library boxes its values
		return len(a.(subproblem).steps) - len(b.(subproblem).steps)
	})
	if s.fallback.isOn() && s.top.goal.MeetsOne() {
		t.satAt = s.fallback.nextAttempt
	}
	s.fallback.drop()
	t.model = replication{s.ctx, s.Options, s.objective.Term, s.top.goal, s.m.NumVars(), s.guard}
	for number := 1; number < t.threads; number++ {
		t.helpers.Go(func() { t.help(number) })
	}
}

func (t *team) help(number int) {
	s, err := t.model.replicate(number, t)
	if s == nil {
		t.stopUnlessNil(err)
		return
	}
	before := s.outsideStats()
	t.mutex.Lock()
	t.members++
	t.mutex.Unlock()
	t.serve(s)
	s.addOutsideStats(before)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stats.add(s.stats)
}

// solveBySAT races the whole team, on a replica of its own.
func (t *team) solveBySAT(maxLiterals int) {
	s, err := t.model.replicate(t.threads, t)
	if s == nil {
		t.stopUnlessNil(err)
		return
	}
	s.top.sharing.adoptBest()
	err = exploreBySAT(s.top, math.MaxInt64, maxLiterals)
	if errors.Is(err, cnf.ErrTooLarge) {
		t.satBusy.Store(false)
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if !t.over && t.model.ctx.Err() == nil || t.decider == s {
		t.stats.Engine = SAT
	}
	t.stop(cmp.Or(err, errExhausted))
}

func (t *team) serve(s *session) {
	for p, ok := t.take(); ok; p, ok = t.take() {
		own := s.treeFor(p)
		t.account(own, own.explore(p.steps))
	}
}

func (t *team) stopUnlessNil(err error) {
	if err != nil {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		t.stop(err)
	}
}

// stop needs the mutex. The first reason counts.
func (t *team) stop(reason error) {
	if !t.over {
		t.over, t.err = true, reason
		t.cancel()
		t.wake.Broadcast()
	}
}

func (t *team) take() (subproblem, bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.idle++
	t.hungry.Store(int32(t.idle - t.queue.Size()))
	for t.queue.Empty() && !t.over {
		if t.idle == t.members {
			t.stop(nil)
		} else {
			t.wake.Wait()
		}
	}
	if t.over {
		return subproblem{}, false
	}
	t.idle--
	p, _ := t.queue.Dequeue()
	return p.(subproblem), true
}

func (t *team) account(own *tree, err error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.count.Add(&t.count, own.path.total())
	if err != nil {
		t.bound = min(t.bound, own.optimizer.bound)
		t.stop(err)
	}
}

// conclude leaves the outcome in the first tree.
func (t *team) conclude(root *tree) error {
	if root.goal != hints.CountAll {
		t.count.SetInt64(t.visited)
	}
	root.path = path{count: t.count}
	root.found = t.count.Sign() > 0
	o := &root.optimizer
	o.best, _ = t.best()
	o.bound = min(t.bound, o.best)
	for _, p := range t.queue.Values() {
		o.bound = min(o.bound, p.(subproblem).bound)
	}
	root.stats.add(t.stats)
	root.stats.Engine = max(root.stats.Engine, t.stats.Engine)
	return ignoreExhausted(t.err)
}
