package match

import (
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/match/pattern"
)

// A space may number the target's vertices in its own way. These types translate at its border.

// renumbered returns the problem in the numbers of p.Numbering.
func (p Problem) renumbered() Problem {
	n := p.Numbering
	if n == nil {
		return p
	}
	translate := func(tables []table.Bounded) (own []table.Bounded) {
		for _, t := range tables {
			own = append(own, renumberedTable{t, n.Original})
		}
		return own
	}
	graphs := *p.Problem
	graphs.Target = n.Graph
	p.Problem, p.Domains = &graphs, renumberedDomains{p.Domains, n}
	p.Rules, p.Sums = translate(p.Rules), translate(p.Sums)
	return p
}

// original returns the number that the target has for an image of an item.
func (s *Space) original(item, image int32) int {
	if s.Numbering == nil || s.isEdge(item) {
		return int(image)
	}
	return int(s.Numbering.Original[image])
}

// own is the inverse of original for a vertex.
func (s *Space) own(v int32) int32 {
	if s.Numbering == nil {
		return v
	}
	return s.Numbering.Own[v]
}

type renumberedDomains struct {
	Domains
	numbering *pattern.Numbering
}

func (d renumberedDomains) Contains(u, v int) bool {
	return d.Domains.Contains(u, int(d.numbering.Original[v]))
}

func (d renumberedDomains) AppendValues(u int, dst []int) []int {
	first := len(dst)
	dst = d.Domains.AppendValues(u, dst)
	for i := first; i < len(dst); i++ {
		dst[i] = int(d.numbering.Own[dst[i]])
	}
	return dst
}

type renumberedTable struct {
	table.Bounded
	original []int32
}

func (t renumberedTable) Vertex(u, v int32) wide.Int { return t.Bounded.Vertex(u, t.original[v]) }

func (t renumberedTable) Pair(u, w, v, y int32) wide.Int {
	return t.Bounded.Pair(u, w, t.original[v], t.original[y])
}

// originalImage is valid until the next call.
func (w *walk) originalImage() []int32 {
	if w.Numbering == nil {
		return w.image
	}
	w.shown = w.shown[:0]
	for item, image := range w.image {
		w.shown = append(w.shown, int32(w.original(int32(item), image)))
	}
	return w.shown
}
