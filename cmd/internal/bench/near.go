package bench

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

func (b *bench) writeMolecule(name string, g *graph.Graph) (tve, csv string) {
	label := graph.LabelAttribute
	tve = b.writeFile(name+".graph", func(w *bufio.Writer) error {
		fmt.Fprintln(w, "t # 0")
		for v := range g.NumVertices() {
			fmt.Fprintln(w, "v", v, g.VertexAttribute(label, v))
		}
		for e := range g.NumEdges() {
			from, to := g.Edge(e)
			fmt.Fprintln(w, "e", from, to, g.EdgeAttribute(label, e))
		}
		return nil
	})
	return tve, b.writeFile(name+".csv", func(w *bufio.Writer) error {
		for e := range g.NumEdges() {
			from, to := g.Edge(e)
			fmt.Fprintf(w, "%d,%d,%v\n", from, to, g.EdgeAttribute(label, e))
		}
		for v := range g.NumVertices() {
			fmt.Fprintf(w, "%d,,%v\n", v, g.VertexAttribute(label, v))
		}
		return nil
	})
}

// edits runs the exact searches on pairs of molecules, beside Chang's program and Glasgow's, on one thread.
func (b *bench) edits() {
	const floor = 0.02
	folder, rows := b.dataRows("edits", "pair")
	header("pair", "diff s", "Chang s", "common s", "Glasgow s", "connected s", "Glasgow s", "greatest MB")
	var means [3]ratios
	for _, r := range rows {
		var tve, csv [2]string
		for i, name := range []string{"a", "b"} {
			tve[i], csv[i] = b.writeMolecule(name, must(format.ReadFile(filepath.Join(folder, r["pair"]+"-"+name+".graph"), format.Options{})).Shuffle(uint64(i)))
		}
		ours := func(words ...string) program { return b.isoprop(append(words, "--threads", "1", tve[0], tve[1])...) }
		glasgow := []string{"glasgow_common_subgraph_solver", "--format", "csv", csv[0], csv[1]}
		runs := b.measure(
			ours("diff", "--exact"), program{command: []string{"ged", "-d", tve[0], "-q", tve[1], "-m", "pair", "-p", "astar", "-l", "BMao", "-g"}},
			ours("common", "--induced"), program{command: glasgow},
			ours("common", "--induced", "--connected"), program{command: slices.Concat(glasgow, []string{"--connected"})},
		)
		cells := []string{r["pair"]}
		for i, column := range []string{"edits", "induced", "induced_connected"} {
			own, peer := runs[2*i], runs[2*i+1]
			b.expect(r["pair"]+" "+column, own, own.answer().Status == "optimal" && (r[column] == "-" || string(own.answer().Objective) == r[column]))
			b.expect(r["pair"]+", Glasgow", peer, i == 0 || strings.Contains(peer.output, "size = "+r[column]))
			if peer.whole > 0 && (own.finished || peer.finished) {
				means[i].add(max(own.whole, floor), max(peer.whole, floor))
			}
			cells = append(cells, own.show(own.whole), peer.show(peer.whole))
		}
		row(append(cells, short(max(runs[0].megabytes, runs[2].megabytes, runs[4].megabytes)))...)
	}
	for i, what := range []string{"diff --exact over Chang's program", "common --induced over Glasgow's", "common --induced --connected over Glasgow's"} {
		means[i].report(what + ", with times under 20 ms counted as 20 ms")
	}
}

// netlist has gates of a few types, each with arcs from earlier nets and to a net of its own.
func netlist(gates int) *graph.Graph {
	const inputs, reach = 32, 200
	random := rand.New(rand.NewPCG(1, 1))
	b := graph.NewBuilder(inputs+2*gates, true)
	nets := random.Perm(inputs)
	for gate := inputs; gate < inputs+2*gates; gate += 2 {
		kind := random.IntN(5)
		b.SetVertexAttribute(graph.LabelAttribute, gate, graph.Int(1+kind))
		for _, back := range random.Perm(min(len(nets), reach))[:1+(kind+1)/2] {
			b.AddEdge(nets[len(nets)-1-back], gate)
		}
		b.AddEdge(gate, gate+1)
		nets = append(nets, gate+1)
	}
	return must(b.Build())
}

// withEdits deletes and adds edges, adds vertices, and relabels them if some have labels.
func withEdits(g *graph.Graph, edits int, seed uint64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 2))
	n := g.NumVertices()
	deleted, relabelled := map[int]bool{}, map[int]bool{}
	var added [][2]int
	for range edits {
		switch kind, v := random.IntN(10), random.IntN(n); {
		case kind == 0:
			n++
		case kind == 1 && g.HasVertexLabels():
			relabelled[v] = true
		case kind%2 == 0:
			added = append(added, [2]int{v, (v + 1 + random.IntN(n-1)) % n})
		default:
			deleted[random.IntN(g.NumEdges())] = true
		}
	}
	b := graph.NewBuilder(n, g.Directed())
	for v := range g.NumVertices() {
		b.SetVertexAttribute(graph.LabelAttribute, v, g.VertexAttribute(graph.LabelAttribute, v))
		if relabelled[v] {
			b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(1+random.IntN(5)))
		}
	}
	for e := range g.NumEdges() {
		if !deleted[e] {
			b.AddEdge(g.Edge(e))
		}
	}
	for _, e := range added {
		b.AddEdge(e[0], e[1])
	}
	return must(b.Build()).MergeParallel().Shuffle(seed)
}

// planted compares large graphs with shuffled copies that have a few random edits.
func (b *bench) planted() {
	const seeds = 10
	header("graph", "edits", "runs within that", "most edits", "slowest s", "iso s", "MB")
	for _, names := range [][2]string{{"power-grid", "sparse 5000 6600"}, {"pgp", "tree 10000"}, {"astro-ph", "sparse 16000 120000"}, {"road-ny", "sparse 260000 360000"}, {"netlist"}, {"", "grid 100 100"}, {"road-fla", "sparse 1000000 1300000"}} {
		if !b.only.MatchString(names[0] + names[1]) {
			continue
		}
		name, g, extension := names[0], netlist(10_000), ".json"
		if names[1] != "" {
			name, g = publicGraph(names[0], names[1])
			extension = ".dimacs"
		}
		first := b.writeGraph("a"+extension, g)
		iso := b.measure(b.isoprop("iso", first, b.writeGraph("b"+extension, g.Shuffle(1))))[0]
		counts, tries := []int{1, 10, 100}, uint64(seeds)
		if names[0] == "road-fla" {
			counts, tries = []int{10}, 1
		}
		for _, edits := range counts {
			within, most, slowest, megabytes := 0, 0, 0.0, 0.0
			for seed := range tries {
				r := b.runOnce(b.isoprop("diff", first, b.writeGraph("b"+extension, withEdits(g, edits, seed))))
				found := int(number(r.answer().Objective))
				b.expect(name, r, r.answer().Status != "")
				if r.finished && found <= edits {
					within++
				}
				most, slowest, megabytes = max(most, found), max(slowest, r.whole), max(megabytes, r.megabytes)
			}
			row(name, strconv.Itoa(edits), fmt.Sprint(within, " of ", tries), strconv.Itoa(most), short(slowest), iso.show(iso.whole), short(megabytes))
		}
	}
}
