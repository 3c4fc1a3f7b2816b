// Package paths answers questions about two vertices of a graph.
package paths

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// EdgesBetween appends the edges from one vertex to another. It scans the shorter list.
func EdgesBetween(g *graph.Graph, from, to int, dst []int) []int {
	neighbors, edges, wanted := g.Neighbors(from), g.OutEdges(from), int32(to)
	if len(g.InNeighbors(to)) < len(neighbors) {
		neighbors, edges, wanted = g.InNeighbors(to), g.InEdges(to), int32(from)
	}
	for i, w := range neighbors {
		if w == wanted {
			dst = append(dst, int(edges[i]))
		}
	}
	return dst
}

// Adjacent reports whether an edge leads from one vertex to another.
func Adjacent(g *graph.Graph, from, to int) bool {
	if len(g.InNeighbors(to)) < len(g.Neighbors(from)) {
		return slices.Contains(g.InNeighbors(to), int32(from))
	}
	return slices.Contains(g.Neighbors(from), int32(to))
}

// Unreachable is the distance where there is no path.
const Unreachable = 1_000_000_000

// maxCached bounds the distances kept to 128 MB.
const maxCached = 32 << 20

// Distances finds distances by breadth-first search, and keeps recent results.
type Distances struct {
	Graph *graph.Graph
	rows  map[int][]int32
}

// Between returns the number of edges on a shortest path.
func (d *Distances) Between(from, to int) int {
	if row := d.rows[to]; row != nil && !d.Graph.Directed() {
		return int(row[from])
	}
	if d.rows[from] == nil {
		if d.rows == nil || len(d.rows)*d.Graph.NumVertices() > maxCached {
			d.rows = map[int][]int32{}
		}
		d.rows[from] = d.search(from)
	}
	return int(d.rows[from][to])
}

func (d *Distances) search(from int) []int32 {
	row := slices.Repeat([]int32{Unreachable}, d.Graph.NumVertices())
	row[from] = 0
	for queue := []int32{int32(from)}; len(queue) > 0; queue = queue[1:] {
		for _, w := range d.Graph.Neighbors(int(queue[0])) {
			if row[w] == Unreachable {
				row[w], queue = row[queue[0]]+1, append(queue, w)
			}
		}
	}
	return row
}
