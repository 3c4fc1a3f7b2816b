package bench

import (
	"bufio"
	"regexp"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/graph/gen"
)

// reading times one graph as t/v/e and as DIMACS.
func (b *bench) reading() {
	header("graph", "labels", "t/v/e s", "DIMACS s", "ratio")
	var all ratios
	readTime := regexp.MustCompile(`"read_seconds":([0-9.e-]+)`)
	edge := b.writeFile("edge.g6", func(w *bufio.Writer) error { return format.Write(w, must(gen.Make("path 2", 1)), format.Graph6) })
	for _, recipe := range []string{"grid 1000 1000", "random 20000 0.01", "tree 2000000"} {
		for _, labels := range []string{"numbers", "words", "on edges too"} {
			if !b.only.MatchString(recipe) {
				continue
			}
			g := withLabels(must(gen.Make(recipe, 1)).Shuffle(1), labels)
			var programs []program
			for _, f := range []format.Format{format.TVE, format.DIMACS} {
				path := b.writeFile("graph-"+string(f), func(w *bufio.Writer) error { return format.Write(w, g, f) })
				programs = append(programs, program{command: []string{b.path("isoprop"), "iso", "--json", "--stats", path, edge}, solveTime: readTime})
			}
			runs := b.measure(programs...)
			row(recipe, labels, runs[0].show(runs[0].solve), runs[1].show(runs[1].solve), all.add(runs[0].solve, runs[1].solve))
		}
	}
	all.report("Time to read t/v/e over DIMACS, which holds no edge labels")
}

func withLabels(g *graph.Graph, kind string) *graph.Graph {
	const classes = 50
	b := graph.NewBuilder(g.NumVertices(), false)
	for v := range g.NumVertices() {
		label := graph.Int(1 + v%classes)
		if kind == "words" {
			label = graph.Text("L" + label.String())
		}
		b.SetVertexAttribute(graph.LabelAttribute, v, label)
	}
	for e := range g.NumEdges() {
		b.AddEdge(g.Edge(e))
		if kind == "on edges too" {
			b.SetEdgeAttribute(graph.LabelAttribute, e, graph.Int(e%3))
		}
	}
	return must(b.Build())
}
