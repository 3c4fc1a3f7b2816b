package bench

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// worded is one problem in several wordings.
type worded struct {
	name, source, target, kind string
	counts                     bool
	wordings                   []string
}

// lines writes a statement for each number from 0, with # for the number.
func lines(count int, statement, separator string) string {
	var all []string
	for i := range count {
		all = append(all, strings.ReplaceAll(statement, "#", fmt.Sprint(i)))
	}
	return strings.Join(all, separator)
}

func inventedWordings() []worded {
	return []worded{
		{"light paths", "path 5", "random 3000 0.004", "subgraph", true, []string{
			"require forall(v in G: f(v).w <= 0.7)\nrequire forall(e in edges(G): f(e).w > 0.1)",
			"require max(v in G: f(v).w) <= 0.7 and min(e in edges(G): f(e).w) > 0.1",
			"require not (exists(v in G: 0.7 < f(v).w) or exists(e in edges(G): not f(e).w > 0.1))",
			"require count(v in G: 10 * f(v).w > 7) + count(e in edges(G): f(e).w <= 0.1) == 0",
			lines(5, "require f(G[#]).w - 0.7 <= 0", "\n") + "\nrequire forall(e in edges(G): f(e).w > 0.1)\nrequire sum(v in G: f(v).w) < 9",
			"require forall(w in H where w.w > 0.7: forall(v in G: f(v) != w))\nrequire count(e in edges(G): f(e).w > 0.1) == 4",
		}},
		{"trees under a budget", "tree 6", "random 1000 0.008", "subgraph", true, []string{
			"require sum(v in G: f(v).w) + sum(e in edges(G): f(e).w) <= 3",
			"require 3 - sum(e in edges(G): f(e).w) >= sum(i in 0..5: f(G[i]).w)",
			"require not (" + lines(6, "f(G[#]).w", " + ") + " + sum(e in edges(G): f(e).w) > 3)",
			"require sum(v in G, w in H where f(v) == w: 2 * w.w) + 2 * sum(e in edges(G): f(e).w) <= 6",
		}},
		{"cheapest ring", "cycle 16", "grid 12 12", "subgraph", false, []string{
			"minimize sum(v in G: round(1000 * f(v).w, 0))",
			"minimize " + lines(16, "round(1000 * f(G[#]).w, 0)", " + "),
			"var total in 0..16000\nrequire total == sum(v in G: round(1000 * f(v).w, 0))\nminimize total",
			"minimize sum(w in H: round(1000 * w.w, 0) * count(v in G: f(v) == w))",
		}},
		{"least movement", "tree 20000", "tree 20000", "isomorphism", false, []string{
			"minimize sum(v in G: abs(v.w - f(v).w))",
			"minimize sum(i in 0..19999: abs(f(G[i]).w - G[i].w))",
			"minimize sum(v in G: max(v.w - f(v).w, f(v).w - v.w))\nrequire sum(v in G: f(v).w) <= 20000",
			"minimize sum(v in G where v.w < f(v).w: f(v).w - v.w) + sum(v in G where v.w >= f(v).w: v.w - f(v).w)",
		}},
		{"tolerance", "tree 20000", "tree 20000", "isomorphism", true, []string{
			"require forall(v in G: v.w + f(v).w > 0.0001)",
			"require min(v in G: v.w + f(v).w) > 0.0001",
			"require count(v in G: v.w + f(v).w <= 0.0001) == 0",
			"require not exists(i in 0..19999: G[i].w + f(G[i]).w <= 0.0001)",
		}},
		{"fewest edits", "random 13 0.3", "tree 13", "partial", false, []string{
			"require forall(v in G: mapped(v) implies f(v).w > 0.1)\nminimize edits(f)",
			"require not exists(v in G where mapped(v): f(v).w <= 0.1)\nminimize edits(f)",
			"require count(v in G: mapped(v) and f(v).w <= 0.1) == 0\nvar total in 0..100\nrequire total == edits(f)\nminimize total",
			lines(13, "require not mapped(G[#]) or f(G[#]).w > 0.1", "\n") + "\nminimize edits(f)",
		}},
	}
}

// wordings solves each problem in all its wordings, which should take about equally long.
func (b *bench) wordings() {
	header("problem", "wordings", "answer", "fastest s", "slowest s", "within 3 times and 50 ms")
	folder, rows := b.dataRows("wordings", "model")
	var runs []run
	for i, r := range rows {
		own := b.measure(b.isoprop(append([]string{"solve", "--threads", "1", filepath.Join(folder, r["model"])}, strings.Fields(strings.TrimSuffix(r["flags"], "-"))...)...))[0]
		b.expect(r["model"], own, strings.TrimPrefix(own.countOrObjective(), "-") == strings.TrimPrefix(r["answer"], "-"))
		runs = append(runs, own)
		problem, _, _ := strings.Cut(r["model"], "-")
		if i+1 == len(rows) || !strings.HasPrefix(rows[i+1]["model"], problem) {
			b.showSpread(problem, runs)
			runs = nil
		}
	}
	for _, w := range inventedWordings() {
		if b.only.MatchString(w.name) {
			b.showSpread(w.name, b.solveWordings(w))
		}
	}
}

func (b *bench) solveWordings(w worded) (runs []run) {
	b.writePair(withWeights(w.source, 1), withWeights(w.target, 2))
	for _, statements := range w.wordings {
		model := b.writeText("worded.gip", "graph G = load(\"a.json\")\ngraph H = load(\"b.json\")\nmap f: G -> H "+w.kind+"\n"+statements)
		r := b.measure(b.isoprop("solve", "--threads", "1", fmt.Sprint("--count=", w.counts), model))[0]
		runs = append(runs, r)
		b.expect(statements, r, r.countOrObjective() != "" && r.countOrObjective() == runs[0].countOrObjective())
	}
	return runs
}

func (r run) countOrObjective() string {
	return cmp.Or(string(r.answer().Objective), r.answer().Count)
}

func (b *bench) showSpread(problem string, runs []run) {
	b.detail(problem, runs)
	byTime := func(r, s run) int { return cmp.Compare(r.whole, s.whole) }
	fastest, slowest := slices.MinFunc(runs, byTime), slices.MaxFunc(runs, byTime)
	verdict := "no"
	if slowest.finished && slowest.whole <= 3*fastest.whole+0.05 {
		verdict = "yes"
	}
	row(problem, fmt.Sprint(len(runs)), abridged(runs[0].countOrObjective()), fastest.show(fastest.whole), slowest.show(slowest.whole), verdict)
}

func abridged(number string) string {
	const longest = 20
	if len(number) > longest {
		return fmt.Sprintf("%d digits", len(number))
	}
	return number
}
