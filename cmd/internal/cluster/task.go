package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"math/big"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/isoprop/isoprop/internal/solver/remote"
)

const (
	// runTime is the most work that a crash loses, where a search can pause at all.
	runTime = 250 * time.Millisecond
	// leastRunTime passes before a run pauses to give work away, or to tell of a solution.
	leastRunTime = 5 * time.Millisecond
	// maxSolutionBytes bounds the solutions of one run.
	maxSolutionBytes = 4 << 20
	noBest           = math.MaxInt64
)

// task is a task in the hands of a worker. It is the remote.Control of its runs.
type task struct {
	*worker
	name      taskName
	record    taskRecord
	revision  uint64
	optimizes bool

	best atomic.Int64
	// hungry counts the calls for work that have been heard. warm and due say how long the run has lasted.
	hungry    atomic.Int32
	warm, due atomic.Bool
}

// run goes on until the task is done, or the thread is wanted elsewhere. If ctx ends first it commits what it has.
func (t *task) run(ctx context.Context) (err error) {
	storing := context.WithoutCancel(ctx)
	t.record, t.revision, err = get[taskRecord](storing, t.store, t.key(t.name.Name))
	if err != nil {
		return err
	}
	release, err := t.listen(storing)
	defer release()
	if err != nil {
		return err
	}
	abandon := t.instance.close
	defer context.AfterFunc(ctx, func() {
		t.due.Store(true)
		time.AfterFunc(runTime, abandon) // for a search that cannot pause
	})()
	rest, err := t.store.load(storing, t.record.Rest)
	for continued := false; err == nil && !t.record.isDone() && t.record.Fault == ""; continued = true {
		if ctx.Err() != nil || continued && t.wantedPhase(t.number) != t.name.Phase {
			break
		}
		rest, err = t.advance(storing, rest, continued)
	}
	return err
}

func (t *task) key(name string) string { return t.store.keyOf(t.name.Phase, name) }

// listen follows the calls for work, and the best objective.
func (t *task) listen(ctx context.Context) (release func(), err error) {
	calls, err := t.conn.QueueSubscribe(t.hungrySubject(), "workers", func(*nats.Msg) { t.hungry.Add(1) })
	if err != nil {
		return func() {}, err
	}
	t.best.Store(noBest)
	return func() { _ = calls.Unsubscribe() }, t.shareBest(ctx, noBest) // the connection may be gone
}

// shareBest stores an objective if it is the least, and learns the least.
func (t *task) shareBest(ctx context.Context, value int) error {
	for t.optimizes {
		stored, revision, err := get[int](ctx, t.store, t.key(bestKey))
		if errors.Is(err, jetstream.ErrKeyNotFound) {
			stored, err = noBest, nil
		}
		if err == nil && value < stored {
			stored = value
			_, err = put(ctx, t.store, t.key(bestKey), value, revision)
		}
		if err == nil {
			t.best.Store(int64(stored))
		}
		if !isConflict(err) {
			return err
		}
	}
	return nil
}

// Best implements remote.Control.
func (t *task) Best() (int, bool) {
	best := t.best.Load()
	return int(best), best != noBest
}

// Pause implements remote.Control.
func (t *task) Pause(splittable bool, solutionBytes int) bool {
	return t.due.Load() || solutionBytes > maxSolutionBytes || t.warm.Load() && (splittable && t.hungry.Load() > 0 || t.optimizes && solutionBytes > 0)
}

func (t *task) searchAWhile(subproblem []byte, continued bool) (remote.Progress, error) {
	t.warm.Store(false)
	t.due.Store(false)
	defer time.AfterFunc(leastRunTime, func() { t.warm.Store(true) }).Stop()
	defer time.AfterFunc(runTime, func() { t.due.Store(true) }).Stop()
	return t.instance.search.Run(subproblem, continued, t)
}

// advance runs the task for a while, and commits. It returns what is left.
func (t *task) advance(ctx context.Context, subproblem []byte, continued bool) (rest []byte, err error) {
	var progress remote.Progress
	t.inTurn(func() { progress, err = t.searchAWhile(subproblem, continued) })
	switch {
	case errors.Is(err, context.Canceled):
		return nil, err
	case errors.Is(err, remote.ErrForeign):
		return nil, fmt.Errorf("%w: %w", errUnfit, err)
	case err != nil:
		t.record.Fault = err.Error()
		return nil, t.commit(ctx, nil)
	}
	rest, given := t.divide(progress.Rest)
	if err := t.takeDown(ctx, progress, rest); err != nil {
		return nil, err
	}
	if err := t.commit(ctx, given); err != nil {
		return nil, err
	}
	if len(progress.Solutions) == 0 {
		progress.Best = noBest
	}
	return rest, t.shareBest(ctx, progress.Best)
}

// divide gives a branch to each caller. A task whose record is full hands all its rest to a child.
func (t *task) divide(rest []byte) (kept []byte, given [][]byte) {
	const mostAtOnce = 8
	for calls := min(t.hungry.Swap(0), mostAtOnce); calls > 0 && rest != nil; calls-- {
		var branch []byte
		rest, branch = t.instance.search.Split(rest)
		if branch != nil {
			given = append(given, branch)
		}
	}
	if rest != nil && len(t.record.Solutions)+len(t.record.Children) >= maxEntries {
		return nil, append(given, rest)
	}
	return rest, given
}

func (t *task) takeDown(ctx context.Context, progress remote.Progress, rest []byte) (err error) {
	r := &t.record
	r.Bound, r.Nodes = progress.Bound, r.Nodes+progress.Nodes
	if progress.Count != nil {
		r.Count = new(big.Int).Add(progress.Count, cmp.Or(r.Count, new(big.Int)))
	}
	if len(progress.Solutions) > 0 {
		b, err := t.store.saveSolutions(ctx, progress.Solutions)
		if err != nil {
			return err
		}
		r.Solutions = append(r.Solutions, b)
	}
	r.Rest, err = t.store.save(ctx, rest, inlineSubproblem)
	return err
}

// commit stores the children first and tells of them last. One whose parent's record never names it is never run, and
// the coordinator finds any that a crash leaves untold.
func (t *task) commit(ctx context.Context, given [][]byte) (err error) {
	const nameLength = 16
	first := len(t.record.Children)
	for _, subproblem := range given {
		c := child{rand.Text()[:nameLength], t.record.Bound}
		rest, err := t.store.save(ctx, subproblem, inlineSubproblem)
		if err == nil {
			_, err = put(ctx, t.store, t.key(c.Name), taskRecord{Rest: rest, Bound: c.Bound}, 0)
		}
		if err != nil {
			return err
		}
		t.record.Children = append(t.record.Children, c)
	}
	t.revision, err = put(ctx, t.store, t.key(t.name.Name), t.record, t.revision)
	if err == nil {
		t.tell(news{taskName: t.name, State: committed, Children: t.record.Children[first:]})
	}
	return err
}
