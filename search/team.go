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
)

// team is the threads of one search. The first engine works alone until the search has cost several
// times what a replica does. From then on an idle thread gets the shallowest open branch of a busy one.
type team struct {
	first   *engine
	threads int
	cancel  context.CancelFunc
	model   replication
	// startAt and satAt are efforts of the first session. Only its goroutine reads them.
	startAt, satAt int64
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
	// decider is the engine whose solution ended the search.
	decider *engine
}

const noObjective = math.MaxInt64

func (o *Options) threads() int { return cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0)) }

func (e *engine) exploreAsTeam() error {
	const leastEffort, effortPerVar, setUps = 30_000, 2, 4
	outer := e.ctx
	ctx, cancel := context.WithCancel(outer)
	defer cancel()
	t := &team{first: e, threads: e.threads(), cancel: cancel, members: 1, outcome: outcome{bound: noObjective}, satAt: math.MaxInt64}
	t.startAt = e.effort() + e.thresholds.Wait(max(leastEffort, setUps*(e.effort()+effortPerVar*int64(e.m.NumVars()))))
	t.least.Store(noObjective)
	t.wake = sync.NewCond(&t.mutex)
	e.ctx, e.peers = ctx, t
	defer func() { e.ctx, e.peers = outer, nil }()
	t.helpers.Stop = func() { t.stopUnlessNil(errStopped) }
	defer t.helpers.Stop() // after a panic of this thread, the others must not wait for it
	err := e.exploreByEngine()
	if !t.started {
		return err
	}
	t.account(e, err)
	t.serve(e.session, e)
	t.helpers.Wait()
	return t.conclude(e)
}

func (t *team) best() (int, bool) {
	least := t.least.Load()
	return int(least), least != noObjective
}

func (t *team) poll(e *engine, alive bool) error {
	t.share(e, alive)
	return nil
}

func (t *team) offer(e *engine) { t.share(e, true) }

// share gives a branch to an idle thread, unless the engine would then have nothing left.
func (t *team) share(e *engine, alive bool) {
	top := e.top
	if e.session == t.first.session {
		t.lead(top)
	}
	if open := top.path.depth() - top.path.base; t.hungry.Load() > 0 && (open > 1 || open == 1 && (alive || e != top)) {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		if t.hungry.Load() > 0 {
			t.queue.Enqueue(top.giveAway())
			t.hungry.Add(-1)
			t.wake.Signal()
		}
	}
}

// lead starts the helpers, and later the SAT solver. A count or a listing waits for its first
// solution, since until then SAT may take the whole search over.
func (t *team) lead(top *engine) {
	switch {
	case !t.started:
		diving := top.countEffort == 0 && top.stats.Nodes <= 2*int64(top.stats.MaxDepth)
		if !diving && top.effort() >= t.startAt && (top.fallback.top == nil || top.goal == findOne || top.goal == findBest || !top.restartable()) {
			t.start(top)
		}
	case t.satAt != math.MaxInt64 && !t.satBusy.Load() && top.effort() >= t.satAt:
		limit := top.affordableLiterals()
		t.satAt = 2*top.effort() + stallEffort
		t.satBusy.Store(true)
		t.helpers.Go(func() { t.solveBySAT(limit) })
	}
}

func (t *team) start(top *engine) {
	t.started = true
	t.queue = priorityqueue.NewWith(func(a, b any) int { // the library boxes its values
		return len(a.(subproblem).steps) - len(b.(subproblem).steps)
	})
	if top.fallback.top != nil && (top.goal == findOne || top.goal == findBest) {
		t.satAt = top.fallback.nextAttempt
	}
	top.fallback.drop()
	t.model = replication{top.ctx, top.Options, top.objective.Term, top.goal, top.m.NumVars(), top.guard}
	for number := 1; number < t.threads; number++ {
		t.helpers.Go(func() { t.help(number) })
	}
}

func (t *team) help(number int) {
	e, err := t.model.replicate(number, t)
	if e == nil {
		t.stopUnlessNil(err)
		return
	}
	before := e.outsideStats()
	t.mutex.Lock()
	t.members++
	t.mutex.Unlock()
	t.serve(e.session, e)
	e.addOutsideStats(before)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stats.add(e.stats)
}

// solveBySAT races the whole team, on a replica of its own.
func (t *team) solveBySAT(maxLiterals int) {
	e, err := t.model.replicate(t.threads, t)
	if e == nil {
		t.stopUnlessNil(err)
		return
	}
	e.adoptBest()
	err = e.exploreBySAT(math.MaxInt64, maxLiterals)
	if errors.Is(err, cnf.ErrTooLarge) {
		t.satBusy.Store(false)
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if !t.over && t.model.ctx.Err() == nil || t.decider == e {
		t.stats.Engine = SAT
	}
	t.stop(cmp.Or(err, errExhausted))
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

func (t *team) serve(s *session, first *engine) {
	for p, ok := t.take(); ok; p, ok = t.take() {
		e := s.engineLike(first, p)
		t.account(e, e.exploreFrom(p.steps))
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

func (t *team) account(e *engine, err error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.count.Add(&t.count, e.path.total())
	if err != nil {
		t.bound = min(t.bound, e.incumbent.bound)
		t.stop(err)
	}
}

func (t *team) deliver(e *engine) error {
	if e.goal == countAll && e.Limit == 0 {
		return nil
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.over {
		return errStopped
	}
	if e.goal == findBest {
		value := e.value()
		if best, known := t.best(); known && value >= best+e.objective.slip {
			return nil
		}
		t.least.Store(min(int64(value), t.least.Load()))
	}
	t.visited++
	if e.visit != nil && !e.visit() || t.visited == e.Limit {
		t.decider = e
		t.stop(errStopped)
		return errStopped
	}
	return nil
}

// conclude leaves the outcome in the first engine.
func (t *team) conclude(e *engine) error {
	if e.goal != countAll {
		t.count.SetInt64(t.visited)
	}
	e.top, e.path = e, path{count: t.count}
	e.found = t.count.Sign() > 0
	e.incumbent.value, _ = t.best()
	e.incumbent.bound = min(t.bound, e.incumbent.value)
	for _, p := range t.queue.Values() {
		e.incumbent.bound = min(e.incumbent.bound, p.(subproblem).bound)
	}
	e.stats.add(t.stats)
	e.stats.Engine = max(e.stats.Engine, t.stats.Engine)
	return ignoreExhausted(t.err)
}

func (s *Stats) add(other Stats) {
	s.Nodes += other.Nodes
	s.Failures += other.Failures
	s.SymmetryNodes += other.SymmetryNodes
	s.Propagations += other.Propagations
	s.Restarts += other.Restarts
	s.MaxDepth = max(s.MaxDepth, other.MaxDepth)
}
