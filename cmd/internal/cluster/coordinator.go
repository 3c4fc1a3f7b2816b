package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// Options configure a run.
type Options struct {
	Access
	// Workers is the number of workers in this process.
	Workers int
	// Lease is how long a silent worker keeps its task, and Patience how long the server may be lost.
	Lease, Patience time.Duration
	// Announce is told the address of an embedded server, if it is not nil.
	Announce func(url string)
}

// coordinator is the remote.Driver of the process that prints. It connects only once a search needs it.
type coordinator struct {
	Options
	arguments []string
	inputs    inputs
	phases    int
	// unfinished says that a search was stopped, so that its storage should stay.
	unfinished bool
	status     atomic.Pointer[string]

	*client
	*store
	stopWorkers context.CancelFunc
	workers     sync.WaitGroup
	faults      chan string
}

// Run runs a command of isoprop on a cluster, and returns its exit status.
func Run(ctx context.Context, h *host.Host, options Options, arguments []string) (int, error) {
	if err := checkCommand(arguments); err != nil {
		return 0, err
	}
	c := &coordinator{Options: options, arguments: withoutLimits(arguments), inputs: inputs{files: map[string][]byte{}, disk: h.Files}}
	c.status.Store(new(""))
	h.Files, h.Driver, h.Status = c.inputs.open, c, func() string { return *c.status.Load() }
	status := runCommand(ctx, h, arguments)
	if c.client == nil {
		return status, nil
	}
	defer c.close()
	if c.stopWorkers != nil {
		c.stopWorkers()
		c.workers.Wait()
	}
	const exitError = 2
	if c.unfinished || status == exitError || c.store == nil {
		return status, nil
	}
	return status, c.erase(ctx, c.job)
}

func (c *coordinator) jobName() string {
	const digits = 16
	text := fmt.Sprintf("%d %q", remote.Version, c.arguments)
	for _, path := range slices.Sorted(maps.Keys(c.inputs.files)) {
		text += fmt.Sprintf(" %q %s", path, hashOf(c.inputs.files[path]))
	}
	return hashOf([]byte(text))[:digits]
}

// begin stores the job, and starts the local workers.
func (c *coordinator) begin(ctx context.Context) (err error) {
	c.client, err = c.await(ctx, c.Patience)
	if err != nil {
		return err
	}
	if c.server != nil {
		c.endLeases(ctx)
	}
	if c.server != nil && c.Announce != nil {
		c.Announce(c.server.ClientURL())
	}
	if err := c.insist(ctx, func() error { return c.storeJob(ctx) }); err != nil {
		return err
	}
	c.faults = make(chan string, 1)
	_, err = c.conn.Subscribe(faultSubjects+c.job, func(m *nats.Msg) {
		select {
		case c.faults <- string(m.Data):
		default:
		}
	})
	working, stop := context.WithCancel(context.WithoutCancel(ctx))
	c.stopWorkers = stop
	for range c.Workers {
		c.workers.Go(func() { (&worker{client: c.client, note: func(string) {}}).serveGuarded(working) })
	}
	return err
}

func (c *coordinator) storeJob(ctx context.Context) error {
	if _, err := c.consumer(ctx, c.Lease); err != nil {
		return err
	}
	s, err := c.createStore(ctx, c.jobName())
	if err != nil {
		return err
	}
	c.store = s
	job := jobRecord{Version: remote.Version, Arguments: c.arguments, Inputs: map[string]blob{}}
	for path, data := range c.inputs.files {
		job.Inputs[path], err = c.save(ctx, data, 0)
		if err != nil {
			return err
		}
	}
	return unlessExists(put(ctx, c.store, jobKey, job, 0))
}

// insist repeats an idempotent step while the server may only be restarting.
func (c *coordinator) insist(ctx context.Context, step func() error) error {
	const pause = 100 * time.Millisecond
	for start := time.Now(); ; time.Sleep(pause) {
		switch err := step(); {
		case err == nil || ctx.Err() != nil:
			return cmp.Or(ctx.Err(), err)
		case isMissing(err) || c.isCancelled(ctx):
			return errors.New("the job has been cancelled")
		case isRefusal(err):
			return storageFault(err.Error())
		case errors.Is(err, remote.ErrForeign):
			return err
		case time.Since(start) > c.Patience:
			return fmt.Errorf("the server is lost (%w); finished work is kept, and the same command resumes it", err)
		}
	}
}

// isCancelled asks the server itself, since a bucket that is gone is as silent as a server that is.
func (c *coordinator) isCancelled(ctx context.Context) bool {
	if c.store == nil {
		return false
	}
	_, err := c.openStore(ctx, c.job)
	return isMissing(err)
}

func storageFault(cause string) error {
	return fmt.Errorf("the server cannot store the job, and its disk may be full (%s); finished work is kept, and the same command resumes it", cause)
}

// Drive implements remote.Driver.
func (c *coordinator) Drive(ctx context.Context, s remote.Search) (remote.Summary, error) {
	c.unfinished = true
	p := newPhase(c, s)
	var err error
	if c.client == nil {
		err = c.begin(ctx)
	}
	if err == nil {
		err = p.follow(ctx)
	}
	c.phases++
	if ctx.Err() != nil {
		return p.summary(), nil //nolint:nilerr // the end of ctx is no error
	}
	c.unfinished = err != nil
	return p.summary(), err
}
