package symmetry

import (
	"sync/atomic"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/parallel"
	"github.com/isoprop/isoprop/internal/ir/automorph"
)

// checker tests permutations against the graph itself, looking only at the
// vertices that they move. It shares no code with the search.
type checker struct {
	g *graph.Graph
	// shift[v] is the image of v minus v, and balance is zero between uses.
	shift, balance []int32
	labelled       map[labelledEnd]int
}

type labelledEnd struct {
	vertex int32
	label  string
}

func allAutomorphisms(g *graph.Graph, generators []automorph.Permutation, threads int) bool {
	if len(generators) == 0 {
		return true
	}
	moves := 0
	for _, generator := range generators {
		moves += len(generator)
	}
	var failed atomic.Bool
	work := int64(moves) * int64(1+4*g.NumEdges()/g.NumVertices())
	parallel.Share(parallel.Workers(threads, work), len(generators), func(_ int, items func(func(int) bool)) {
		c := checker{g: g, shift: make([]int32, g.NumVertices()), balance: make([]int32, g.NumVertices()), labelled: map[labelledEnd]int{}}
		for i := range items {
			if !c.isAutomorphism(generators[i]) {
				failed.Store(true)
				return
			}
		}
	})
	return !failed.Load()
}

func (c *checker) isAutomorphism(moves automorph.Permutation) bool {
	g := c.g
	for _, move := range moves {
		if c.shift[move.From] != 0 || move.From == move.To {
			return false
		}
		c.shift[move.From] = move.To - move.From
		c.balance[move.From]++
	}
	for _, move := range moves {
		c.balance[move.To]--
		if c.balance[move.To] != 0 {
			return false
		}
	}
	for _, move := range moves {
		v, w := int(move.From), int(move.To)
		if g.VertexLabel(v) != g.VertexLabel(w) || !c.sameEnds(v, w, g.Neighbors, g.OutEdges) ||
			g.Directed() && !c.sameEnds(v, w, g.InNeighbors, g.InEdges) {
			return false
		}
	}
	for _, move := range moves {
		c.shift[move.From] = 0
	}
	return true
}

// sameEnds reports whether the edges at v are sent to those at w.
func (c *checker) sameEnds(v, w int, neighbors, edges func(int) []int32) bool {
	here, there := neighbors(v), neighbors(w)
	if len(here) != len(there) {
		return false
	}
	if c.g.HasEdgeLabels() {
		return c.sameLabelledEnds(here, there, edges(v), edges(w))
	}
	shift, balance, deficit := c.shift, c.balance, int32(0)
	for _, y := range there {
		balance[y]++
	}
	for _, x := range here {
		y := x + shift[x]
		balance[y]--
		deficit |= balance[y]
	}
	return deficit >= 0
}

func (c *checker) sameLabelledEnds(here, there, edgesHere, edgesThere []int32) bool {
	for i, y := range there {
		c.labelled[labelledEnd{y, c.g.EdgeLabel(int(edgesThere[i]))}]++
	}
	for i, x := range here {
		end := labelledEnd{x + c.shift[x], c.g.EdgeLabel(int(edgesHere[i]))}
		c.labelled[end]--
		if c.labelled[end] == 0 {
			delete(c.labelled, end)
		}
	}
	return len(c.labelled) == 0
}
