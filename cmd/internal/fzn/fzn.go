// Package fzn holds the command line of the FlatZinc solver.
package fzn

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/files"
	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/models/flatzinc"
)

const usage = `Usage:
  fzn-isoprop install [FOLDER]   make "minizinc --solver isoprop" work
  fzn-isoprop [flags] MODEL.fzn  solve a FlatZinc model; "-" is standard input
`

const exitError = 2

type command struct {
	*host.Host
	options flatzinc.Options
	// limit is in milliseconds.
	limit       int64
	memory      host.Memory
	showVersion bool
	stdout      host.Watched
	// wrote says that output has begun.
	wrote atomic.Bool
}

// Run runs one command line, and returns its exit status. install may be nil.
func Run(ctx context.Context, h *host.Host, arguments []string, install func(folders []string) error) int {
	c := &command{Host: h, stdout: host.Watched{Writer: h.Stdout}}
	words, err := c.parse(arguments)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return exitError // the flags have said why
	case c.showVersion:
		fmt.Fprintln(h.Stdout, "fzn-isoprop version", host.Version(h.Version))
	case len(words) > 0 && len(words) <= 2 && words[0] == "install" && install != nil:
		err = install(words[1:])
	case len(words) != 1:
		err = errors.New("expected one model; see fzn-isoprop -h")
	case c.options.Limit < 0 || c.options.Threads < 0 || c.limit < 0:
		err = errors.New("-n, -p and -t cannot be negative")
	default:
		err = host.Attempt(func() error { return c.solve(remote.With(ctx, h.Driver), words[0]) })
	}
	if err != nil {
		c.note(err.Error())
		return exitError
	}
	return 0
}

func (c *command) note(text string) { fmt.Fprintln(c.Stderr, "fzn-isoprop:", files.Printable(text)) }

// parse lets flags follow the file.
func (c *command) parse(arguments []string) (words []string, err error) {
	flags := flag.NewFlagSet("fzn-isoprop", flag.ContinueOnError)
	flags.SetOutput(c.Stderr)
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), usage)
		flags.PrintDefaults()
	}
	o := &c.options
	flags.BoolVar(&o.All, "a", false, "print all solutions, or each better one")
	flags.Int64Var(&o.Limit, "n", 0, "stop after `N` solutions")
	flags.BoolVar(&o.Intermediate, "i", false, "print each better solution")
	flags.BoolVar(&o.Free, "f", false, "ignore the search annotations")
	flags.BoolVar(&o.Statistics, "s", false, "print statistics")
	flags.IntVar(&o.Threads, "p", 1, "use at most `N` cores")
	seed := flags.Int64("r", 0, "seed `N` for random choices")
	flags.Int64Var(&c.limit, "t", 0, "give up after `N` milliseconds")
	flags.Func("max-memory", "stop beyond this `SIZE`, such as 4GiB (default: what the process may use)", func(text string) (err error) {
		c.memory.Limit, err = host.ParseSize(text)
		return err
	})
	flags.BoolVar(&c.showVersion, "version", false, "print the version")
	for err = flags.Parse(arguments); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		words = append(words, flags.Arg(0))
	}
	o.Seed = uint64(*seed)
	o.Warnings = c.Stderr
	return words, err
}

// Write is the command's standard output.
func (c *command) Write(data []byte) (int, error) {
	c.wrote.Store(true)
	return c.stdout.Write(data)
}

func (c *command) solve(ctx context.Context, path string) error {
	searching := make(chan struct{})
	if !c.Worker {
		var release func()
		ctx, release = c.applyLimits(ctx, searching)
		defer release()
	}
	input, err := c.Open(path)
	if err != nil {
		return err
	}
	defer input.Close()
	model, err := flatzinc.Read(input, path)
	if err != nil {
		return err
	}
	close(searching)
	return model.Solve(ctx, c, c.options)
}

// applyLimits leaves behind a command that is still reading after its time, or that nobody reads from.
func (c *command) applyLimits(ctx context.Context, searching <-chan struct{}) (context.Context, func()) {
	ctx, interrupt := host.UntilInterrupted(ctx)
	expire := func() {}
	if c.limit > 0 {
		ctx, expire = context.WithTimeout(ctx, time.Duration(c.limit)*time.Millisecond)
	}
	c.memory.Exhausted = func(cause string) {
		c.note(cause)
		c.abandon()
	}
	c.memory.Watch(ctx)
	done := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		host.Go(func() { c.stdout.ExitWhenBlocked(0, done) })
		select {
		case <-searching:
		case <-done:
		case <-time.After(host.GracePeriod):
			c.abandon()
		}
	})
	return ctx, func() {
		stop()
		close(done)
		expire()
		interrupt()
	}
}

func (c *command) abandon() {
	if !c.wrote.Load() {
		fmt.Fprintln(c.Stdout, "=====UNKNOWN=====")
	}
	os.Exit(0)
}
