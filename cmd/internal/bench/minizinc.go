package bench

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
)

// flatten compiles a model for our solver and for Gecode, and returns how to run each.
func (b *bench) flatten(model string, flags ...string) (programs []program) {
	source := b.writeFile("model.mzn", func(w *bufio.Writer) error { _, err := w.WriteString(model); return err })
	for _, solver := range [][2]string{{b.path("isoprop.msc"), b.path("fzn-isoprop")}, {"gecode", "fzn-gecode"}} {
		flat := b.path(filepath.Base(solver[1]) + ".fzn")
		compile := exec.Command("minizinc", "-c", "--solver", solver[0], "-I", b.path("isoprop-library/portable"), "--no-output-ozn", "--output-objective", "--output-mode", "dzn", "--fzn", flat, source)
		if output, err := compile.CombinedOutput(); err != nil {
			fatal(fmt.Errorf("%w: %s", err, output))
		}
		programs = append(programs, program{command: slices.Concat([]string{solver[1], "-s"}, flags, []string{flat}), solveTime: regexp.MustCompile(`(?:init|solve)Time=([0-9.]+)`)})
	}
	return programs
}

func lastMatch(pattern, text string) string {
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(text[max(0, len(text)-1<<16):], -1)
	if matches == nil {
		return "-"
	}
	return matches[len(matches)-1][1]
}

// minizinc runs FlatZinc beside Gecode: classic models with one fixed search, then gip.
func (b *bench) minizinc() {
	if !(program{command: []string{"fzn-gecode"}}).installed() {
		fmt.Println("\nThis suite needs MiniZinc and Gecode.")
		return
	}
	fatal(exec.Command(b.path("fzn-isoprop"), "install", b.dir).Run())
	header("model", "isoprop s", "nodes", "Gecode s", "nodes", "isoprop / Gecode")
	folder := strings.TrimSpace(string(must(exec.Command("go", "list", "-f", "{{.Dir}}", "github.com/isoprop/isoprop/cmd/fzn-isoprop").Output())))
	var all ratios
	for _, path := range must(filepath.Glob(filepath.Join(folder, "testdata", "classic", "*.mzn"))) {
		text := string(must(os.ReadFile(path)))
		size := lastMatch(`(n=\d+) to time`, text)
		name := strings.TrimSuffix(filepath.Base(path), ".mzn") + ", " + size
		if !b.only.MatchString(name) {
			continue
		}
		runs := b.measure(b.flatten(text+size+";", "-a")...)
		ours, peer, outcome := runs[0], runs[1], `solutions=(\d+)`
		if !strings.Contains(text, "satisfy") {
			outcome = `_objective\w* = (\d+)`
		}
		b.expect(name, ours, !peer.finished || lastMatch(outcome, ours.output) == lastMatch(outcome, peer.output))
		row(name, ours.show(ours.whole), lastMatch(`nodes=(\d+)`, ours.output), peer.show(peer.whole), lastMatch(`nodes=(\d+)`, peer.output), all.add(ours.whole, peer.whole))
	}
	all.report("Whole process, all solutions or the optimum")
	b.nativeMatching()
}

func (b *bench) nativeMatching() {
	header("cubic graph, forbidden pairs", "native s", "Gecode s", "Gecode / native")
	for _, n := range []int{300, 1000} {
		name := strconv.Itoa(n) + " vertices"
		if !b.only.MatchString(name) {
			continue
		}
		g, random := must(gen.Make(fmt.Sprint("regular ", n, " 3"), 1)), rand.New(rand.NewPCG(1, 1))
		same, image := make([]int, n), random.Perm(n)
		model := fmt.Sprintf("include \"gip.mzn\"; array[1..%d] of var 1..%[1]d: f;\n", n)
		for v := range same {
			same[v] = v
			if v%(n/10) == 0 {
				model += fmt.Sprintf("constraint f[%d] != %d;\n", v+1, (image[v]+1)%n+1)
			}
		}
		runs := b.measure(b.flatten(model + fmt.Sprintf("constraint gip_isomorphism(false, %s, %d, %s, f);", edgeArray(g, same), n, edgeArray(g, image)))...)
		b.expect(name, runs[0], strings.Contains(runs[0].output, "----------"))
		ratio := short(runs[1].whole / runs[0].whole)
		if !runs[1].finished {
			ratio = "over " + ratio
		}
		row(name, runs[0].show(runs[0].whole), runs[1].show(runs[1].whole), ratio)
	}
}

func edgeArray(g *graph.Graph, image []int) string {
	var text strings.Builder
	for e := range g.NumEdges() {
		u, v := g.Edge(e)
		fmt.Fprintf(&text, "|%d,%d", image[u]+1, image[v]+1)
	}
	return "[" + text.String() + "|]"
}
