package bench

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/isoprop/isoprop/internal/testing/shared"
)

// longSearch is a command that takes one thread five seconds or more.
type longSearch struct {
	name  string
	words []string
}

func (b *bench) longSearches() []longSearch {
	queens := func(name string, n int, objective string) string {
		const model = "let n = %d\nvar q[1..n] in 1..n\nrequire alldifferent(q)\n" +
			"require alldifferent(i in 1..n: q[i] + i)\nrequire alldifferent(i in 1..n: q[i] - i)\n%s\n"
		fatal(os.WriteFile(b.path(name), fmt.Appendf(nil, model, n, objective), 0o600))
		return b.path(name)
	}
	made := func(recipe string) string {
		path := b.path(strings.ReplaceAll(recipe, " ", "-") + ".dimacs")
		fatal(exec.Command(b.path("isoprop"), append([]string{"gen", "-o", path}, strings.Fields(recipe)...)...).Run())
		return path
	}
	searches := []longSearch{
		{"count: 14 queens", []string{"solve", "--count", queens("count.gip", 14, "")}},
		{"listing: 13 queens", []string{"solve", "--all", queens("all.gip", 13, "")}},
		{"count: 11-cycles in a random graph", []string{"match", "--count", made("cycle 11"), made("random 70 0.1")}},
		{"optimum: 13 weighted queens", []string{"solve", queens("best.gip", 13, "minimize sum(i in 1..n: (q[i] * i * 37) mod 101)")}},
		{"optimum: common subgraph of two random graphs", []string{"common", "--induced", made("random 23 0.3"), made("regular 26 7")}},
		{"optimum: edits between two random graphs", []string{"diff", "--exact", made("random 20 0.3"), made("regular 20 7")}},
	}
	if dir := shared.DataDir(); dir != "" {
		searches = append(searches, longSearch{"optimum: almost miles500 at k = 6", []string{"almost", "-k", "6", filepath.Join(dir, "almost", "miles500.col")}})
	}
	return slices.DeleteFunc(searches, func(s longSearch) bool { return !b.only.MatchString(s.name) })
}

// startCluster starts a server on loopback and two worker processes, and returns the command that uses them.
func (b *bench) startCluster() (run []string, stop func()) {
	name := b.path("isoprop-cluster")
	server := exec.Command(name, "serve", "--listen", "127.0.0.1:0", "--store", b.path("store"))
	notes := must(server.StderrPipe())
	fatal(server.Start())
	words := strings.Fields(must(bufio.NewReader(notes).ReadString('\n')))
	url, processes := words[len(words)-1], []*exec.Cmd{server}
	for range 2 {
		worker := exec.Command(name, "work", "--threads", "1", "--server", url)
		fatal(worker.Start())
		processes = append(processes, worker)
	}
	return []string{name, "run", "--workers", "0", "--server", url, "--"}, func() {
		for _, p := range slices.Backward(processes) {
			fatal(p.Process.Kill())
			_ = p.Wait() // it was killed
		}
	}
}

// parallel compares one thread, two threads, two worker processes, and a run that is killed halfway and resumed.
func (b *bench) parallel() {
	header("search", "1 thread s", "2 threads s", "speed-up", "machine's speed-up", "2 processes s", "over 2 threads", "killed and resumed s", "over 2 processes")
	for _, s := range b.longSearches() {
		threads := func(n string) program {
			return program{command: slices.Concat([]string{b.path("isoprop"), "--threads", n}, s.words, []string{"--json"})}
		}
		words := append(slices.Clone(s.words), "--json")
		sideBySide := b.runSideBySide(threads("1"))
		cluster, stop := b.startCluster()
		runs := b.measure(threads("1"), threads("2"), program{command: slices.Concat(cluster, words)})
		stop()
		runs = append(runs, b.resume(words, runs[2].whole/2))
		for _, r := range runs {
			b.expect(s.name, r, verdictOf(r.output) == verdictOf(runs[0].output))
		}
		row(s.name, short(runs[0].whole), short(runs[1].whole), short(runs[0].whole/runs[1].whole), short(2*runs[0].whole/sideBySide),
			short(runs[2].whole), short(runs[2].whole/runs[1].whole), short(runs[3].whole), short(runs[3].whole/runs[2].whole))
	}
}

// runSideBySide returns the seconds that two copies of a program take at once. They share
// nothing, so this shows what the machine's second core is worth.
func (b *bench) runSideBySide(p program) float64 {
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	start := time.Now()
	var copies sync.WaitGroup
	for range 2 {
		command := exec.CommandContext(ctx, p.command[0], p.command[1:]...)
		fatal(command.Start())
		copies.Go(func() { _ = command.Wait() }) // exit statuses are answers here
	}
	copies.Wait()
	return time.Since(start).Seconds()
}

// verdictOf keeps the fields of a result that do not depend on the order of the search.
func verdictOf(result string) string {
	return strings.Join(regexp.MustCompile(`"(status|count|objective|bound|orbits)":[^,}]*`).FindAllString(result, -1), " ")
}

// resume kills the coordinator with its server and workers after some seconds, and adds the time of a second run.
func (b *bench) resume(words []string, seconds float64) run {
	p := program{command: slices.Concat([]string{b.path("isoprop-cluster"), "run", "--workers", "2", "--store", b.path("store"), "--"}, words)}
	limit := b.limit
	b.limit = time.Duration(seconds * float64(time.Second))
	first := b.runOnce(p)
	b.limit = limit
	second := b.runOnce(p)
	second.whole += first.whole
	return second
}
