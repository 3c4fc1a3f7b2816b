package bench

import (
	"bufio"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

// writeForDAF writes a labelled graph in the dialect of t/v/e that DAF reads, and we do too.
func (b *bench) writeForDAF(name string, g *graph.Graph) string {
	return b.writeFile(name, func(w *bufio.Writer) error {
		fmt.Fprintln(w, "t", g.NumVertices(), g.NumEdges())
		for v := range g.NumVertices() {
			fmt.Fprintln(w, "v", v, g.VertexAttribute(graph.LabelAttribute, v))
		}
		for e := range g.NumEdges() {
			from, to := g.Edge(e)
			fmt.Fprintln(w, "e", from, to)
		}
		return nil
	})
}

const manyMatches = "100000"

// queries counts labelled matches beside DAF, on one thread.
func (b *bench) queries() {
	folder, rows := b.dataRows("queries", "query")
	read := func(name string) *graph.Graph {
		return must(format.ReadFile(filepath.Join(folder, name), format.Options{})).Shuffle(1)
	}
	header("query", "100,000 matches: ours s", "DAF s", "all: ours s", "DAF s", "count")
	var means [2]duel
	beyond, written := 0, ""
	for _, r := range rows {
		if r["target"] != written {
			written = r["target"]
			b.writeForDAF("target.graph", read(written+".graph.gz"))
		}
		query, target := b.writeForDAF("query.graph", read(r["query"]+".graph")), b.path("target.graph")
		programs := []program{
			b.isoprop("match", "--threads", "1", "--count", "--limit", manyMatches, query, target), {command: []string{"daf", "-d", target, "-q", query, "-m", manyMatches}},
			b.isoprop("match", "--threads", "1", "--count", query, target), {command: []string{"daf", "-d", target, "-q", query}},
		}
		if r["count"] == "-" {
			programs = programs[:3]
		}
		runs := append(b.measure(programs...), run{})
		count := runs[2].answer().Count
		b.expect(r["query"], runs[2], r["count"] == "-" || count == r["count"])
		for i := range means {
			b.expect(r["query"]+", DAF", runs[2*i+1], strings.Contains(runs[2*i+1].output, "#Matches: ") && !strings.Contains(runs[2*i+1].output, "#Matches: 0"))
			means[i].add(runs[2*i], runs[2*i+1])
		}
		if r["count"] == "-" && runs[2].finished {
			beyond++
		}
		row(r["query"], runs[0].show(runs[0].whole), runs[1].show(runs[1].whole), runs[2].show(runs[2].whole), runs[3].show(runs[3].whole), count)
	}
	means[0].report("Time to 100,000 matches over DAF's")
	means[1].report("Time to the full count over DAF's")
	fmt.Printf("\nWe count %d queries whose count the table lacks.\n", beyond)
	if folder != "" && b.only.MatchString("listing") {
		b.listingAndRules(b.writeForDAF("target.graph", read("yeast.graph.gz")), b.writeForDAF("query.graph", read("yeast_sparse_16_1.graph")))
	}
}

func (b *bench) listingAndRules(target, query string) {
	const match = "graph P = load(\"query.graph\")\ngraph T = load(\"target.graph\")\nmap f: P -> T subgraph\n"
	runs := b.measure(
		program{command: []string{b.path("isoprop"), "match", "--all", "--limit", manyMatches, query, target}},
		b.isoprop("match", "--all", "--limit", manyMatches, query, target),
		b.isoprop("solve", "--count", b.writeText("plain.gip", match)),
		b.isoprop("solve", "--count", b.writeText("ruled.gip", match+"require forall(v in P: degree(f(v)) != degree(v) + 3)")),
	)
	header("yeast_sparse_16_1", "whole s")
	for i, what := range []string{"write 100,000 matches as text", "as JSON", "count in a model", "with a vertex rule"} {
		row(what, runs[i].show(runs[i].whole))
	}
}

// skewedGraph grows by preferential attachment. Each label is a little rarer than the one before.
func skewedGraph(random *rand.Rand, n, degree, labels int) *graph.Graph {
	b := graph.NewBuilder(n, false)
	ends := []int32{0}
	for v := range n {
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(min(random.IntN(labels), random.IntN(2*labels))))
		first := len(ends)
		for range min(v, degree) {
			if w := ends[random.IntN(first)]; !slices.Contains(ends[first:], w) {
				b.AddEdge(v, int(w))
				ends = append(ends, w, int32(v))
			}
		}
	}
	return must(b.Build()).Shuffle(1)
}

// walkedQuery takes the vertices that a random walk meets first, with all their edges.
func walkedQuery(random *rand.Rand, g *graph.Graph, size int) *graph.Graph {
	numbers := map[int]int{}
	for v := random.IntN(g.NumVertices()); len(numbers) < size; v = int(g.Neighbors(v)[random.IntN(g.Degree(v))]) {
		if _, met := numbers[v]; !met {
			numbers[v] = len(numbers)
		}
	}
	b := graph.NewBuilder(size, false)
	for _, v := range slices.Sorted(maps.Keys(numbers)) {
		b.SetVertexAttribute(graph.LabelAttribute, numbers[v], g.VertexAttribute(graph.LabelAttribute, v))
		for _, y := range g.Neighbors(v) {
			if w, met := numbers[int(y)]; met && w < numbers[v] {
				b.AddEdge(w, numbers[v])
			}
		}
	}
	return must(b.Build())
}

// walks runs random-walk queries on a million vertices. DAF is tried on those that take us over a second.
func (b *bench) walks() {
	const queries, smallest, sizes = 100, 8, 25
	random := rand.New(rand.NewPCG(1, 1))
	g := skewedGraph(random, 1_000_000, 4, 20)
	target := b.writeForDAF("target.graph", g)
	reading := b.measure(b.isoprop("match", "--threads", "1", b.writeText("none.graph", "t 1 0\nv 0 999\n"), target))[0]
	var times []float64
	megabytes := 0.0
	header("query over 1 s", "vertices", "edges", "ours s", "DAF s")
	for i := range queries {
		q := walkedQuery(random, g, smallest+i%sizes)
		if !b.only.MatchString(strconv.Itoa(i)) {
			continue
		}
		query := b.writeForDAF("query.graph", q)
		ours := b.measure(b.isoprop("match", "--threads", "1", "--count", "--limit", manyMatches, query, target))[0]
		b.expect(fmt.Sprint("query ", i), ours, !strings.Contains(ours.output, "unsatisfiable"))
		times, megabytes = append(times, ours.solve), max(megabytes, ours.megabytes)
		if !ours.finished || ours.solve > 1 {
			theirs := b.measure(program{command: []string{"daf", "-d", target, "-q", query, "-m", manyMatches}, solveTime: regexp.MustCompile(`Total time: ([0-9.]+)`)})[0]
			row(strconv.Itoa(i), strconv.Itoa(q.NumVertices()), strconv.Itoa(q.NumEdges()), ours.show(ours.solve), theirs.show(theirs.solve/1000))
		}
	}
	slices.Sort(times)
	fmt.Printf("\nAfter reading, the median query takes %s s and the slowest %s s. The greatest memory is %s times that of reading the graph.\n",
		short(times[len(times)/2]), short(times[len(times)-1]), short(megabytes/reading.megabytes))
}
