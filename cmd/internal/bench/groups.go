package bench

import (
	"cmp"
	"iter"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

// hardGraphs yields the public graphs shuffled, or generated ones.
func (b *bench) hardGraphs() iter.Seq2[string, *graph.Graph] {
	names := []string{"paley 461", "latin-switched 24 60", "steiner 81", "hadamard 108", "projective-plane 25", "cfi 200", "miyazaki 50", "grid 300 300", "tree 100000"}
	if shared.DataDir() != "" {
		names = nil
		for _, row := range must(shared.ReadTable(filepath.Join(shared.DataDir(), "aut", "expected.tsv"))) {
			names = append(names, row["graph"])
		}
	}
	return func(yield func(string, *graph.Graph) bool) {
		for _, name := range names {
			if !b.only.MatchString(name) {
				continue
			}
			if _, g := publicGraph(name, name); !yield(name, g.Shuffle(1)) {
				return
			}
		}
	}
}

// floored counts a time under 10 ms as 10 ms, and a run that was stopped as the limit.
func floored(r run) float64 {
	const least = 0.010
	if r.whole == 0 {
		return math.Inf(1) // not installed
	}
	return max(r.whole, least)
}

// logOrder finds the group order in the output of any of the programs.
func logOrder(output string) float64 {
	match := regexp.MustCompile(`(?:"order":"|symmetries=|grpsize=|\|Aut\|:\s+)(\d+)(\.\d+)?(?:(?:\*10\^|e\+?)(\d+))?`).FindStringSubmatch(output)
	if match == nil {
		return math.NaN()
	}
	return math.Log10(must(strconv.ParseFloat("0."+match[1]+strings.TrimPrefix(match[2], "."), 64))) + float64(len(match[1])+must(strconv.Atoi(cmp.Or(match[3], "0"))))
}

func (b *bench) aut() {
	names := []string{"isoprop", "one thread", "dejavu", "Traces", "bliss", "nauty"}
	header("graph", "isoprop s", "one thread s", "MB", "dejavu s", "MB", "Traces s", "bliss s", "nauty s", "isoprop / best")
	var two, one duel
	times := make([][]float64, len(names))
	for name, g := range b.hardGraphs() {
		path := b.writeGraph("g.dimacs", g)
		runs := b.measure(b.isoprop("aut", path, "--threads", "2"), b.isoprop("aut", path, "--threads", "1"),
			program{command: []string{"dejavu", path}},
			b.dreadnaut(traces, "", g), program{command: []string{"bliss", path}}, b.dreadnaut(sparseNauty, "", g))
		best := math.Inf(1)
		for i, r := range runs {
			if r.finished {
				times[i] = append(times[i], floored(r))
			}
			if theirs := logOrder(r.output); i >= 2 {
				best = min(best, floored(r))
				b.expect(name+", against "+names[i], r, !runs[0].finished || math.Abs(theirs-logOrder(runs[0].output)) < 0.01)
			}
		}
		two.add(runs[0], runs[2])
		one.add(runs[1], runs[2])
		whole := func(i int) string { return runs[i].show(runs[i].whole) }
		row(name, whole(0), whole(1), runs[0].show(runs[0].megabytes), whole(2), runs[2].show(runs[2].megabytes), whole(3), whole(4), whole(5), short(floored(runs[0])/best))
	}
	two.report("Over dejavu, whole process, two threads")
	one.report("The same with one thread")
	b.plot(names, times)
}

// canon times iso against a shuffle, which a peer needs two forms for, and one form.
func (b *bench) canon() {
	header("graph", "iso s", "canon s", "Traces s", "bliss s", "iso / two forms", "canon / form")
	var pairs, forms duel
	for name, g := range b.hardGraphs() {
		paths := []string{b.writeGraph("a.dimacs", g), b.writeGraph("b.dimacs", g.Shuffle(2))}
		form := func(path string) program {
			return program{command: []string{b.path("isoprop"), "canon", "--hash", path}}
		}
		runs := b.measure(b.isoprop("iso", paths[0], paths[1]), form(paths[0]), b.dreadnaut(traces, "+c", g), program{command: []string{"bliss", "-v=0", "-can", paths[0]}})
		b.expect(name, runs[0], runs[0].answer().Status == "satisfiable")
		if runs[1].finished {
			again := b.runOnce(form(paths[1]))
			b.expect(name, again, again.output == runs[1].output)
		}
		best, whole := runs[2], func(i int) string { return runs[i].show(runs[i].whole) }
		if runs[3].finished && (!best.finished || runs[3].whole < best.whole) {
			best = runs[3]
		}
		row(name, whole(0), whole(1), whole(2), whole(3), pairs.add(runs[0], run{finished: best.finished, whole: 2 * best.whole}), forms.add(runs[1], best))
	}
	pairs.report("iso over twice the time of the better peer")
	forms.report("canon over the better peer")
}
