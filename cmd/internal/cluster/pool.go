package cluster

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/fault"
)

// pool shares the threads of a process among the jobs that are advertised. Each job gets a crew.
type pool struct {
	*client
	threads int
	note    func(text string)
	// only is the one job that the workers of a coordinator serve, and command is what that runs.
	only    venue
	command command
	// turns holds a token for each run that is going on.
	turns   chan struct{}
	running fault.Group

	mutex    sync.Mutex
	crews    map[venue]*crew
	lastNote string
}

const (
	// A job's workers stop once it has not been advertised for restAfter, and its inputs go after forgetAfter.
	restAfter, forgetAfter = 2 * time.Second, 30 * time.Second
	// longestTurn keeps a step that cannot pause from holding up other jobs.
	longestTurn = time.Second
)

// Work runs so many workers until ctx ends. Once they have reached the server, they wait for it without limit.
func Work(ctx context.Context, access Access, patience time.Duration, threads int, note func(text string)) error {
	ownBuild() // before an upgrade can replace the file
	c, err := access.await(ctx, patience, note)
	if err != nil {
		return err
	}
	defer c.close()
	stop, err := newPool(c, threads, note).start(ctx)
	if err != nil {
		return err
	}
	defer stop()
	for !c.conn.IsClosed() {
		if !pause(ctx, beat) {
			return nil
		}
	}
	return c.conn.LastError()
}

// pause reports whether ctx has lasted.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}

func newPool(c *client, threads int, note func(text string)) *pool {
	return &pool{client: c, threads: threads, note: note, turns: make(chan struct{}, threads), crews: map[venue]*crew{}}
}

// start returns a function that has the workers commit what they have, and waits for that.
func (p *pool) start(ctx context.Context) (stop func(), err error) {
	ctx, cancel := context.WithCancel(ctx)
	_, advertErr := receive(p.conn, advertSubject, func(a advert) { p.hear(ctx, a) })
	_, rollErr := p.conn.Subscribe(rollSubject, p.answerRoll)
	stopSweeping := repeat(restAfter, p.sweep)
	return func() {
		stopSweeping()
		p.mutex.Lock()
		cancel()
		p.mutex.Unlock()
		p.running.Wait()
	}, errors.Join(advertErr, rollErr)
}

func (p *pool) hear(ctx context.Context, a advert) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if ctx.Err() != nil || p.only.Job != "" && a.venue != p.only {
		return
	}
	c := p.crews[a.venue]
	if c == nil {
		working, cancel := context.WithCancel(ctx)
		c = &crew{pool: p, venue: a.venue, dismiss: cancel}
		p.crews[a.venue] = c
		p.running.Go(func() { host.Guarded(func() { c.serve(working, a.Build) }) })
	}
	c.phase, c.lease, c.heard = a.Phase, a.Lease, time.Now()
}

func (p *pool) sweep() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for at, c := range p.crews {
		if time.Since(c.heard) > forgetAfter {
			c.dismiss()
			delete(p.crews, at)
		}
	}
}

// shareOf is how many threads a crew may use: an equal part, or what the others leave. The caller holds the mutex.
func (p *pool) shareOf(own *crew) int {
	jobs, left := 1, p.threads
	for _, c := range p.crews {
		if c != own && c.isWanted() {
			jobs++
			left -= c.busy
		}
	}
	return max((p.threads+jobs-1)/jobs, left)
}

// inTurn keeps the runs within the number of threads, where the shares add up to more.
func (p *pool) inTurn(run func()) {
	p.turns <- struct{}{}
	leave := sync.OnceFunc(func() { <-p.turns })
	defer leave()
	defer time.AfterFunc(longestTurn, leave).Stop()
	run()
}

func (p *pool) report(job string, err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if text := fmt.Sprintf("job %s: %v", job, err); text != p.lastNote {
		p.lastNote = text
		p.note(text)
	}
}
