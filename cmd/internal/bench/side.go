package bench

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
)

// withCoordinates gives each vertex attributes x and y, and its number as "origin".
func withCoordinates(g *graph.Graph, coordinate func(v int) float64) *graph.Graph {
	b := graph.NewBuilder(g.NumVertices(), false)
	for e := range g.NumEdges() {
		b.AddEdge(g.Edge(e))
	}
	for v := range g.NumVertices() {
		for _, axis := range []string{"x", "y"} {
			value, _ := graph.ParseNumber(strconv.FormatFloat(coordinate(v), 'f', 3, 64))
			b.SetVertexAttribute(axis, v, value)
		}
		b.SetVertexAttribute("origin", v, graph.Int(v))
	}
	return must(b.Build())
}

// model writes a model on the graphs last written as a.json and b.json.
func (b *bench) model(name, statements string) string {
	return b.writeText(name+".gip", "graph G = load(\"a.json\")\ngraph H = load(\"b.json\")\nmap f: G -> H isomorphism\n"+statements)
}

func (b *bench) writePair(source, target *graph.Graph) {
	b.writeGraph("a.json", source)
	b.writeGraph("b.json", target)
}

// side measures what side constraints add to matching.
func (b *bench) side() {
	header("graph, tolerance and 5 pins", "plain s", "MB", "constrained s", "MB", "time ratio", "memory ratio")
	for _, names := range [][2]string{{"road-ny", "sparse 260000 360000"}, {"", "grid 500 500"}, {"", "torus 300 300"}} {
		if name, g := publicGraph(names[0], names[1]); b.only.MatchString(name) {
			b.tolerances(name, g)
		}
	}
	header("model", "solve s", "whole s", "nodes", "answer")
	random := rand.New(rand.NewPCG(1, 1))
	anywhere := func(int) float64 { return 1000 * random.Float64() }
	name, grid := publicGraph("power-grid", "tree 5000")
	b.writePair(withCoordinates(grid, anywhere), withCoordinates(grid, anywhere).Shuffle(1))
	b.singleModel(name+", least movement", "optimal", "minimize sum(v in G: abs(v.x - f(v).x) + abs(v.y - f(v).y))")
	cubic := must(gen.Make("regular 1000 3", 1))
	b.writePair(cubic, cubic.Shuffle(1))
	b.singleModel("cubic, 1,000 vertices, one forbidden pair", "satisfiable", `require f(G["0"]) != H["0"]`)
}

func (b *bench) tolerances(name string, g *graph.Graph) {
	random := rand.New(rand.NewPCG(1, 1))
	place := make([]float64, g.NumVertices())
	for v := range place {
		place[v] = 1000 * random.Float64()
	}
	nearby := func(v int) float64 { return place[v] + random.Float64()/4 }
	target := withCoordinates(g, nearby).Shuffle(1)
	b.writePair(withCoordinates(g, nearby), target)
	tolerance, pins := "require forall(v in G: abs(v.x - f(v).x) <= 0.5)\n", ""
	for v := range 5 {
		pins += fmt.Sprintf("require f(G[%v]) == H[%d]\n", target.VertexAttribute("origin", v), v)
	}
	runs := b.measure(b.isoprop("solve", b.model("plain", "")), b.isoprop("solve", b.model("pinned", tolerance+pins)), b.isoprop("solve", b.model("free", tolerance)))
	plain := runs[0]
	for i, r := range runs[1:] {
		b.expect(name, r, r.answer().Status == "satisfiable")
		row(name+[]string{"", ", no pins"}[i], plain.show(plain.solve), plain.show(plain.megabytes), r.show(r.solve), r.show(r.megabytes),
			r.show(r.solve/plain.solve), r.show(r.megabytes/plain.megabytes))
	}
}

func (b *bench) singleModel(name, want, statements string) {
	if b.only.MatchString(name) {
		r := b.measure(b.isoprop("solve", b.model("single", statements)))[0]
		b.expect(name, r, r.answer().Status == want)
		row(name, r.show(r.solve), r.show(r.whole), strconv.Itoa(r.answer().Stats.Nodes), r.answer().Status)
	}
}
