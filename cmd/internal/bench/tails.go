package bench

import (
	"bufio"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

// tails times the inputs on which a method is most likely to be slow.
func (b *bench) tails() {
	b.deepTrees()
	b.planes()
	header("graph", "canon s", "Traces s", "canon / Traces")
	for _, recipe := range []string{"miyazaki 200", "miyazaki-twisted 200", "miyazaki 800"} {
		g := must(gen.Make(recipe, 1)).Shuffle(1)
		runs := b.measure(program{command: []string{b.path("isoprop"), "canon", "--hash", b.writeGraph("g.dimacs", g)}}, b.dreadnaut(traces, "+c", g))
		row(recipe, runs[0].show(runs[0].whole), runs[1].show(runs[1].whole), short(runs[0].whole/runs[1].whole))
	}
	b.startUp()
}

func (b *bench) deepTrees() {
	header("tree", "vertices", "iso s", "over a random tree", "aut s", "dejavu s", "aut / dejavu")
	for _, shape := range [][2]int{{2, 1<<20 - 1}, {3, 797161}, {10, 1111111}} {
		children, n := shape[0], shape[1]
		complete := graph.NewBuilder(n, false)
		for v := 1; v < n; v++ {
			complete.AddEdge(v, (v-1)/children)
		}
		pair := func(name string, g *graph.Graph) []string {
			return []string{"iso", b.writeGraph(name+"1.dimacs", g.Shuffle(1)), b.writeGraph(name+"2.dimacs", g.Shuffle(2))}
		}
		deep, random := pair("deep", must(complete.Build())), pair("random", must(gen.Make(fmt.Sprint("tree ", n), 1)))
		runs := b.measure(b.isoprop(deep...), b.isoprop(random...), b.isoprop("aut", deep[1]), program{command: []string{"dejavu", deep[1]}})
		b.expect("tree", runs[0], runs[0].answer().Status == "satisfiable")
		row(fmt.Sprint(children, " children each"), strconv.Itoa(n), runs[0].show(runs[0].whole), short(runs[0].whole/runs[1].whole),
			runs[2].show(runs[2].whole), runs[3].show(runs[3].whole), short(runs[2].whole/runs[3].whole))
	}
}

// planes gives the mean of several shuffles, since the times of both programs vary with them.
func (b *bench) planes() {
	const shuffles = 5
	if shared.DataDir() == "" {
		return
	}
	header("plane", "aut s", "dejavu s", "aut / dejavu")
	folder, rows := b.dataRows("tails", "graph")
	for _, r := range rows {
		g := must(format.ReadFile(filepath.Join(folder, r["graph"]+".dimacs.gz"), format.Options{}))
		var ours, theirs float64
		for seed := range uint64(shuffles) {
			path := b.writeGraph("g.dimacs", g.Shuffle(seed))
			own := b.runOnce(b.isoprop("aut", path))
			b.expect(r["graph"], own, strings.Contains(own.output, `"order":"`+r["order"]+`"`))
			ours += own.whole / shuffles
			if peer := (program{command: []string{"dejavu", path}}); peer.installed() {
				theirs += b.runOnce(peer).whole / shuffles
			}
		}
		row(r["graph"], short(ours), short(theirs), short(ours/theirs))
	}
}

func (b *bench) startUp() {
	const runs = 200
	source := b.writeFile("bare.go", func(w *bufio.Writer) error {
		_, err := w.WriteString("package main\n\nimport \"fmt\"\n\nfunc main() { fmt.Println(1) }\n")
		return err
	})
	fatal(exec.Command("go", "build", "-o", b.path("bare"), source).Run())
	programs := []program{{command: []string{b.path("isoprop"), "aut", b.writeGraph("g.g6", must(gen.Make("petersen", 1)))}}, {command: []string{b.path("bare")}}}
	var times [2][]float64
	for i := range 2 * runs {
		times[i%2] = append(times[i%2], 1000*b.runOnce(programs[i%2]).whole)
	}
	slices.Sort(times[0])
	slices.Sort(times[1])
	header("median of 200 starts", "aut ms", "a bare Go program ms", "ratio")
	row("Petersen graph", short(times[0][runs/2]), short(times[1][runs/2]), short(times[0][runs/2]/times[1][runs/2]))
}
