package bench

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

type matchCase struct {
	family, mode, found string
	pattern, target     *graph.Graph
}

func matchCases(name string) (cases []matchCase) {
	if shared.DataDir() == "" {
		for _, pair := range [][2]string{{"grid 5 5", "grid 30 30"}, {"petersen", "random 200 0.1"}, {"cycle 9", "hypercube 6"}, {"tree 60", "regular 500 6"}} {
			for _, mode := range []string{"subgraph", "induced"} {
				cases = append(cases, matchCase{pair[0], mode, "-", must(gen.Make(pair[0], 1)), must(gen.Make(pair[1], 1))})
			}
		}
		return cases
	}
	folder := filepath.Join(shared.DataDir(), name)
	read := func(name string) *graph.Graph {
		return must(format.ReadFile(filepath.Join(folder, name), format.Options{}))
	}
	for _, r := range must(shared.ReadTable(filepath.Join(folder, "expected.tsv"))) {
		cases = append(cases, matchCase{strings.TrimSuffix(r["pattern"], ".lad.gz") + " " + strings.TrimSuffix(r["target"], ".lad.gz"), r["mode"], r["found"], read(r["pattern"]), read(r["target"])})
	}
	return cases
}

// subgraph compares with the Glasgow Subgraph Solver.
func (b *bench) subgraph() {
	var families []string
	byFamily, unsolved := map[string]*[2]ratios{}, map[string]*[4]int{}
	var all [2]duel
	for _, c := range matchCases("subgraph") {
		if !b.only.MatchString(c.family + " " + c.mode) {
			continue
		}
		family := strings.TrimRight(strings.FieldsFunc(c.family, func(r rune) bool { return r == '-' || r == '_' })[0], "0123456789")
		if byFamily[family] == nil {
			families, byFamily[family], unsolved[family] = append(families, family), new([2]ratios), new([4]int)
		}
		runs := b.measureMatch(c, 0, 2)
		for threads := range all {
			ours, theirs := runs[2*threads], runs[2*threads+1]
			if ours.finished || theirs.finished {
				byFamily[family][threads].add(ours.whole, theirs.whole)
			}
			all[threads].add(ours, theirs)
		}
		for i, r := range runs {
			if !r.finished {
				unsolved[family][i]++
			}
		}
	}
	header("family", "cases", "1 thread: ours / Glasgow", "unsolved, ours", "Glasgow", "2 threads: ours / Glasgow", "unsolved, ours", "Glasgow")
	for _, family := range families {
		r, u := byFamily[family], unsolved[family]
		row(family, strconv.Itoa(len(r[0])), short(r[0].mean()), strconv.Itoa(u[0]), strconv.Itoa(u[1]), short(r[1].mean()), strconv.Itoa(u[2]), strconv.Itoa(u[3]))
	}
	all[0].report("Whole process, one thread")
	all[1].report("Whole process, two threads")
}

// measureMatch returns our run and Glasgow's with one thread, then with two unless one is the most.
func (b *bench) measureMatch(c matchCase, shuffle uint64, threads int) []run {
	files := []string{b.writeGraph("pattern.lad", c.pattern.Shuffle(2*shuffle+1)), b.writeGraph("target.lad", c.target.Shuffle(2*shuffle+2))}
	if c.mode == "induced" {
		files = append(files, "--induced")
	}
	glasgow := func(flags ...string) program {
		return program{command: append(append([]string{"glasgow_subgraph_solver", "--format", "lad"}, flags...), files...)}
	}
	ours := func(threads string) program {
		return b.isoprop(append([]string{"match", "--threads", threads}, files...)...)
	}
	runs := b.measure([]program{ours("1"), glasgow(), ours("2"), glasgow("--parallel", "--threads", "2")}[:2*threads]...)
	for i := 0; i < len(runs); i += 2 {
		found := runs[i].answer().Status == "satisfiable"
		b.expect(c.family, runs[i], (c.found == "-" || found == (c.found == "yes")) &&
			(!runs[i+1].finished || found == strings.Contains(runs[i+1].output, "status = true")))
	}
	b.detail(c.family+" "+c.mode, runs)
	return runs
}

// hard takes the pairs that Glasgow was faster on, and tries once those that it does not decide either.
func (b *bench) hard() {
	const shuffles = 5
	header("pair", "mode", "ours s", "Glasgow s", "ratio")
	var all ratios
	for _, c := range matchCases("hard") {
		if !b.only.MatchString(c.family + " " + c.mode + " " + c.found) {
			continue
		}
		if c.found == "-" {
			runs := b.measureMatch(c, 0, 1)
			row(c.family, c.mode, runs[0].show(runs[0].whole), runs[1].show(runs[1].whole), "-")
			continue
		}
		var ours, theirs ratios
		for shuffle := range uint64(shuffles) {
			runs := b.measureMatch(c, shuffle, 1)
			ours, theirs = append(ours, runs[0].whole), append(theirs, runs[1].whole)
		}
		row(c.family, c.mode, short(ours.mean()), short(theirs.mean()), all.add(ours.mean(), theirs.mean()))
	}
	all.report("Our time over Glasgow's, on one thread, each the geometric mean of five shuffles")
}
