package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/isoprop/isoprop/cmd/internal/host"
)

// worker takes tasks from the queue, one at a time.
type worker struct {
	*client
	note func(text string)
	// instance is kept from task to task. It is nil after any fault, since it may then know of a solution that no record has.
	instance *instance
	// doing names the job, for the roll call.
	doing    atomic.Pointer[string]
	lastNote string
}

const (
	// hungerPeriod is how often an idle worker calls for work at first. It calls less often as time passes.
	hungerPeriod = 20 * time.Millisecond
	retryPause   = 200 * time.Millisecond
)

// Work runs so many workers until ctx ends. Once they have reached the server, they wait for it without limit.
func Work(ctx context.Context, access Access, patience time.Duration, threads int, note func(text string)) error {
	c, err := access.await(ctx, patience)
	if err != nil {
		return err
	}
	defer c.close()
	var workers sync.WaitGroup
	for range threads {
		workers.Go(func() { (&worker{client: c, note: note}).serveGuarded(ctx) })
	}
	workers.Wait()
	return c.conn.LastError()
}

// serveGuarded ends the program on a fault, since the job would otherwise wait for this worker.
func (w *worker) serveGuarded(ctx context.Context) { host.Guarded(func() { w.serve(ctx) }) }

func (w *worker) serve(ctx context.Context) {
	defer w.forget()
	machine, _ := os.Hostname() // a name is only for people
	w.doing.Store(new("idle"))
	roll, err := w.conn.Subscribe(rollSubject, func(m *nats.Msg) {
		_ = m.Respond(fmt.Appendf(nil, "%s, process %d: %s", machine, os.Getpid(), *w.doing.Load())) // the caller may be gone
	})
	if err == nil {
		defer func() { _ = roll.Unsubscribe() }() // the connection may be gone
	}
	for ctx.Err() == nil && !w.conn.IsClosed() {
		consumer, err := w.consumer(ctx, 0)
		for err == nil && ctx.Err() == nil {
			err = w.takeOne(ctx, consumer)
		}
		w.forget()
		w.report(ctx, err)
		select {
		case <-ctx.Done():
		case <-time.After(retryPause):
		}
	}
}

func (w *worker) report(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil && !errors.Is(err, jetstream.ErrKeyExists) && err.Error() != w.lastNote {
		w.lastNote = err.Error()
		w.note(w.lastNote)
	}
}

func (w *worker) forget() {
	if w.instance != nil {
		w.instance.close()
		w.instance = nil
	}
}

// await calls for work until a task comes, for at most a second.
func (w *worker) await(ctx context.Context, consumer jetstream.Consumer) (jetstream.Msg, error) {
	batch, err := consumer.Fetch(1, jetstream.FetchMaxWait(time.Second))
	if err != nil {
		return nil, err
	}
	for pause := hungerPeriod / 4; ; pause += hungerPeriod {
		select {
		case <-ctx.Done():
			return nil, nil
		case m := <-batch.Messages():
			if m == nil {
				return nil, batch.Error()
			}
			return m, nil
		case <-time.After(pause):
			if err := w.conn.Publish(hungrySubject, nil); err != nil {
				return nil, err
			}
		}
	}
}

func (w *worker) takeOne(ctx context.Context, consumer jetstream.Consumer) error {
	m, err := w.await(ctx, consumer)
	if m == nil {
		return err
	}
	name, ok := parseSubject(m.Subject())
	if !ok {
		return m.Term()
	}
	w.doing.Store(new("job " + name.job))
	defer w.doing.Store(new("idle"))
	stop := renewLease(ctx, m, consumer)
	err = w.do(ctx, name)
	stop()
	switch {
	case err == nil:
		return m.Ack()
	case isMissing(err): // the job has ended
		w.forget()
		return m.Ack()
	case errors.Is(err, errUnfit):
		return errors.Join(fmt.Errorf("job %s: %w", name.job, err), m.NakWithDelay(DefaultLease))
	case isRefusal(err):
		err = errors.Join(err, w.conn.Publish(faultSubjects+name.job, []byte(err.Error())))
	}
	return errors.Join(err, m.Nak(), w.conn.FlushTimeout(requestTime))
}

func renewLease(ctx context.Context, m jetstream.Msg, consumer jetstream.Consumer) (stop func()) {
	const renewals, longest = 4, 200 * time.Millisecond
	ctx, stop = context.WithCancel(context.WithoutCancel(ctx))
	host.Go(func() {
		for ticks := time.Tick(min(consumer.CachedInfo().Config.AckWait/renewals, longest)); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				_ = m.InProgress() // a lease that lapses costs only time
			}
		}
	})
	return stop
}

func (w *worker) do(ctx context.Context, name taskName) (err error) {
	if w.instance == nil || w.instance.job != name.job || w.instance.phase != name.phase {
		w.forget()
		w.instance, err = w.newInstance(ctx, name)
		if err != nil {
			return err
		}
	}
	return runTask(ctx, w.client, w.instance, name)
}
