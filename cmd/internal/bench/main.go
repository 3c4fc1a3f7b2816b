// Package bench measures isoprop beside the peers that are installed, in one
// run and on the same inputs, checks the answers, and prints Markdown tables.
//
//	go run cmd/bench.go [flags] SUITE...
package bench

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// bench holds what the suites share.
type bench struct {
	dir      string // for inputs and the program
	limit    time.Duration
	repeats  int
	only     *regexp.Regexp
	verbose  bool
	plotFile string
	wrong    []string
	// baseline is a folder of older programs, and sinceBaseline our times over theirs.
	baseline      string
	sinceBaseline ratios
}

func suites() map[string]func(*bench) {
	return map[string]func(*bench){
		"aut":        (*bench).aut,
		"canon":      (*bench).canon,
		"regular":    (*bench).regular,
		"uniq":       (*bench).uniq,
		"filters":    (*bench).filters,
		"techniques": (*bench).techniques,
		"side":       (*bench).side,
		"layout":     (*bench).layout,
		"rules":      (*bench).rules,
		"shapes":     (*bench).shapes,
		"wordings":   (*bench).wordings,
		"queries":    (*bench).queries,
		"related":    (*bench).related,
		"pairwise":   (*bench).pairwise,
		"motifs":     (*bench).motifs,
		"hard":       (*bench).hard,
		"walks":      (*bench).walks,
		"edits":      (*bench).edits,
		"planted":    (*bench).planted,
		"chemistry":  (*bench).chemistry,
		"smarts":     (*bench).smarts,
		"parallel":   (*bench).parallel,
		"simulated":  (*bench).simulated,
		"tails":      (*bench).tails,
		"sat":        (*bench).sat,
		"subgraph":   (*bench).subgraph,
		"almost":     (*bench).almost,
		"minizinc":   (*bench).minizinc,
		"reading":    (*bench).reading,
		"large":      (*bench).large,
		"scaling":    (*bench).scaling,
	}
}

// Main runs the suites that the command line names.
func Main() {
	b := &bench{}
	flag.DurationVar(&b.limit, "limit", 10*time.Second, "time allowed for each run")
	flag.IntVar(&b.repeats, "repeats", 3, "runs of each program, of which the fastest counts")
	flag.BoolVar(&b.verbose, "v", false, "show each instance of a suite that prints only totals")
	flag.StringVar(&b.plotFile, "plot", "", "SVG file for a cactus plot of the aut suite")
	flag.StringVar(&b.baseline, "baseline", "", "folder of older isoprop programs to run in place of the peers")
	out := flag.String("out", "", "folder in which to write SUITE.md, instead of printing")
	only := flag.String("only", "", "regular expression that selects instances by name")
	flag.Parse()
	if flag.NArg() == 0 || slices.ContainsFunc(flag.Args(), func(name string) bool { return suites()[name] == nil }) {
		fatal(fmt.Errorf("name one or more suites: %s", strings.Join(slices.Sorted(maps.Keys(suites())), ", ")))
	}
	b.only = must(regexp.Compile(*only))
	b.dir = must(os.MkdirTemp("", "isoprop-bench"))
	build := exec.Command("go", "build", "-o", b.dir, "github.com/isoprop/isoprop/cmd/...")
	build.Env = append(os.Environ(), "CGO_ENABLED=0") // as the README installs it
	if output, err := build.CombinedOutput(); err != nil {
		fatal(fmt.Errorf("%w: %s", err, output))
	}
	for _, name := range flag.Args() {
		if *out == "" {
			b.runSuite(name)
		} else {
			b.saveSuite(name, filepath.Join(*out, name+".md"))
		}
	}
	fatal(os.RemoveAll(b.dir))
	if len(b.wrong) > 0 {
		fatal(fmt.Errorf("wrong answers:\n%s", strings.Join(b.wrong, "\n")))
	}
}

func (b *bench) runSuite(name string) {
	fmt.Printf("# %s\n\nEach run has a limit of %v, and the fastest of %d counts. `-` means that none finished.\n", name, b.limit, b.repeats)
	limit := b.limit
	suites()[name](b)
	b.limit = limit
	if b.baseline != "" {
		b.sinceBaseline.report("Time over that of the baseline")
		b.sinceBaseline = nil
	}
}

// saveSuite replaces the file only when the suite has ended.
func (b *bench) saveSuite(name, path string) {
	terminal := os.Stdout
	os.Stdout = must(os.Create(b.path("suite.md")))
	b.runSuite(name)
	fatal(os.Stdout.Close())
	os.Stdout = terminal
	fatal(os.WriteFile(path, must(os.ReadFile(b.path("suite.md"))), 0o600))
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// expect notes a wrong answer, unless the run gave none.
func (b *bench) expect(instance string, r run, right bool) {
	if r.finished && !right {
		b.wrong = append(b.wrong, fmt.Sprintf("%s: %.200s", instance, r.output))
	}
}

func fatal(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func must[T any](value T, err error) T {
	fatal(err)
	return value
}
