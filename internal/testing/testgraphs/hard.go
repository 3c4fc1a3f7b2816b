package testgraphs

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/isoprop/isoprop/graph"
)

// HallPlane returns the incidence graph of the plane over the near-field of order 9.
func HallPlane(t testing.TB) *graph.Graph {
	t.Helper()
	const q, size = 9, 91
	// The number 3a + b stands for ai + b, modulo 3.
	plus := func(x, y int) int { return (x/3+y/3)%3*3 + (x+y)%3 }
	times := func(x, m int) int {
		if m/3 != 0 && m%3 != 0 { // m is no square, so x is conjugated
			x = 2*(x/3)%3*3 + x%3
		}
		return (x/3*m+x*(m/3))%3*3 + (x*m+2*(x/3)*(m/3))%3
	}
	b := graph.NewBuilder(2*size, false)
	for m := range q {
		for c := range q {
			for x := range q {
				b.AddEdge(size+q*m+c, q*x+plus(times(x, m), c))
			}
			b.AddEdge(size+q*m+c, q*q+m)
			b.AddEdge(size+q*q+m, q*m+c)
		}
		b.AddEdge(size+q*q+m, size-1)
		b.AddEdge(2*size-1, q*q+m)
	}
	b.AddEdge(2*size-1, size-1)
	return Build(t, b)
}

// Multipede returns the graph of random parity equations, each on three variables. With
// more equations than variables it tends to be rigid, and refinement does not see that.
func Multipede(t testing.TB, random *rand.Rand, variables, equations int) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(2*variables, false)
	for range equations {
		chosen, odd := random.Perm(variables)[:3], random.IntN(2)
		for _, values := range []int{0b000, 0b011, 0b101, 0b110} {
			solution := b.AddVertex("")
			for i, x := range chosen {
				b.AddEdge(solution, 2*x+(values^odd)>>i&1)
			}
		}
	}
	return Build(t, b)
}

// Gadgets returns the Cai-Fürer-Immerman graph over a loopless base of small degree. The base's
// first vertex may be twisted, and its edges may get labels.
func Gadgets(t testing.TB, base *graph.Graph, directed, twisted, labelled bool) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(2*base.NumEdges(), directed)
	for v := range base.NumVertices() {
		edges := base.OutEdges(v)
		for choice := range uint(1) << len(edges) {
			if (bits.OnesCount(choice)%2 == 1) != (twisted && v == 0) {
				continue
			}
			inner := b.AddVertex("")
			for i, e := range edges {
				if added := b.AddEdge(inner, 2*int(e)+int(choice>>i&1)); labelled {
					b.SetEdgeAttribute(graph.LabelAttribute, added, graph.Int(int(e)%2))
				}
			}
		}
	}
	return Build(t, b)
}
