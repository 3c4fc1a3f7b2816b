package check

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Automorphisms checks permutations at the cost of the vertices that they move.
type Automorphisms struct {
	g     *graph.Graph
	image map[int]int
}

// NewAutomorphisms makes a checker.
func NewAutomorphisms(g *graph.Graph) *Automorphisms {
	return &Automorphisms{g: g, image: map[int]int{}}
}

// Valid reports whether some cycles are disjoint and form an automorphism.
func (c *Automorphisms) Valid(cycles [][]int) bool {
	c.image = map[int]int{}
	for _, cycle := range cycles {
		for i, v := range cycle {
			if _, twice := c.image[v]; twice {
				return false
			}
			c.image[v] = cycle[(i+1)%len(cycle)]
		}
	}
	g := c.g
	for v, y := range c.image {
		if g.VertexLabel(v) != g.VertexLabel(y) ||
			!slices.Equal(c.ends(g.Neighbors(v), g.OutEdges(v), true), c.ends(g.Neighbors(y), g.OutEdges(y), false)) ||
			!slices.Equal(c.ends(g.InNeighbors(v), g.InEdges(v), true), c.ends(g.InNeighbors(y), g.InEdges(y), false)) {
			return false
		}
	}
	return true
}

func (c *Automorphisms) ends(neighbors, edges []int32, moved bool) (ends []edge) {
	for i, w := range neighbors {
		end := edge{to: int(w), label: c.g.EdgeLabel(int(edges[i]))}
		if image, moves := c.image[end.to]; moves && moved {
			end.to = image
		}
		ends = append(ends, end)
	}
	slices.SortFunc(ends, func(a, b edge) int { return cmp.Or(a.to-b.to, cmp.Compare(a.label, b.label)) })
	return ends
}
