package nested

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// Pivot returns a vertex of a relaxed group, from its smallest cell. Fixing such vertices cuts blocks apart.
func (b *Bounder) Pivot() (u int32, ok bool) {
	last := b.lastRelaxed
	for last > 0 && b.groups[last-1].state != relaxed {
		last = b.groups[last-1].earlierRelaxed
	}
	b.m.SetInt(&b.lastRelaxed, last)
	if last == 0 {
		return 0, false
	}
	source := b.source.cells
	u = slices.MinFunc(b.groups[last-1].sources, func(u, w int32) int { return int(source.Size(source.Cell(u)) - source.Size(source.Cell(w))) })
	return u, !b.m.Fixed(b.costs.Vars[u])
}

// Value returns a good image for an open vertex, if it knows one: its witness, or else the
// cheapest of a few.
func (b *Bounder) Value(u int32) (v int32, ok bool) {
	const window = 32
	g := b.groupAt(u)
	if g == nil {
		return 0, false
	}
	if g.state != skipped && b.cells.Contains(int(u), b.image[u]) {
		return int32(b.image[u]), true
	}
	members, least := b.target.cells.Members(b.source.cells.Cell(u)), wide.Infinite()
	for _, y := range members[:min(window, len(members))] {
		if cost := b.costs.Vertex(u, y); b.cells.Contains(int(u), int(y)) && below(cost, least) {
			v, least = y, cost
		}
	}
	return v, !least.IsInfinite()
}

// Witness implements table.Bounder.
func (b *Bounder) Witness() func(u int32) int32 {
	inexact := func(g *group) bool { return g.state == relaxed || g.state == skipped }
	if b.live == 0 || b.onlyRules() && b.costs.Unruled() || slices.ContainsFunc(b.groups[:b.live], inexact) {
		return nil
	}
	return b.imageOf
}

// Least implements table.Bounder.
func (b *Bounder) Least(vertices []int32) (least wide.Int, ok bool) {
	inPart, counted := make(map[int32]bool, len(vertices)), map[*group]bool{}
	for _, u := range vertices {
		inPart[u] = true
	}
	for _, u := range vertices {
		if g := b.groupAt(u); g != nil && g.state == relaxed && !counted[g] {
			counted[g] = true
			least = least.Add(g.value)
		}
		if !b.hasImage(u) {
			continue
		}
		least = least.Add(b.side.Vertex(u, b.imageOf(u)))
		for _, w := range b.source.cells.Graph().Neighbors(u) {
			if b.side.HasEdges() && b.hasImage(w) && (w < u || !inPart[w]) {
				least = least.Add(b.side.Pair(u, w, b.imageOf(u), b.imageOf(w)))
			}
		}
	}
	return least, true
}

func (b *Bounder) hasImage(u int32) bool {
	g := b.groupAt(u)
	return b.source.cells.Alone(u) || g != nil && g.state == exact
}
