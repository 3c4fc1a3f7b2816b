// Command fzn-isoprop is isoprop as a solver for MiniZinc. See docs/minizinc.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/files"
	"github.com/isoprop/isoprop/models/flatzinc"
)

const usage = `Usage:
  fzn-isoprop install [FOLDER]   make "minizinc --solver isoprop" work
  fzn-isoprop [flags] MODEL.fzn  solve a FlatZinc model; "-" is standard input
`

// release is set by the release script.
var release = "0.0.0"

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "fzn-isoprop:", files.Printable(err.Error()))
		os.Exit(2)
	}
}

func run(arguments []string) error {
	var options flatzinc.Options
	flags := flag.NewFlagSet("fzn-isoprop", flag.ExitOnError)
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), usage)
		flags.PrintDefaults()
	}
	flags.BoolVar(&options.All, "a", false, "print all solutions, or each better one")
	flags.Int64Var(&options.Limit, "n", 0, "stop after `N` solutions")
	flags.BoolVar(&options.Intermediate, "i", false, "print each better solution")
	flags.BoolVar(&options.Free, "f", false, "ignore the search annotations")
	flags.BoolVar(&options.Statistics, "s", false, "print statistics")
	flags.IntVar(&options.Threads, "p", 1, "use at most `N` cores")
	seed := flags.Int64("r", 0, "seed `N` for random choices")
	limit := flags.Int64("t", 0, "give up after `N` milliseconds")
	showVersion := flags.Bool("version", false, "print the version")
	// Flags may follow the file.
	var words []string
	for _ = flags.Parse(arguments); flags.NArg() > 0; _ = flags.Parse(flags.Args()[1:]) { // a fault ends the program
		words = append(words, flags.Arg(0))
	}
	switch {
	case *showVersion:
		fmt.Println("fzn-isoprop version", release)
		return nil
	case len(words) > 0 && len(words) <= 2 && words[0] == "install":
		return install(words[1:])
	case len(words) != 1:
		return errors.New("expected one model; see fzn-isoprop -h")
	case options.Limit < 0 || options.Threads < 0 || *limit < 0:
		return errors.New("-n, -p and -t cannot be negative")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if *limit > 0 {
		ctx, stop = context.WithTimeout(ctx, time.Duration(*limit)*time.Millisecond)
		defer stop()
	}
	options.Seed = uint64(*seed)
	return solve(ctx, words[0], options)
}

func solve(ctx context.Context, path string, options flatzinc.Options) (err error) {
	input := os.Stdin
	if path != "-" {
		if input, err = os.Open(path); err != nil {
			return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		}
		defer input.Close()
	}
	model, err := flatzinc.Read(input, path)
	if err != nil {
		return err
	}
	return model.Solve(ctx, os.Stdout, options)
}
