package bench

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
)

// withWeights gives each vertex and edge a weight w with nine decimals.
func withWeights(recipe string, seed uint64) *graph.Graph {
	g, random := must(gen.Make(recipe, 1)), rand.New(rand.NewPCG(seed, 1))
	weight := func() graph.Value {
		value, _ := graph.ParseNumber(fmt.Sprintf("%.9f", random.Float64()))
		return value
	}
	b := graph.NewBuilder(g.NumVertices(), false)
	for v := range g.NumVertices() {
		b.SetVertexAttribute("w", v, weight())
	}
	for e := range g.NumEdges() {
		b.SetEdgeAttribute("w", b.AddEdge(g.Edge(e)), weight())
	}
	return must(b.Build()).Shuffle(seed)
}

// shapes tries costs on generated graphs, and measures how each aggregate scales.
func (b *bench) shapes() {
	const (
		errorCost = "minimize sum(v in G: f(v).w) + sum(e in edges(G): -log(1 - f(e).w / 2))"
		moveCost  = "minimize sum(v in G: abs(v.w - f(v).w)) + sum(e in edges(G): (e.w - f(e).w) ^ 2)"
	)
	header("pattern", "target", "whole s", "MB")
	for _, pair := range [][2]string{{"cycle 20", "grid 12 12"}, {"cycle 40", "grid 12 12"}, {"grid 2 8", "grid 12 12"}, {"grid 2 12", "grid 30 30"}, {"tree 15", "grid 12 12"}, {"path 50", "grid 20 20"}} {
		b.shape(pair[0], pair[0], pair[1], "subgraph\n"+errorCost)
	}
	for _, part := range []string{"cycle 6", "petersen", "grid 2 3"} {
		copies := strings.Repeat(part+" + ", 299) + part
		b.shape("300 times "+part, copies, copies, "isomorphism\n"+moveCost)
	}
	b.shape("tree 100000", "tree 100000", "tree 100000", "isomorphism\n"+moveCost)

	header("on a random tree", "10,000 vertices s", "100,000 s", "ratio")
	for _, statement := range []string{
		"minimize sum(v in G: abs(v.w - f(v).w))", "maximize count(v in G: v.w < f(v).w)", "minimize max(v in G: abs(v.w - f(v).w))",
		"maximize min(e in edges(G): e.w + f(e).w)", "require forall(v in G: v.w + f(v).w > 0.0001)", "require exists(v in G: abs(v.w - f(v).w) > 0.95)",
	} {
		if b.only.MatchString(statement) {
			small := b.solveShape(statement, "tree 10000", "tree 10000", "isomorphism\n"+statement)
			large := b.solveShape(statement, "tree 100000", "tree 100000", "isomorphism\n"+statement)
			row("`"+statement+"`", small.show(small.whole), large.show(large.whole), large.show(large.whole/small.whole))
		}
	}
}

func (b *bench) shape(name, source, target, statements string) {
	if b.only.MatchString(name) {
		r := b.solveShape(name, source, target, statements)
		row(name, map[bool]string{false: target, true: "itself"}[source == target], r.show(r.whole), r.show(r.megabytes))
	}
}

func (b *bench) solveShape(name, source, target, statements string) run {
	b.writePair(withWeights(source, 1), withWeights(target, 2))
	r := b.measure(b.isoprop("solve", b.writeText("shape.gip", "graph G = load(\"a.json\")\ngraph H = load(\"b.json\")\nmap f: G -> H "+statements)))[0]
	b.expect(name, r, r.answer().Status == "optimal" || r.answer().Status == "satisfiable")
	return r
}
