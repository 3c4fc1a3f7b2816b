// Package check tests maps against the graphs. It shares no code with the solver.
package check

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Embeddings agrees with graph.CheckEmbedding on a series of maps. It allocates nothing for
// each, and looks only at the vertices whose image differs from that in the last valid one.
type Embeddings struct {
	pattern, target *graph.Graph
	induced         bool
	// last holds -1 where nothing is known, and taken marks its other values.
	last    []int
	taken   []bool
	changed []int
	labels  [2][]string
}

// NewEmbeddings needs graphs of the same direction.
func NewEmbeddings(pattern, target *graph.Graph, induced bool) *Embeddings {
	return &Embeddings{pattern: pattern, target: target, induced: induced, last: slices.Repeat([]int{-1}, pattern.NumVertices()), taken: make([]bool, target.NumVertices())}
}

// Valid reports whether a map is a match.
func (c *Embeddings) Valid(image []int) bool {
	if len(image) != len(c.last) {
		return false
	}
	c.changed = c.changed[:0]
	for u, v := range image {
		if v != c.last[u] || v < 0 {
			c.changed = append(c.changed, u)
		}
	}
	c.forgetChanged()
	valid := c.takeImages(image) && !slices.ContainsFunc(c.changed, c.breaksAnEdge)
	if !valid {
		c.forgetChanged()
	}
	return valid
}

func (c *Embeddings) forgetChanged() {
	for _, u := range c.changed {
		if c.last[u] >= 0 {
			c.taken[c.last[u]] = false
		}
		c.last[u] = -1
	}
}

func (c *Embeddings) takeImages(image []int) bool {
	for _, u := range c.changed {
		v := image[u]
		if v < 0 || v >= len(c.taken) || c.taken[v] || c.pattern.VertexLabel(u) != c.target.VertexLabel(v) {
			return false
		}
		c.last[u], c.taken[v] = v, true
	}
	return true
}

func (c *Embeddings) breaksAnEdge(u int) bool {
	v, out, in := c.last[u], c.pattern.Neighbors(u), c.pattern.InNeighbors(u)
	if slices.ContainsFunc(out, func(w int32) bool { return !c.keeps(u, int(w)) }) || c.induced && c.countTaken(c.target.Neighbors(v)) != len(out) {
		return true
	}
	if !c.pattern.Directed() {
		return false
	}
	return slices.ContainsFunc(in, func(w int32) bool { return !c.keeps(int(w), u) }) || c.induced && c.countTaken(c.target.InNeighbors(v)) != len(in)
}

func (c *Embeddings) countTaken(vertices []int32) (count int) {
	for _, y := range vertices {
		if c.taken[y] {
			count++
		}
	}
	return count
}

// keeps reports whether the edges from u to w are among those between their images.
func (c *Embeddings) keeps(u, w int) bool {
	v, y := c.last[u], c.last[w]
	if c.pattern.Simple() && !c.pattern.HasEdgeLabels() && !c.target.HasEdgeLabels() {
		if out, in := c.target.Neighbors(v), c.target.InNeighbors(y); len(in) < len(out) {
			return slices.Contains(in, int32(v))
		}
		return slices.Contains(c.target.Neighbors(v), int32(y))
	}
	c.labels[0] = sortedLabels(c.labels[0][:0], c.pattern, u, w)
	c.labels[1] = sortedLabels(c.labels[1][:0], c.target, v, y)
	wanted := c.labels[0]
	for _, label := range c.labels[1] {
		if len(wanted) > 0 && wanted[0] == label {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}

func sortedLabels(dst []string, g *graph.Graph, from, to int) []string {
	ends, edges, wanted := g.Neighbors(from), g.OutEdges(from), to
	if len(g.InNeighbors(to)) < len(ends) {
		ends, edges, wanted = g.InNeighbors(to), g.InEdges(to), from
	}
	for i, end := range ends {
		if int(end) == wanted {
			dst = append(dst, g.EdgeLabel(int(edges[i])))
		}
	}
	slices.Sort(dst)
	return dst
}
