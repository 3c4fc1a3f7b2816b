package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// gracePeriod is how long a command may take to notice that it was stopped.
const gracePeriod = 200 * time.Millisecond

// untilInterrupted ends on Ctrl-C, and lets a second one kill. Catching signals starts two
// threads, which takes as long as a small job does, so it waits a moment.
func untilInterrupted() context.Context {
	const delay = 20 * time.Millisecond
	ctx, cancel := context.WithCancel(context.Background())
	time.AfterFunc(delay, func() {
		defer cancel()
		caught, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
		defer stop()
		<-caught.Done()
	})
	return ctx
}

// run gives a command a context that ends on --timeout and Ctrl-C. Reading and
// some single steps cannot be interrupted, so a command that has not begun its
// answer soon after is left behind.
func (a *app) run(work func(ctx context.Context, args []string) (exitStatus, error)) func(*cobra.Command, []string) error {
	return func(_ *cobra.Command, args []string) error {
		if a.threads < 0 || a.timeout < 0 {
			return errors.New("--threads and --timeout cannot be negative")
		}
		if err := cmp.Or(a.input.pairTables(args), a.checkDrawing()); err != nil {
			return err
		}
		if a.threads > 0 && a.threads < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(a.threads)
		}
		a.threads = runtime.GOMAXPROCS(0)
		ctx := untilInterrupted()
		if a.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, a.timeout)
			defer cancel()
		}
		defer context.AfterFunc(ctx, func() {
			time.Sleep(gracePeriod)
			if a.out.abandon() {
				os.Exit(int(exitStopped))
			}
		})()
		a.out.progress.start()
		defer a.out.progress.erase()
		var err error
		if a.status, err = work(ctx, args); err != nil && errors.Is(err, ctx.Err()) {
			a.out.unknown()
			a.status, err = exitStopped, nil
		}
		return err
	}
}
