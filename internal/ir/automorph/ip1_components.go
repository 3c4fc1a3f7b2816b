// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// component is one connected part of a piece.
type component struct {
	vertices  []int32
	firstCell int32
	// labelling and certificate are set only if it has rivals.
	labelling   []int32
	certificate []uint64
}

// splitComponents solves each component apart. Components that share a cell are
// rivals: those with equal certificates can be swapped.
func (r *reducer) splitComponents(p piece) bool {
	g := p.Graph()
	parts := g.Components()
	if len(parts) == 1 {
		return false
	}
	components := make([]component, len(parts))
	for i, vertices := range parts {
		slices.SortFunc(vertices, func(u, v int32) int { return cmp.Compare(p.Position(u), p.Position(v)) })
		components[i] = component{vertices: vertices, firstCell: p.Cell(vertices[0])}
	}
	compare := func(a, b component) int {
		return cmp.Or(cmp.Compare(a.firstCell, b.firstCell), cmp.Compare(len(a.vertices), len(b.vertices)))
	}
	slices.SortFunc(components, compare)
	number := make([]int32, g.Order())
	for len(components) > 0 && r.ctx.Err() == nil {
		rivals := 1
		for rivals < len(components) && compare(components[0], components[rivals]) == 0 {
			rivals++
		}
		r.reduceRivals(p, components[:rivals], number)
		components = components[rivals:]
	}
	return true
}

func (r *reducer) reduceRivals(p piece, rivals []component, number []int32) {
	first := len(r.Labelling)
	for i := range rivals {
		c, start := &rivals[i], len(r.Labelling)
		sub := newPieceBuilder(p, c.vertices, number).induce(c.vertices).equitable()
		r.reduce(sub)
		if len(rivals) == 1 || r.ctx.Err() != nil {
			return
		}
		c.labelling = slices.Clone(r.Labelling[start:])
		c.certificate = r.certify(sub, c.labelling)
	}
	slices.SortFunc(rivals, func(a, b component) int { return slices.Compare(a.certificate, b.certificate) })
	r.Labelling = r.Labelling[:first]
	copies := 0
	for i, c := range rivals {
		r.Labelling = append(r.Labelling, c.labelling...)
		if i == 0 || !slices.Equal(c.certificate, rivals[i-1].certificate) {
			copies = 0
		} else {
			swap := r.newGenerator(2 * len(c.labelling))
			for at, v := range c.labelling {
				w := rivals[i-1].labelling[at]
				swap = append(swap, Move{v, w}, Move{w, v})
			}
			r.Generators = append(r.Generators, swap)
		}
		copies++
		r.order.times(copies)
	}
}

// certify returns the certificate of a piece under the labelling of its bundles.
func (r *reducer) certify(p piece, labelling []int32) []uint64 {
	if r.place == nil {
		r.place = make([]int32, r.vertices)
	}
	for at, v := range labelling {
		r.place[v] = int32(at)
	}
	order := slices.Clone(p.Order())
	slices.SortFunc(order, func(u, v int32) int { return cmp.Compare(r.place[p.heads[u]], r.place[p.heads[v]]) })
	return certificate(p.Graph(), order, func(v int32) int32 { return r.place[p.heads[v]] })
}

// certificate writes down a graph with its vertices in the given order and under
// the given names, so that equal certificates mean an isomorphism.
func certificate(g *structure.Graph, order []int32, name func(v int32) int32) []uint64 {
	words := make([]uint64, 0, 2*len(order)+len(g.To))
	for _, v := range order {
		words = append(words, uint64(name(v))<<32|uint64(g.ColorOf(v)), uint64(g.Degree(v)))
		first := len(words)
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			words = append(words, uint64(name(g.To[at]))<<32|uint64(g.KindAt(at)))
		}
		slices.Sort(words[first:])
	}
	return words
}
