package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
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
	*client
	*instance
	name      taskName
	record    taskRecord
	revision  uint64
	optimizes bool

	best atomic.Int64
	// hungry counts the calls for work that have been heard. warm and due say how long the run has lasted.
	hungry    atomic.Int32
	warm, due atomic.Bool
}

// runTask returns nil once the task is done. If ctx ends first it commits what it has.
func runTask(ctx context.Context, c *client, i *instance, name taskName) (err error) {
	t := &task{client: c, instance: i, name: name, optimizes: i.search.Describe().Optimizes}
	storing := context.WithoutCancel(ctx)
	t.record, t.revision, err = get[taskRecord](storing, t.store, t.key(name.name))
	if err != nil {
		return err
	}
	release, err := t.listen(storing)
	if err != nil {
		return err
	}
	defer release()
	defer context.AfterFunc(ctx, func() {
		t.due.Store(true)
		time.AfterFunc(runTime, i.close) // for a search that cannot pause
	})()
	rest, err := t.load(storing, t.record.Rest)
	for continued := false; err == nil && !t.record.isDone() && t.record.Fault == ""; continued = true {
		rest, err = t.advance(storing, rest, continued)
		if err == nil && rest != nil {
			err = cmp.Or(ctx.Err(), t.checkPhase(storing))
		}
	}
	return err
}

func (t *task) key(name string) string { return keyOf(t.phase, name) }

// checkPhase fails as for a missing job if no more work is wanted.
func (t *task) checkPhase(ctx context.Context) error {
	stored, _, err := get[phaseRecord](ctx, t.store, t.key(phaseKey))
	if stored.Ended {
		return jetstream.ErrKeyNotFound
	}
	return err
}

// listen follows the calls for work, and the best objective.
func (t *task) listen(ctx context.Context) (release func(), err error) {
	calls, err := t.conn.QueueSubscribe(hungrySubject, consumerName, func(*nats.Msg) { t.hungry.Add(1) })
	if err != nil {
		return nil, err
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
		if !errors.Is(err, jetstream.ErrKeyExists) {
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

// advance runs the task for a while, and commits. It returns what is left.
func (t *task) advance(ctx context.Context, subproblem []byte, continued bool) (rest []byte, err error) {
	t.warm.Store(false)
	t.due.Store(false)
	warming, expiring := time.AfterFunc(leastRunTime, func() { t.warm.Store(true) }), time.AfterFunc(runTime, func() { t.due.Store(true) })
	progress, err := t.search.Run(subproblem, continued, t)
	warming.Stop()
	expiring.Stop()
	switch {
	case errors.Is(err, context.Canceled):
		return nil, err
	case err != nil:
		t.record.Fault = err.Error()
		return nil, t.commit(ctx, nil)
	}
	rest, given := t.divide(progress.Rest)
	if err := t.note(ctx, progress, rest); err != nil {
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
		rest, branch = t.search.Split(rest)
		if branch != nil {
			given = append(given, branch)
		}
	}
	if rest != nil && len(t.record.Solutions)+len(t.record.Children) >= maxEntries {
		return nil, append(given, rest)
	}
	return rest, given
}

func (t *task) note(ctx context.Context, progress remote.Progress, rest []byte) (err error) {
	r := &t.record
	r.Bound, r.Nodes = progress.Bound, r.Nodes+progress.Nodes
	if progress.Count != nil {
		r.Count = new(big.Int).Add(progress.Count, cmp.Or(r.Count, new(big.Int)))
	}
	if len(progress.Solutions) > 0 {
		b, err := t.saveSolutions(ctx, progress.Solutions)
		if err != nil {
			return err
		}
		r.Solutions = append(r.Solutions, b)
	}
	r.Rest, err = t.save(ctx, rest, inlineSubproblem)
	return err
}

// commit stores the children first and queues them last. One whose parent's record never names it is never run, and
// the coordinator queues any that a crash leaves out.
func (t *task) commit(ctx context.Context, given [][]byte) (err error) {
	const nameLength = 16
	first := len(t.record.Children)
	for _, subproblem := range given {
		c := child{rand.Text()[:nameLength], t.record.Bound}
		rest, err := t.save(ctx, subproblem, inlineSubproblem)
		if err == nil {
			_, err = put(ctx, t.store, t.key(c.Name), taskRecord{Rest: rest, Bound: c.Bound}, 0)
		}
		if err != nil {
			return err
		}
		t.record.Children = append(t.record.Children, c)
	}
	t.revision, err = put(ctx, t.store, t.key(t.name.name), t.record, t.revision)
	for i := first; i < len(t.record.Children) && err == nil; i++ {
		err = t.enqueue(ctx, taskName{t.job, t.phase, t.record.Children[i].Name})
	}
	return err
}
