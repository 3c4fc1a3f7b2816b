package cli

import (
	"cmp"
	"context"
	"errors"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// checkPeriod is how long a stopped command may take to check its best answer.
const checkPeriod = 3 * time.Second

// run gives a command its limits, and a context that ends on --timeout and Ctrl-C.
func (a *app) run(work func(ctx context.Context, args []string) (exitStatus, error)) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) (err error) {
		args = a.input.withSMARTS(args)
		err = cmp.Or(a.checkLimits(c.Name()), a.input.pairTables(args), a.checkDrawing(), a.input.noticeMolecules(args))
		if err != nil {
			return err
		}
		defer a.input.reportSkipped()
		ctx := remote.With(c.Context(), a.host.Driver)
		if a.host.Worker {
			a.threads = 1
			a.status, err = work(ctx, args)
			return err
		}
		ctx, release := a.limit(ctx)
		defer release()
		a.out.progress.start(a.host.Status)
		defer a.out.progress.erase()
		a.status, err = work(ctx, args)
		if err != nil && errors.Is(err, ctx.Err()) {
			a.out.unknown()
			a.status, err = exitStopped, nil
		}
		return cmp.Or(err, a.out.flush())
	}
}

func (a *app) checkLimits(command string) (err error) {
	if a.threads < 0 || a.timeout < 0 {
		return errors.New("--threads and --timeout cannot be negative")
	}
	a.command = command
	if a.maxMemory != "" {
		a.memory.Limit, err = host.ParseSize(a.maxMemory)
	}
	return err
}

// limit starts the clock and the watch on memory. Reading and some single steps cannot be interrupted, so a
// command that has not begun its answer soon after its time is left behind.
func (a *app) limit(ctx context.Context) (context.Context, func()) {
	a.limitThreads()
	ctx, interrupt := host.UntilInterrupted(ctx)
	expire := func() {}
	if a.timeout > 0 {
		ctx, expire = context.WithTimeout(ctx, a.timeout)
	}
	a.memory.Exhausted = func(cause string) {
		a.note(cause)
		a.out.abandon()
		os.Exit(int(exitStopped))
	}
	a.memory.Watch(ctx)
	done := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		host.Go(func() { a.out.stdout.ExitWhenBlocked(int(exitStopped), done) })
		a.leaveBehind(done)
	})
	return ctx, func() {
		stop()
		close(done)
		expire()
		interrupt()
	}
}

func (a *app) leaveBehind(done <-chan struct{}) {
	wait := host.GracePeriod
	if a.out.patient.Load() || a.host.Driver != nil {
		wait += checkPeriod
	}
	select {
	case <-done:
	case <-time.After(wait):
		if a.out.abandon() {
			os.Exit(int(exitStopped))
		}
	}
}

// limitThreads holds the runtime to --threads too, unless it serves workers.
func (a *app) limitThreads() {
	cores := runtime.GOMAXPROCS(0)
	a.threads = min(cmp.Or(a.threads, cores), cores)
	if threads := a.threads; threads < cores && a.host.Driver == nil {
		time.AfterFunc(host.SetUpDelay, func() { runtime.GOMAXPROCS(threads) })
	}
}

// admit estimates the least memory that a command needs for a graph.
func (a *app) admit(vertices, edges int) error {
	if a.host.Worker {
		return nil
	}
	perVertex, perEdge := int64(100), int64(24)
	switch a.command {
	case "convert", "verify":
		perVertex = 16
	case "gen":
		perVertex, perEdge = 16, 64
	case "diff", "almost":
		perVertex = 300
	}
	return a.memory.Admit(perVertex*int64(vertices) + perEdge*int64(edges))
}
