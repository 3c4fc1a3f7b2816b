package cluster

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// crew is the workers that one process has for one job. They share its inputs.
type crew struct {
	*pool
	venue
	store   *store
	command command
	dismiss context.CancelFunc

	// The pool's mutex guards the rest. heard is the time of the last advert, and busy counts the workers with a task.
	phase   int
	lease   time.Duration
	heard   time.Time
	busy    int
	refusal string
}

func (c *crew) serve(ctx context.Context, build string) {
	if build != ownBuild() {
		c.fail(fmt.Errorf("%w: it is of isoprop %s, and the job of %s", errUnfit, ownBuild(), build))
		return
	}
	for err := c.fetch(ctx); err != nil; err = c.fetch(ctx) {
		if ctx.Err() == nil {
			c.fail(err)
		}
		if errors.Is(err, errUnfit) || !pause(ctx, beat) {
			return
		}
	}
	var workers fault.Group
	for number := range c.threads {
		workers.Go(func() { host.Guarded(func() { (&worker{crew: c, number: number}).serve(ctx) }) })
	}
	workers.Wait()
}

func (c *crew) fetch(ctx context.Context) (err error) {
	c.store, err = c.openStore(ctx, c.Job, c.Epoch)
	c.command = c.pool.command
	if err != nil || c.only == c.venue {
		return err
	}
	job, _, err := get[jobRecord](ctx, c.store, jobKey)
	if err != nil {
		return err
	}
	if job.Version != remote.Version {
		return fmt.Errorf("%w: it has format version %d, not %d", errUnfit, job.Version, remote.Version)
	}
	data, err := c.store.load(ctx, job.Command)
	if err != nil {
		return err
	}
	c.command, err = unpackCommand(data)
	if err != nil {
		return fmt.Errorf("%w: %w", errUnfit, err)
	}
	return nil
}

// fail tells the user of a fault, unless it is one that a job meets as it ends.
func (c *crew) fail(err error) {
	if !isConflict(err) && !isMissing(err) && !errors.Is(err, nats.ErrNoResponders) && !errors.Is(err, jetstream.ErrNoStreamResponse) {
		c.report(c.Job, err)
	}
	if errors.Is(err, errUnfit) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.refusal = strings.TrimPrefix(err.Error(), errUnfit.Error()+": ")
	}
}

// isWanted needs the mutex.
func (c *crew) isWanted() bool {
	return c.refusal == "" && c.phase != noPhase && time.Since(c.heard) < restAfter
}

// wantedPhase is the phase that the worker with a number should work on, or noPhase.
func (c *crew) wantedPhase(number int) int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.isWanted() || number >= c.shareOf(c) {
		return noPhase
	}
	return c.phase
}

// hold counts a worker as busy, and renews the lease of its task, until release is called.
func (c *crew) hold(name taskName) (release func()) {
	const renewals = 4
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.busy++
	c.phase = name.Phase // the task may have overtaken its advert
	renew := func() { c.tell(news{taskName: name, State: held}) }
	renew()
	stop := repeat(min(max(c.lease/renewals, time.Millisecond), beat), renew)
	return func() {
		stop()
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.busy--
	}
}

func (c *crew) tell(n news) { send(c.conn, c.newsSubject(), n) }
