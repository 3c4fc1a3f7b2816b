package automorph

import (
	"errors"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// ErrFaultyGenerator means that the engine has a fault.
var ErrFaultyGenerator = errors.New("internal error: a generator is not an automorphism")

// allAutomorphisms looks only at the vertices that each generator moves. It shares no code
// with the search.
func allAutomorphisms(g *structure.Graph, generators []Permutation) bool {
	if len(generators) == 0 {
		return true
	}
	c := generatorCheck{g: g, shift: make([]int32, g.Order()), kindTo: make([]int32, g.Order()), listedBy: make([]int32, g.Order())}
	for _, generator := range generators {
		if !c.load(generator) || !c.keepsAll(generator) {
			return false
		}
		for _, move := range generator {
			c.shift[move.From] = 0
		}
	}
	return true
}

type generatorCheck struct {
	g *structure.Graph
	// shift[v] is the image of v minus v. listedBy[w] is one more than a neighbour of w, and kindTo the kind from there.
	shift, listedBy, kindTo []int32
}

// load reports whether the moves are a permutation.
func (c *generatorCheck) load(generator Permutation) bool {
	for _, move := range generator {
		if c.shift[move.From] != 0 {
			return false
		}
		c.shift[move.From] = move.To - move.From
		c.kindTo[move.From] = 1
	}
	for _, move := range generator {
		if c.kindTo[move.To] != 1 {
			return false
		}
		c.kindTo[move.To] = 0
	}
	return true
}

// keepsAll needs only one vertex of each pair if the generator does nothing but swap pairs.
func (c *generatorCheck) keepsAll(generator Permutation) bool {
	// A large generator is checked in the order of memory.
	const largeShare = 16
	swapsOnly := !slices.ContainsFunc(generator, func(move Move) bool { return c.shift[move.To] != -c.shift[move.From] })
	breaks := func(move Move) bool { return (!swapsOnly || move.From < move.To) && c.breaks(move) }
	if largeShare*len(generator) < len(c.shift) {
		return !slices.ContainsFunc(generator, breaks)
	}
	for v, shift := range c.shift {
		if shift != 0 && breaks(Move{int32(v), int32(v) + shift}) {
			return false
		}
	}
	return true
}

func (c *generatorCheck) breaks(move Move) bool {
	g, shift, listedBy, differences := c.g, c.shift, c.listedBy, int32(0)
	for _, y := range g.Neighbors(move.To) {
		listedBy[y] = move.To + 1
	}
	for _, w := range g.Neighbors(move.From) {
		differences |= listedBy[w+shift[w]] ^ (move.To + 1)
	}
	for at := g.Start[move.To]; g.Kind != nil && at < g.Start[move.To+1]; at++ {
		c.kindTo[g.To[at]] = -g.Kind[at]
	}
	for at := g.Start[move.From]; g.Kind != nil && at < g.Start[move.From+1]; at++ {
		differences |= c.kindTo[g.To[at]+shift[g.To[at]]] + g.Kind[at]
	}
	return differences != 0 || g.ColorOf(move.From) != g.ColorOf(move.To) || g.Degree(move.From) != g.Degree(move.To)
}
