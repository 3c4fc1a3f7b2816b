package subgraph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Two vertices' images have at least as many common neighbours as they do. Counts are told
// apart up to maxShared, or up to fewShared where the target's rows would pass rowBytes.
const (
	maxShared = 48
	fewShared = 4
	rowBytes  = 32 << 20
)

// countShared counts into shared the common neighbours of v with each other vertex,
// and appends those with any to reached.
func countShared(g *structure.Graph, v int32, shared []uint8, reached []int32) []int32 {
	shared[v] = maxShared
	for _, middle := range g.Neighbors(v) {
		for _, w := range g.Neighbors(middle) {
			if count := shared[w]; count < maxShared {
				shared[w] = count + 1
				if count == 0 {
					reached = append(reached, w)
				}
			}
		}
	}
	shared[v] = 0
	return reached
}

// sharedWith returns the number of common neighbours of u with each pattern vertex.
func (d *dense) sharedWith(u int32) []uint8 {
	if d.shared == nil {
		d.countAllShared()
	}
	return d.shared[int(u)*d.Source.Order():][:d.Source.Order()]
}

// countAllShared also decides for how many counts the target gets rows.
func (d *dense) countAllShared() {
	n := d.Source.Order()
	d.shared = make([]uint8, n*n)
	var reached []int32
	for u := range n {
		reached = countShared(d.Source, int32(u), d.shared[u*n:][:n], reached[:0])
	}
	affordable := max(fewShared, rowBytes/(8*d.words*d.Target.Order()))
	d.rows.levels = uint8(min(int(slices.Max(d.shared)), affordable))
}

// targetRows makes bit sets around target vertices when they are first needed.
type targetRows struct {
	g     *structure.Graph
	words int
	// levels is the greatest count that has rows, once any has.
	levels uint8
	// adjacent[v] is one row, and shared[v] one for each count.
	adjacent, shared [][]uint64
	memory           []uint64
	counts           []uint8
	reached          []int32
}

func newTargetRows(g *structure.Graph) targetRows {
	n := g.Order()
	rows := make([][]uint64, 2*n)
	return targetRows{g: g, words: (n + 63) / 64, adjacent: rows[:n], shared: rows[n:], counts: make([]uint8, n)}
}

func (r *targetRows) allocate(rows int) []uint64 {
	const rowsAtOnce = 64
	if len(r.memory) < rows*r.words {
		r.memory = make([]uint64, rowsAtOnce*r.words)
	}
	taken := r.memory[:rows*r.words]
	r.memory = r.memory[len(taken):]
	return taken
}

// sharing returns the vertices with at least count neighbours in common with v, or
// for count 0 the neighbours of v.
func (r *targetRows) sharing(v int32, count uint8) []uint64 {
	if count == 0 {
		if r.adjacent[v] == nil {
			r.adjacent[v] = r.allocate(1)
			for _, y := range r.g.Neighbors(v) {
				bitset.Add(r.adjacent[v], y)
			}
		}
		return r.adjacent[v]
	}
	if r.shared[v] == nil {
		rows := r.allocate(int(r.levels))
		r.shared[v], r.reached = rows, countShared(r.g, v, r.counts, r.reached[:0])
		for _, y := range r.reached {
			bitset.Add(rows[int(min(r.counts[y], r.levels)-1)*r.words:], y)
			r.counts[y] = 0
		}
		for at := len(rows) - r.words - 1; at >= 0; at-- {
			rows[at] |= rows[at+r.words]
		}
	}
	return r.shared[v][int(min(count, r.levels)-1)*r.words:][:r.words]
}

// sharingGraphs returns, for a few counts spread up to most, the graph that joins the
// vertices with at least so many common neighbours. A match is also a match of each of these.
func sharingGraphs(g *structure.Graph, most uint8) (graphs [fewShared]*structure.Graph) {
	stride := max(1, most/(fewShared+1))
	for level := range graphs {
		graphs[level] = &structure.Graph{Start: make([]int32, 1, g.Order()+1)}
	}
	counts := make([]uint8, g.Order())
	var reached []int32
	for v := range int32(g.Order()) {
		reached = countShared(g, v, counts, reached[:0])
		for _, w := range reached {
			for _, h := range graphs[:min(counts[w]/stride, fewShared)] {
				h.To = append(h.To, w)
			}
			counts[w] = 0
		}
		for _, h := range graphs {
			h.Start = append(h.Start, int32(len(h.To)))
		}
	}
	return graphs
}

// sharingCost is the work of sharingGraphs.
func sharingCost(g *structure.Graph) (cost int64) {
	for v := range int32(g.Order()) {
		cost += int64(g.Degree(v)) * int64(g.Degree(v))
	}
	return cost
}
