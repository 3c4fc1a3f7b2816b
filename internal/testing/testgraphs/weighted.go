package testgraphs

import (
	"math/rand/v2"
	"testing"

	"github.com/isoprop/isoprop/graph"
)

// Symmetric draws a simple graph with up to a few hundred automorphisms, often in
// independent parts.
func Symmetric(t testing.TB, random *rand.Rand) *graph.Graph {
	t.Helper()
	recipes := []string{
		"cycle 5", "complete 4", "star 3 + path 2", "2 x cycle 3", "cycle 4 + cycle 3 + path 3", "3 x path 2", "petersen", "hypercube 3",
		"bipartite 2 3 + cycle 3", "2 x path 3 + empty 2", "grid 2 3 + path 2", "paley-tournament 7", "cycle 3 + cycle 6", "tree 7 + path 3",
	}
	if random.IntN(3) > 0 {
		return Make(t, recipes[random.IntN(len(recipes))]).Shuffle(random.Uint64())
	}
	style := RandomStyle(random)
	style.Multi = false
	return style.Random(t, random, 1+random.IntN(5))
}

// Weighted gives each vertex and edge an attribute "w" from 0 to 2, most often 1, so
// that some symmetry is left.
func Weighted(t testing.TB, random *rand.Rand, g *graph.Graph) *graph.Graph {
	t.Helper()
	rarity := 1 + random.IntN(4)
	draw := func() graph.Value {
		if random.IntN(rarity) > 0 {
			return graph.Int(1)
		}
		return graph.Int(random.IntN(3))
	}
	b := graph.NewBuilder(g.NumVertices(), g.Directed())
	for v := range g.NumVertices() {
		b.SetVertexAttribute("w", v, draw())
		b.SetVertexAttribute(graph.LabelAttribute, v, g.VertexAttribute(graph.LabelAttribute, v))
	}
	for e := range g.NumEdges() {
		b.SetEdgeAttribute("w", b.AddEdge(g.Edge(e)), draw())
		b.SetEdgeAttribute(graph.LabelAttribute, e, g.EdgeAttribute(graph.LabelAttribute, e))
	}
	return Build(t, b)
}
