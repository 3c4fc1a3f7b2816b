package bench

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

// almostCells returns the cells of the paper's table, or generated ones.
func (b *bench) almostCells() (cells []map[string]string) {
	if shared.DataDir() == "" {
		path := b.writeGraph("random.dimacs", must(gen.Make("random 100 0.1", 1)))
		for k := range 9 {
			cells = append(cells, map[string]string{"graph": "random 100 0.1", "path": path, "k": strconv.Itoa(k), "paper_orbits": "100", "paper_s": "-"})
		}
		return cells
	}
	folder := filepath.Join(shared.DataDir(), "almost")
	for _, cell := range must(shared.ReadTable(filepath.Join(folder, "expected.tsv"))) {
		cell["path"] = filepath.Join(folder, cell["graph"])
		if cell["paper_orbits"] != "-" {
			cells = append(cells, cell)
		}
	}
	return cells
}

// almost runs each cell exactly and by the heuristic, and has nauty confirm the orbits.
func (b *bench) almost() {
	header("graph", "k", "paper", "paper s", "orbits", "s", "one thread s", "heuristic", "s", "deleted, where better")
	var start, closed, gaps float64
	for _, cell := range b.almostCells() {
		name := cell["graph"] + " " + cell["k"]
		g := must(format.ReadFile(cell["path"], format.Options{}))
		paper := must(strconv.Atoi(cell["paper_orbits"]))
		if cell["k"] == "0" {
			start = float64(paper)
		}
		if cell["k"] == "0" || !b.only.MatchString(name) {
			continue
		}
		with := func(flags ...string) program {
			return b.isoprop(append([]string{"almost", cell["path"], "-k", cell["k"], "--timeout", (b.limit * 9 / 10).String()}, flags...)...)
		}
		runs := b.measure(with(), with("--heuristic"))
		exact, quick, single, edges := runs[0].answer(), runs[1].answer(), "", ""
		for _, r := range runs {
			b.expect(name, r, b.confirmsOrbits(g, r.answer()))
		}
		const slow = 5
		if exact.Status == "optimal" && runs[0].whole > slow {
			b.limit *= 3
			single = provedIn(b.measure(with("--threads", "1"))[0])
			b.limit /= 3
		}
		if exact.OrbitCount < paper {
			edges = strings.NewReplacer("] [", ", ", " ", "-", "[", "", "]", "").Replace(fmt.Sprint(exact.Deleted))
		}
		if best := float64(min(paper, exact.OrbitCount)); best < start {
			closed, gaps = closed+(start-float64(quick.OrbitCount))/(start-best), gaps+1
		}
		row(cell["graph"], cell["k"], cell["paper_orbits"], cell["paper_s"], strconv.Itoa(exact.OrbitCount), provedIn(runs[0]), single,
			strconv.Itoa(quick.OrbitCount), runs[1].show(runs[1].whole), edges)
	}
	fmt.Printf("\nThe heuristic closes %.1f%% of the gap on average, over %.0f cells.\n", 100*closed/gaps, gaps)
}

func provedIn(r run) string {
	if r.answer().Status != "optimal" {
		return "-"
	}
	return short(r.whole)
}

func (b *bench) confirmsOrbits(g *graph.Graph, a answer) bool {
	rest := graph.NewBuilder(g.NumVertices(), false)
	for e := range g.NumEdges() {
		u, v := g.Edge(e)
		if !slices.Contains(a.Deleted, [2]string{g.Name(min(u, v)), g.Name(max(u, v))}) {
			rest.AddEdge(u, v)
		}
	}
	nauty := b.dreadnaut(denseNauty, "", must(rest.Build()))
	return !nauty.installed() || strings.HasPrefix(b.runOnce(nauty).output, fmt.Sprint(a.OrbitCount, " orbit"))
}
