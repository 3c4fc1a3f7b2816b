package gip

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/paths"
)

var errNoEdgeImages = fmt.Errorf("%w: this kind of map does not keep edges, so they have no images", cp.ErrMisuse)

// edgeChoices tells parallel edges apart. Once its ends have images, an edge may go to a bundle: the target's
// edges between those that have its label. Its rank says which of them, in the order of the file.
type edgeChoices struct {
	*Map
	ranks []cp.Var
	// hidden says that a solution is still a map of vertices, for which any ranks will do.
	hidden bool
	// bundle is that of last, which holds an edge and the images of its ends.
	last   [3]int
	bundle []int
}

func (f *Map) postEdges() {
	if !f.options.WithEdges {
		return
	}
	c := &edgeChoices{Map: f, last: [3]int{-1}}
	f.edges = c
	most := max(paths.LargestBundle(f.target), 1)
	f.declare(func() {
		for e := range f.source.NumEdges() {
			c.ranks = append(c.ranks, f.m.IntVar(0, most-1))
			if most > 1 {
				c.post(e, f.m.Constant(0), func(int) int { return 0 })
			}
		}
		if !f.kind.Shared {
			c.keepApart()
		}
	})
}

func (c *edgeChoices) keepApart() {
	var bundle []int
	for e := range c.ranks {
		from, to := c.source.Edge(e)
		bundle = paths.Bundle(c.source, from, to, c.source.EdgeLabel(e), bundle[:0])
		if len(bundle) < 2 || bundle[0] != e {
			continue
		}
		var ranks []cp.Var
		for _, parallel := range bundle {
			ranks = append(ranks, c.ranks[parallel])
		}
		c.m.Post(constraints.AllDifferent(ranks...))
	}
}

// imageOf returns the target edge of a rank between two images, or Unmapped.
func (c *edgeChoices) imageOf(e, from, to, rank int) int {
	if c.last != [3]int{e, from, to} {
		c.last = [3]int{e, from, to}
		c.bundle = paths.Bundle(c.target, from, to, c.source.EdgeLabel(e), c.bundle[:0])
	}
	if rank >= len(c.bundle) {
		return Unmapped
	}
	return c.bundle[rank]
}

// post makes a variable a function of the image of an edge, which is given as by table.EdgeImage.
func (c *edgeChoices) post(e int, result cp.Var, value func(image int) int) {
	from, to := c.source.Edge(e)
	c.m.Post(constraints.Function([]cp.Var{c.ranks[e], c.vars[from], c.vars[to]}, result, func(values []int) (int, bool) {
		edge := c.imageOf(e, values[1], values[2], values[0])
		if edge == Unmapped {
			return 0, false
		}
		first, _ := c.target.Edge(edge)
		return value(table.EdgeImage(edge, first != values[1])), true
	}))
}

// checkDistinct refuses what orderings of vertices cannot break.
func (c *edgeChoices) checkDistinct(reads *sideReads) error {
	vertexLabels, edgeLabels := c.source.LabelAttributes()
	told := c.source.WithOptionalLabels(vertexLabels, slices.Concat(edgeLabels, reads.edgeAttributes))
	if !c.hidden && paths.LargestBundle(told) > 1 {
		return fmt.Errorf("%w: with edges, distinct solutions need a source whose parallel edges differ in what is read of them", cp.ErrMisuse)
	}
	return nil
}

// EdgeImage is Image for edges: it returns the target edge of each source edge. It returns nil unless the map was
// posted with Options.WithEdges.
func (f *Map) EdgeImage() []int {
	if f.edges == nil {
		return nil
	}
	image := f.Image()
	edges := make([]int, 0, len(f.edges.ranks))
	for e := 0; image != nil && e < cap(edges); e++ {
		from, to := f.source.Edge(e)
		edges = append(edges, f.edges.imageOf(e, image[from], image[to], f.m.Value(f.edges.ranks[e])))
	}
	return edges
}

// Ranks implements table.Poster.
func (c *constraint) Ranks(hidden bool) []cp.Var {
	c.edges.hidden = hidden
	return c.edges.ranks
}
