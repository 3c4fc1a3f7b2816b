package nauty

import (
	"bufio"
	"cmp"
	"iter"
	"maps"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

func vertexWidth(vertices int) int { return bits.Len(uint(max(vertices-1, 0))) }

// sparse6Edges yields each edge with its lower end first. Padding shows as an
// incomplete pair or a vertex past the last.
func sparse6Edges(vertices int, body []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		width := vertexWidth(vertices)
		var pending uint64
		filled, current := 0, 0
		for _, c := range body {
			pending = pending<<6 | uint64(c-sixBitBias)
			for filled += 6; filled > width; {
				filled -= width + 1
				current += int(pending >> (filled + width) & 1)
				other := int(pending >> filled & (1<<width - 1))
				if other > current {
					current = other
				} else if current >= vertices || !yield(other, current) {
					return
				}
			}
		}
	}
}

func parseSparse6(p *parse.Parser, vertices int, body []byte) (*graph.Graph, error) {
	b := graph.NewBuilder(vertices, false)
	b.Reserve(min(6*len(body)/(vertexWidth(vertices)+1), p.MaxEdges))
	for low, high := range sparse6Edges(vertices, body) {
		if e := b.AddEdge(low, high); e >= p.MaxEdges {
			return nil, p.CheckSize(vertices, e+1)
		}
	}
	return p.Finish(b, parse.Habits{})
}

// parseIncrement toggles the listed edges of base.
func parseIncrement(p *parse.Parser, body []byte, base *graph.Graph) (*graph.Graph, error) {
	type pair struct{ low, high int }
	present := map[pair]bool{}
	for e := range base.NumEdges() {
		from, to := base.Edge(e)
		present[pair{min(from, to), max(from, to)}] = true
	}
	for low, high := range sparse6Edges(base.NumVertices(), body) {
		present[pair{low, high}] = !present[pair{low, high}]
	}
	b := graph.NewBuilder(base.NumVertices(), false)
	byHighEnd := func(x, y pair) int { return cmp.Or(x.high-y.high, x.low-y.low) }
	for _, edge := range slices.SortedFunc(maps.Keys(present), byHighEnd) {
		if present[edge] {
			b.AddEdge(edge.low, edge.high)
		}
	}
	return p.Finish(b, parse.Habits{})
}

// WriteSparse6 writes one line.
func WriteSparse6(w *bufio.Writer, g *graph.Graph) error {
	g = g.Undirected()
	vertices := g.NumVertices()
	width := vertexWidth(vertices)
	w.WriteByte(':')
	out := sixBitWriter{out: w}
	out.putOrder(vertices)
	current := 0
	var neighbors []int32
	for v := range vertices {
		neighbors = append(neighbors[:0], g.Neighbors(v)...)
		slices.Sort(neighbors)
		for _, low := range neighbors {
			if int(low) > v {
				break
			}
			if v > current+1 {
				out.put(1<<width|v, width+1)
				current = v
			}
			out.put((v-current)<<width|int(low), width+1)
			current = v
		}
	}
	padding := 1<<out.room() - 1
	if vertices == 1<<width && current == vertices-2 && out.room() > width {
		padding >>= 1 // all ones would read as a loop at the last vertex
	}
	out.endLine(padding)
	return nil
}
