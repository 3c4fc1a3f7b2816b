package gip

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/match"
)

var errNoEdgeImages = fmt.Errorf("%w: this kind of map does not keep edges, so they have no images", cp.ErrMisuse)

// edgeChoices tells parallel edges apart. Once its ends have images, an edge may go to a bundle: the target's
// edges between those that have its label. Its rank says which of them, in the order of the file.
type edgeChoices struct {
	*Map
	ranks []cp.Var
	// hidden says that a solution is still a map of vertices, for which any ranks will do.
	hidden bool
	// most is the size of the largest bundle.
	most int
}

// bundles remembers the last one that was looked up.
type bundles struct {
	// last holds an edge + 1, and the images of its ends.
	last   [3]int
	bundle []int
}

func (f *Map) postEdges() {
	if !f.options.WithEdges {
		return
	}
	c := &edgeChoices{Map: f, most: max(paths.LargestBundle(f.target), 1)}
	f.edges = c
	f.declare(func() { f.enforcing(c.postRanks) })
}

func (c *edgeChoices) postRanks() {
	for e := range c.source.NumEdges() {
		c.ranks = append(c.ranks, c.m.IntVar(0, c.most-1))
		if c.most > 1 {
			c.post(e, c.m.Constant(0), func(int) int { return 0 })
		}
	}
	if !c.kind.Shared {
		c.keepApart()
	}
}

// parallels returns nil if there is no choice.
func (c *edgeChoices) parallels() *match.Parallels {
	if c == nil || c.most == 1 {
		return nil
	}
	var bundle []int
	rankOf := func(image int) int {
		edge, _ := table.SplitEdgeImage(image)
		from, to := c.target.Edge(edge)
		bundle = paths.Bundle(c.target, from, to, c.target.EdgeLabel(edge), bundle[:0])
		return slices.Index(bundle, edge)
	}
	return &match.Parallels{Hidden: c.hidden, Ranks: c.ranks, RankOf: rankOf, Most: c.most, Model: c.m}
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

// edgeImageOf returns the image of a rank between the images of an edge's ends, as by table.EdgeImage, or Unmapped.
func (f *Map) edgeImageOf(e, from, to, rank int) int {
	b := &f.bundles
	if b.last != [3]int{e + 1, from, to} {
		b.last = [3]int{e + 1, from, to}
		b.bundle = paths.Bundle(f.target, from, to, f.source.EdgeLabel(e), b.bundle[:0])
	}
	if rank >= len(b.bundle) {
		return Unmapped
	}
	first, _ := f.target.Edge(b.bundle[rank])
	return table.EdgeImage(b.bundle[rank], first != from)
}

// post makes a variable a function of the image of an edge, which is given as by table.EdgeImage.
func (c *edgeChoices) post(e int, result cp.Var, value func(image int) int) {
	from, to := c.source.Edge(e)
	c.m.Post(constraints.Function([]cp.Var{c.ranks[e], c.vars[from], c.vars[to]}, result, func(values []int) (int, bool) {
		image := c.edgeImageOf(e, values[1], values[2], values[0])
		if image == Unmapped {
			return 0, false
		}
		return value(image), true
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
		edges = append(edges, f.edgeImageOf(e, image[from], image[to], f.m.Value(f.edges.ranks[e]))>>1) // Unmapped stays
	}
	return edges
}

// Ranks implements table.Poster.
func (c *constraint) Ranks(hidden bool) []cp.Var {
	c.edges.hidden = hidden
	return c.edges.ranks
}
