// Package cli holds the commands of isoprop: flags in, a library call, and text out.
package cli

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cmd/internal/host"
)

// exitStatus is how a command ended.
type exitStatus int

const (
	exitYes exitStatus = iota
	exitNo
	exitError
	exitStopped
)

// app holds the flags that commands share, and their output.
type app struct {
	host      *host.Host
	memory    host.Memory
	maxMemory string
	// command is the name of the one that runs.
	command string
	// relay carries the answers of a stream between processes.
	relay   relay
	input   inputFlags
	out     *output
	timeout time.Duration
	threads int
	seed    uint64
	stats   bool
	drawing string
	// takesTiny lets a stream skip building the graphs that package tiny reads itself.
	takesTiny bool

	status exitStatus
}

// Run runs one command line, and returns its exit status.
func Run(ctx context.Context, h *host.Host, words []string) int {
	a := &app{host: h, out: newOutput(h)}
	a.input.app = a
	root := a.rootCommand(words)
	root.SetArgs(append([]string{}, words...))
	root.SetOut(h.Stdout)
	err := host.Attempt(func() error { return root.ExecuteContext(ctx) })
	err = cmp.Or(err, a.out.flush())
	if err != nil {
		a.note(err.Error())
		a.status = exitError
	}
	return int(a.status)
}

func (a *app) rootCommand(words []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "isoprop",
		Short: "Match labelled graphs, exactly and under extra constraints",
		Long: `Match labelled graphs, exactly and under extra constraints.

"-" is standard input. Exit status: 0 yes or done, 1 no, 2 error,
3 stopped by a limit or Ctrl-C before the answer was complete.`,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		return fmt.Errorf("%w; see '%s --help'", err, c.CommandPath())
	})
	flags := root.PersistentFlags()
	flags.DurationVar(&a.timeout, "timeout", 0, "give up after this long, such as 10s or 2m")
	flags.IntVar(&a.threads, "threads", 0, "use at most `N` cores (default all)")
	flags.Uint64Var(&a.seed, "seed", 0, "seed `N` for random choices")
	flags.StringVar(&a.maxMemory, "max-memory", "", "refuse or stop beyond this `SIZE`, such as 4GiB (default: what the process may use)")
	root.AddCommand(a.commands(words)...)
	if len(root.Commands()) > 1 {
		root.Version = host.Version(a.host.Version)
	} else {
		root.CompletionOptions.DisableDefaultCmd = true
	}
	return root
}

// commands builds only the one that the first word names, if it names one. Building all
// takes longer than a small job.
func (a *app) commands(words []string) (all []*cobra.Command) {
	makers := map[string]func() *cobra.Command{
		"iso": a.isoCommand, "match": a.matchCommand, "solve": a.solveCommand, "aut": a.autCommand, "canon": a.canonCommand, "uniq": a.uniqCommand,
		"almost": a.almostCommand, "refine": a.refineCommand, "verify": a.verifyCommand, "convert": a.convertCommand, "gen": a.genCommand,
		"diff": a.diffCommand, "common": a.commonCommand,
	}
	if len(words) > 0 && makers[words[0]] != nil {
		return append(all, makers[words[0]]())
	}
	for _, build := range makers {
		all = append(all, build())
	}
	return all
}

// arguments checks the number of positional arguments; most < 0 means any.
func arguments(least, most int) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("wrong number of arguments; usage: %s", c.UseLine())
		}
		return nil
	}
}

func (a *app) note(text string) { a.out.note(text) }
