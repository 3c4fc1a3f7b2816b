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
	c := generatorCheck{g: g, shift: make([]int32, g.Order()), kindTo: make([]int32, g.Order())}
	for _, generator := range generators {
		if !c.load(generator) || slices.ContainsFunc(generator, c.breaks) {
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
	// shift[v] is the image of v minus v. kindTo is zero between uses.
	shift, kindTo []int32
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

func (c *generatorCheck) breaks(move Move) bool {
	g := c.g
	broken := g.ColorOf(move.From) != g.ColorOf(move.To) || g.Degree(move.From) != g.Degree(move.To)
	for at := g.Start[move.To]; at < g.Start[move.To+1]; at++ {
		c.kindTo[g.To[at]] = g.KindAt(at) + 1
	}
	for at := g.Start[move.From]; at < g.Start[move.From+1]; at++ {
		w := g.To[at]
		broken = broken || c.kindTo[w+c.shift[w]] != g.KindAt(at)+1
	}
	for _, w := range g.Neighbors(move.To) {
		c.kindTo[w] = 0
	}
	return broken
}
