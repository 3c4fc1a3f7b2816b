package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// Options configure a run.
type Options struct {
	Access
	// Workers is the number of workers in this process, and Replicas that of the servers that store the job, or 0 for the default.
	Workers, Replicas int
	// Lease is how long a silent worker keeps its task, and Patience how long the server may be lost.
	Lease, Patience time.Duration
	Note            func(text string)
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
	dispatcher *dispatcher
	// endings undo what begin has started, last first.
	endings []func()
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
	for _, end := range slices.Backward(c.endings) {
		end()
	}
	const exitError = 2
	if c.unfinished || status == exitError || c.store == nil {
		return status, nil
	}
	if err := c.insist(ctx, func() error { return c.closeJob(ctx) }); err != nil && !errors.Is(err, errCancelled) {
		c.Note(fmt.Sprintf("the answer is whole, but job %s may still be stored; 'isoprop-cluster cancel' frees it: %v", c.job, err))
	}
	return status, nil
}

// begin stores the job, and offers it to the workers.
func (c *coordinator) begin(ctx context.Context) (err error) {
	if c.URL == "" && c.Workers == 0 { // others must be able to join
		c.Serving.Listen = cmp.Or(c.Serving.Listen, "127.0.0.1:0")
	}
	c.client, err = c.await(ctx, c.Patience, c.Note)
	if err != nil {
		return err
	}
	if c.server != nil && c.Serving.Listen != "" {
		c.server.announce(c.Note)
	}
	name := jobName(c.arguments, c.inputs.files, ownBuild())
	presence, err := c.conn.Subscribe(presentSubjects+name, func(m *nats.Msg) { _ = m.Respond(nil) }) // silence says the same
	if err != nil {
		return err
	}
	c.endings = append(c.endings, func() { _ = presence.Unsubscribe() }) // the connection may be gone
	own := portable(c.arguments, c.inputs.files, string(os.PathSeparator))
	if err := c.insist(ctx, func() error { return c.openJob(ctx, name, own) }); err != nil {
		return err
	}
	if err := c.insist(ctx, func() error { return c.supersede(ctx) }); err != nil {
		return err
	}
	return c.offer(ctx, own)
}

func (c *coordinator) offer(ctx context.Context, own command) (err error) {
	a := advert{venue: venue{c.job, c.epoch}, Build: ownBuild(), Lease: c.Lease}
	if c.Workers > 0 {
		p := newPool(c.client, c.Workers, func(string) {})
		p.only, p.command = a.venue, own
		stop, err := p.start(context.WithoutCancel(ctx))
		if err != nil {
			return err
		}
		c.endings = append(c.endings, stop)
	}
	c.dispatcher, err = newDispatcher(c.conn, a)
	c.endings = append(c.endings, c.dispatcher.stop)
	return err
}

var errCancelled = errors.New("the job has been cancelled")

// insist repeats an idempotent step while the server may only be restarting.
func (c *coordinator) insist(ctx context.Context, step func() error) error {
	var failing time.Time
	for ; ; time.Sleep(retryPause) {
		err := step()
		failing = cmp.Or(failing, time.Now())
		switch {
		case err == nil || ctx.Err() != nil:
			return cmp.Or(ctx.Err(), err)
		case errors.Is(err, remote.ErrForeign):
			return err
		case c.isCancelled(ctx):
			return errCancelled
		case lastingCause(err) != "":
			return errors.New(lastingCause(err))
		case time.Since(failing) <= c.Patience:
		case errors.Is(c.conn.LastError(), nats.ErrPermissionViolation):
			return fmt.Errorf("the server does not allow a message (%w); this user needs the subjects isoprop.>, $JS.API.>, $KV.> and _INBOX.>", c.conn.LastError())
		case isMissing(err) && c.store != nil:
			return fmt.Errorf("the server has lost records that it had stored; cancel job %s, and run the command again", c.job)
		default:
			return fmt.Errorf("the server is lost (%w); finished work is kept, and the same command resumes it", err)
		}
	}
}

// isCancelled asks the server itself, since a bucket that is gone is as silent as a server that is.
func (c *coordinator) isCancelled(ctx context.Context) bool {
	if c.store == nil {
		return false
	}
	s, err := c.openStore(ctx, c.job, c.epoch)
	if err != nil {
		return isMissing(err)
	}
	job, _, err := get[jobRecord](ctx, s, jobKey)
	return err == nil && job.Epoch != c.epoch
}

// Drive implements remote.Driver.
func (c *coordinator) Drive(ctx context.Context, s remote.Search) (remote.Summary, error) {
	c.unfinished = true
	p := newPhase(c, s)
	err := ctx.Err()
	if err == nil && c.client == nil {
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
