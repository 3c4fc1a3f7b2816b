// Command isoprop matches labelled graphs. Run "isoprop help" for its commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cmd/internal/files"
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

func main() {
	// Nearly all memory is large arrays that live to the end.
	if os.Getenv("GOGC") == "" {
		const gcPercent = 200
		debug.SetGCPercent(gcPercent)
	}
	a := &app{out: newOutput(os.Stdout)}
	err := a.rootCommand().Execute()
	if err = errors.Join(err, a.out.flush()); err != nil {
		note(err.Error())
		a.status = exitError
	}
	os.Exit(int(a.status))
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "isoprop",
		Short: "Match labelled graphs, exactly and under extra constraints",
		Long: `Match labelled graphs, exactly and under extra constraints.

"-" is standard input. Exit status: 0 yes or done, 1 no, 2 error,
3 stopped by a limit or Ctrl-C before the answer was complete.`,
		Version:       version(),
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
	root.AddCommand(a.commands(os.Args[min(1, len(os.Args)):])...)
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

// note may quote the user's text, which must not steer the terminal.
func note(text string) { fmt.Fprintln(os.Stderr, "isoprop:", files.Printable(text)) }
