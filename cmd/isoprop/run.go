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

// checkPeriod is how much longer it may take to check its best answer.
const checkPeriod = 3 * time.Second

// setUpDelay is longer than a small job takes.
const setUpDelay = 20 * time.Millisecond

// untilInterrupted ends on Ctrl-C, and lets a second one kill. Catching signals starts two
// threads, which takes as long as a small job does, so it waits a moment.
func untilInterrupted() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	time.AfterFunc(setUpDelay, func() {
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
		a.input.noticeSMILES(args)
		defer a.input.reportSkipped()
		a.limitThreads()
		ctx := untilInterrupted()
		if a.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, a.timeout)
			defer cancel()
		}
		defer context.AfterFunc(ctx, func() {
			time.Sleep(gracePeriod)
			if a.out.patient.Load() {
				time.Sleep(checkPeriod)
			}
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

// limitThreads holds the runtime to --threads too. That takes as long as a small job does, so it waits a moment.
func (a *app) limitThreads() {
	cores := runtime.GOMAXPROCS(0)
	a.threads = min(cmp.Or(a.threads, cores), cores)
	if threads := a.threads; threads < cores {
		time.AfterFunc(setUpDelay, func() { runtime.GOMAXPROCS(threads) })
	}
}
