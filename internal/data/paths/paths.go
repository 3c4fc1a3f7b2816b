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

// Bundle appends the edges from one vertex to another that have a label, in the order of their numbers.
func Bundle(g *graph.Graph, from, to int, label string, dst []int) []int {
	first := len(dst)
	dst = EdgesBetween(g, from, to, dst)
	own := slices.DeleteFunc(dst[first:], func(e int) bool { return g.EdgeLabel(e) != label })
	slices.Sort(own)
	return dst[:first+len(own)]
}

// LargestBundle returns the most edges with one label that lead from one vertex to another.
func LargestBundle(g *graph.Graph) (most int) {
	if g.Simple() {
		return min(g.NumEdges(), 1)
	}
	type end struct {
		vertex int32
		label  string
	}
	counts := make([]int32, g.NumVertices())
	for v := range g.NumVertices() {
		for _, w := range g.Neighbors(v) {
			counts[w]++
		}
		labelled := map[end]int{}
		for i, w := range g.Neighbors(v) {
			switch {
			case int(counts[w]) <= most:
			case g.HasEdgeLabels():
				key := end{w, g.EdgeLabel(int(g.OutEdges(v)[i]))}
				labelled[key]++
				most = max(most, labelled[key])
			default:
				most = int(counts[w])
			}
		}
		for _, w := range g.Neighbors(v) {
			counts[w] = 0
		}
	}
	return most
}
