// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package parity

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// frame gives each member of a cell a place.
type frame [maxCell]uint8

// maxBits numbers the frames of a linear cell, which are at most one for each member.
const maxBits = 4

// smallCell is an open cell of at most maxCell vertices.
type smallCell struct {
	start  int32
	size   int
	colors [][]uint64 // of each two members
	links  []link
	// frames, if the cell is linear, are its best ones. Their indexes are vectors of bits,
	// and adding two indexes composes the frames.
	frames []frame
	column int
}

// link holds the edges to another small cell, or within one.
type link struct {
	far   *smallCell
	edges []edge
}

// smallCells returns them in order, and whether no other cell is open.
func smallCells(p *refine.Partition) (cells []*smallCell, all bool) {
	g, byStart := p.Graph(), make([]*smallCell, len(p.Order()))
	all = true
	for start := range p.Cells {
		if size := int(p.Size(start)); size > maxCell {
			all = false
		} else if size > 1 {
			byStart[start] = &smallCell{start: start, size: size}
			cells = append(cells, byStart[start])
		}
	}
	type end struct {
		cell int32
		edge
	}
	var ends []end
	for _, c := range cells {
		colors, _ := pairColors(p, c.start)
		ends = ends[:0]
		for i, v := range p.Members(c.start) {
			c.colors = append(c.colors, slices.Clone(colors[i][:c.size]))
			for at := g.Start[v]; at < g.Start[v+1]; at++ {
				if far := p.Cell(g.To[at]); byStart[far] != nil {
					ends = append(ends, end{far, edge{uint8(i), uint8(p.Position(g.To[at]) - far), g.KindAt(at)}})
				}
			}
		}
		slices.SortFunc(ends, func(a, b end) int { return cmp.Compare(a.cell, b.cell) })
		for i, e := range ends {
			if i == 0 || e.cell != ends[i-1].cell {
				c.links = append(c.links, link{far: byStart[e.cell]})
			}
			last := &c.links[len(c.links)-1]
			last.edges = append(last.edges, e.edge)
		}
	}
	return cells, all
}

// carryColors lets a pair of members see the colours of the pairs next to it, so that a
// matching carries the structure of one cell to another.
func (c *smallCell) carryColors() {
	var seen [maxCell][maxCell]uint64
	for _, l := range c.links {
		for _, a := range l.edges {
			for _, b := range l.edges {
				seen[a.near][b.near] += refine.Mix(l.far.colors[a.far][b.far] + refine.Mix(uint64(l.far.start)+refine.MixPair(a.kind, b.kind)))
			}
		}
	}
	for i, row := range c.colors {
		for j, color := range row {
			row[j] = refine.Mix(color) + seen[i][j]
		}
	}
}

// findFrames sets the frames if the cell is linear: each member tells all others apart, and
// the frames that read least differ by commuting swaps.
func (c *smallCell) findFrames() {
	var best []frame
	least := ^uint64(0)
	for member := range c.size {
		f, ok := c.frameFrom(member)
		if !ok {
			return
		}
		if hash := c.hashIn(f); hash < least {
			least, best = hash, append(best[:0], f)
		} else if hash == least {
			best = append(best, f)
		}
	}
	frames := best[:1:1]
	for _, other := range best {
		var swap frame
		for member, place := range best[0][:c.size] {
			swap[place] = other[member]
		}
		for place, image := range swap[:c.size] {
			if swap[image] != uint8(place) {
				return
			}
		}
		if slices.Contains(frames, other) {
			continue
		}
		for _, f := range frames {
			for member, place := range f[:c.size] {
				f[member] = swap[place]
			}
			frames = append(frames, f)
			if !slices.Contains(best, f) {
				return
			}
		}
	}
	c.frames = frames
}

// frameFrom places the members by their colour as seen from one, which comes first.
func (c *smallCell) frameFrom(first int) (f frame, ok bool) {
	row := c.colors[first]
	for a := range row {
		for b := range a {
			switch {
			case a == first:
				f[b]++
			case b == first || row[b] < row[a]:
				f[a]++
			case row[b] > row[a]:
				f[b]++
			default:
				return f, false
			}
		}
	}
	return f, true
}

func (c *smallCell) hashIn(f frame) (hash uint64) {
	for a, row := range c.colors {
		for b, color := range row {
			hash += refine.Mix(color + refine.MixPair(int32(f[a]), int32(f[b])))
		}
	}
	return hash
}
