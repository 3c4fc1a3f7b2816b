package bench

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// program is one way to solve an instance.
type program struct {
	command []string
	input   string // a file for standard input
	// solveTime finds the seconds that the program reports for solving. If it
	// matches several times, they add up.
	solveTime *regexp.Regexp
}

func (p program) installed() bool {
	_, err := exec.LookPath(p.command[0])
	return err == nil
}

// run is a measured run. Times are in seconds.
type run struct {
	finished     bool
	whole, solve float64
	megabytes    float64
	output       string
}

// measure runs the programs in turns and keeps the best figures of each.
func (b *bench) measure(programs ...program) []run {
	if b.baseline == "" {
		return b.measureAll(programs)
	}
	runs := make([]run, len(programs))
	for i, p := range programs {
		if filepath.Dir(p.command[0]) != b.dir {
			continue
		}
		older := p
		older.command = slices.Concat([]string{filepath.Join(b.baseline, filepath.Base(p.command[0]))}, p.command[1:])
		pair := b.measureAll([]program{p, older})
		runs[i] = pair[0]
		b.sinceBaseline.add(pair[0].whole, pair[1].whole)
		b.detail(strings.Join(p.command[1:], " "), pair)
	}
	return runs
}

func (b *bench) measureAll(programs []program) []run {
	best := make([]run, len(programs))
	for round := range b.repeats {
		for i, p := range programs {
			// A slow run is long beside the noise, and is not repeated.
			const slow = 3
			if !p.installed() || round > 0 && (!best[i].finished || best[i].whole > slow) {
				continue
			}
			if r := b.runOnce(p); round == 0 {
				best[i] = r
			} else if r.finished {
				best[i].whole, best[i].solve = min(best[i].whole, r.whole), min(best[i].solve, r.solve)
			}
		}
	}
	return best
}

func (b *bench) runOnce(p program) run {
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	command := exec.CommandContext(ctx, p.command[0], p.command[1:]...)
	if p.input != "" {
		input := must(os.Open(p.input))
		defer input.Close()
		command.Stdin = input
	}
	output := must(os.Create(b.path("output")))
	defer output.Close()
	command.Stdout = output
	start := time.Now()
	fatal(command.Start())
	peak := watchMemory(command.Process.Pid)
	_ = command.Wait() // exit statuses are answers here
	r := run{whole: time.Since(start).Seconds(), megabytes: peak()}
	r.finished = command.ProcessState.Exited()
	r.output = string(must(os.ReadFile(output.Name())))
	if p.solveTime != nil {
		const tail = 1 << 16
		for _, match := range p.solveTime.FindAllStringSubmatch(r.output[max(0, len(r.output)-tail):], -1) {
			r.solve += must(strconv.ParseFloat(match[1], 64))
		}
	}
	return r
}

// watchMemory samples a process's peak resident size on Linux. The figure that
// wait returns would include the size of this program, which forked it.
func watchMemory(pid int) (stop func() float64) {
	done, result := make(chan struct{}), make(chan float64)
	go func() {
		peak := 0.0
		for pause := time.Millisecond; ; pause = min(pause+pause/8, 10*time.Millisecond) {
			select {
			case <-done:
				result <- peak
				return
			case <-time.After(pause):
			}
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)) // gone, or not Linux
			if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
				peak = must(strconv.ParseFloat(strings.Fields(rest)[0], 64)) / 1024
			}
		}
	}()
	return func() float64 {
		close(done)
		return <-result
	}
}

// show writes a figure of a run with three digits, or "-" if it did not finish.
func (r run) show(figure float64) string {
	if !r.finished {
		return "-"
	}
	return short(figure)
}

func short(figure float64) string {
	if figure == 0 || math.IsNaN(figure) || math.IsInf(figure, 0) {
		return "-"
	}
	return strconv.FormatFloat(figure, 'f', max(0, 2-int(math.Floor(math.Log10(figure)))), 64)
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func header(cells ...string) {
	fmt.Println()
	row(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

// ratios collects ratios for a geometric mean.
type ratios []float64

func (r *ratios) add(ours, theirs float64) string {
	if ours == 0 || theirs == 0 {
		return "-"
	}
	*r = append(*r, ours/theirs)
	return short(ours / theirs)
}

func (r ratios) mean() float64 {
	sum := 0.0
	for _, ratio := range r {
		sum += math.Log(ratio)
	}
	return math.Exp(sum / float64(len(r)))
}

func (r ratios) report(what string) {
	losses := len(slices.DeleteFunc(slices.Clone(r), func(ratio float64) bool { return ratio <= 1 }))
	fmt.Printf("\n%s: geometric mean %s over %d instances, of which %d are above 1. The worst is %s.\n",
		what, short(r.mean()), len(r), losses, short(slices.Max(append(r, 0))))
}

// detail shows the whole times of one instance on standard error, if asked.
func (b *bench) detail(name string, runs []run) {
	if b.verbose {
		for _, r := range runs {
			name += " " + r.show(r.whole)
		}
		fmt.Fprintln(os.Stderr, name)
	}
}

// duel collects ratios without a floor, of the instances that both sides finish and that one needs 0.1 s for.
type duel struct {
	ratios
	quick, onlyOurs, onlyTheirs int
}

func (d *duel) add(ours, theirs run) string {
	const telling = 0.1
	switch {
	case theirs.whole == 0 || !ours.finished && !theirs.finished:
	case !theirs.finished:
		d.onlyOurs++
	case !ours.finished:
		d.onlyTheirs++
	case max(ours.whole, theirs.whole) < telling:
		d.quick++
		return short(ours.whole / theirs.whole)
	default:
		return d.ratios.add(ours.whole, theirs.whole)
	}
	return "-"
}

func (d *duel) report(what string) {
	d.ratios.report(what + ", where one side needs 0.1 s")
	fmt.Printf("Left out: %d quicker ones, %d that only isoprop finishes, and %d that only the peer does.\n", d.quick, d.onlyOurs, d.onlyTheirs)
}
