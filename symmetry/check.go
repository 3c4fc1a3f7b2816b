package symmetry

import (
	"slices"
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
	// listedBy[y] is one more than some neighbour of y.
	listedBy []int32
	labelled map[labelledEnd]int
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
		c.listedBy = make([]int32, g.NumVertices())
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
	if !c.keepsAll(moves) {
		return false
	}
	for _, move := range moves {
		c.shift[move.From] = 0
	}
	return true
}

// keepsAll needs only one vertex of each pair if the permutation does nothing but swap pairs.
func (c *checker) keepsAll(moves automorph.Permutation) bool {
	// A large permutation is checked in the order of memory.
	const largeShare = 16
	swapsOnly := !slices.ContainsFunc(moves, func(move automorph.Move) bool { return c.shift[move.To] != -c.shift[move.From] })
	if largeShare*len(moves) < len(c.shift) {
		return !slices.ContainsFunc(moves, func(move automorph.Move) bool { return !c.keeps(int(move.From)) })
	}
	for v, shift := range c.shift {
		if (shift > 0 || shift < 0 && !swapsOnly) && !c.keeps(v) {
			return false
		}
	}
	return true
}

func (c *checker) keeps(v int) bool {
	g, w := c.g, v+int(c.shift[v])
	if g.HasVertexLabels() && g.VertexLabel(v) != g.VertexLabel(w) {
		return false
	}
	if !g.Directed() && g.Simple() && !g.HasEdgeLabels() {
		return c.sameNeighbors(g.Neighbors(v), g.Neighbors(w), int32(w+1))
	}
	return c.sameEnds(v, w, g.Neighbors, g.OutEdges) && (!g.Directed() || c.sameEnds(v, w, g.InNeighbors, g.InEdges))
}

// sameNeighbors is sameEnds for lists without repeats, of which the second is that of one vertex.
func (c *checker) sameNeighbors(here, there []int32, owner int32) bool {
	shift, listedBy, differences := c.shift, c.listedBy, int32(0)
	for _, y := range there {
		listedBy[y] = owner
	}
	for _, x := range here {
		differences |= listedBy[x+shift[x]] ^ owner
	}
	return differences == 0 && len(here) == len(there)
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
