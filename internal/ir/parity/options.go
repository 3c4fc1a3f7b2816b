package parity

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// pairColors hashes, for each two members of a cell, the edges between them and
// their common neighbours in each cell. An isomorphism keeps these, and canonical forms
// depend on their values.
func pairColors(p *refine.Partition, start int32) (colors [maxCell][maxCell]uint64, work int64) {
	type end struct{ far, member, kind int32 }
	var ends []end
	g := p.Graph()
	for i, v := range p.Members(start) {
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			if w := g.To[at]; p.Cell(w) == start {
				colors[i][p.Position(w)-start] += refine.Mix(uint64(g.KindAt(at)))
			} else if !p.Alone(w) {
				ends = append(ends, end{w, int32(i), g.KindAt(at)})
			}
		}
	}
	slices.SortFunc(ends, func(a, b end) int { return cmp.Compare(a.far, b.far) })
	for i, a := range ends {
		for _, b := range ends[i:] {
			work++
			if b.far != a.far {
				break
			}
			seed := refine.Mix(uint64(p.Cell(a.far)))
			colors[a.member][b.member] += refine.Mix(seed + refine.MixPair(a.kind, b.kind))
			colors[b.member][a.member] += refine.Mix(seed + refine.MixPair(b.kind, a.kind))
		}
	}
	return colors, work
}

// listOptions returns nil if a cell has too many options.
func (f *Filter) listOptions(start int32) *cell {
	c := &cell{sources: slices.Clone(f.Source.Members(start)), targets: slices.Clone(f.Target.Members(start))}
	here, work := pairColors(f.Source, start)
	there, _ := pairColors(f.Target, start)
	f.Work += 2 * work
	const maxSteps = 2000
	var option [maxCell]uint8
	steps := 0
	var extend func(i int, used uint16) bool
	extend = func(i int, used uint16) bool {
		if i == len(c.sources) {
			c.options = append(c.options, option)
			return len(c.options) <= maxOptions
		}
		for j, v := range c.targets {
			fits := used>>j&1 == 0
			option[i] = uint8(j)
			for k := 0; k <= i && fits; k++ {
				fits = here[i][k] == there[j][option[k]] && here[k][i] == there[option[k]][j]
			}
			if fits && (f.Allowed == nil || f.Allowed(c.sources[i], v)) {
				steps++
				if steps > maxSteps || !extend(i+1, used|1<<j) {
					return false
				}
			}
		}
		return true
	}
	complete := extend(0, 0)
	f.Work += int64(steps * len(c.sources))
	if !complete {
		return nil
	}
	c.alive = 1<<len(c.options) - 1
	return c
}

// edge joins two members of two cells, by their indexes.
type edge struct {
	near, far uint8
	kind      int32
}

// edgesByCell groups the edges from a cell to the small cells after it.
func (f *Filter) edgesByCell(p *refine.Partition, members []int32) (order []int32, edges map[int32][]edge) {
	g := p.Graph()
	edges = map[int32][]edge{}
	for i, v := range members {
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			if w := g.To[at]; p.Cell(w) > p.Cell(v) && f.byStart[p.Cell(w)] != nil {
				if edges[p.Cell(w)] == nil {
					order = append(order, p.Cell(w))
				}
				edges[p.Cell(w)] = append(edges[p.Cell(w)], edge{uint8(i), uint8(p.Position(w) - p.Cell(w)), g.KindAt(at)})
			}
		}
	}
	return order, edges
}

// findJoins classifies options by the edges between the near cell's sources and the
// far cell's targets. An option of either cell says what those are, and the two
// must agree. A hash collision only merges classes, which prunes less.
func (f *Filter) findJoins(near *cell) {
	order, sourceEdges := f.edgesByCell(f.Source, near.sources)
	_, targetEdges := f.edgesByCell(f.Target, near.targets)
	for _, start := range order {
		j := &join{cells: [2]*cell{near, f.byStart[start]}}
		var hashes []uint64
		classify := func(side, option int, hash uint64) {
			at := slices.Index(hashes, hash)
			if at < 0 {
				at, hashes, j.classes = len(hashes), append(hashes, hash), append(j.classes, [2]uint64{})
			}
			j.classes[at][side] |= 1 << option
		}
		for o, option := range near.options {
			var inverse [maxCell]uint8
			for i, image := range option[:len(near.sources)] {
				inverse[image] = uint8(i)
			}
			classify(0, o, f.hashEdges(targetEdges[start], func(e edge) (uint8, uint8) { return inverse[e.near], e.far }))
		}
		for o, option := range j.cells[1].options {
			classify(1, o, f.hashEdges(sourceEdges[start], func(e edge) (uint8, uint8) { return e.near, option[e.far] }))
		}
		if len(j.classes) > 1 {
			near.joins, j.cells[1].joins = append(near.joins, j), append(j.cells[1].joins, j)
		}
	}
}

func (f *Filter) hashEdges(edges []edge, ends func(edge) (near, far uint8)) (hash uint64) {
	f.Work += int64(len(edges))
	for _, e := range edges {
		near, far := ends(e)
		hash += refine.MixPair(int32(near)<<8|int32(far), e.kind)
	}
	return hash
}
