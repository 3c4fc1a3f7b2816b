// Package structure reduces the whole graph model to the one shape that
// refinement needs: a simple graph with a colour for each vertex and a kind
// for each adjacent pair.
//
// A colour stands for a vertex's label and loops. A kind stands for everything
// between two vertices, seen from one of them: the labels of the arcs each way,
// with multiplicity. Both are ranks of those values, so they do not depend on
// how vertices are numbered.
package structure

// Graph lists each adjacent pair at both ends. It is never changed.
type Graph struct {
	Start, To []int32
	// Kind runs parallel to To. It is nil if all pairs are alike.
	Kind []int32
	// Color is nil if all vertices are alike.
	Color []int32
	// Kinds describes each kind. Graphs built together share it.
	Kinds []KindInfo
}

// KindInfo describes what lies between a vertex and one neighbour.
type KindInfo struct {
	// Reverse is the kind of the same pair seen from the neighbour.
	Reverse int32
	// Out and In say whether an arc leads to the neighbour, and back.
	Out, In bool
}

// Order returns the number of vertices.
func (g *Graph) Order() int { return len(g.Start) - 1 }

// Volume returns the size of the graph, as a measure of the work of one pass.
func (g *Graph) Volume() int { return len(g.Start) + len(g.To) }

// Neighbors returns the vertices adjacent to v in either direction.
func (g *Graph) Neighbors(v int32) []int32 { return g.To[g.Start[v]:g.Start[v+1]] }

// Degree returns the number of neighbours of v.
func (g *Graph) Degree(v int32) int32 { return g.Start[v+1] - g.Start[v] }

// KindAt returns the kind of the entry To[at].
func (g *Graph) KindAt(at int32) int32 {
	if g.Kind == nil {
		return 0
	}
	return g.Kind[at]
}

// ColorOf returns the colour of v.
func (g *Graph) ColorOf(v int32) int32 {
	if g.Color == nil {
		return 0
	}
	return g.Color[v]
}

// Directed reports whether some kind has an arc one way only.
func (g *Graph) Directed() bool {
	for _, kind := range g.Kinds {
		if kind.Out != kind.In {
			return true
		}
	}
	return false
}

// Components returns the vertices of each connected component.
func (g *Graph) Components() [][]int32 {
	var components [][]int32
	seen, order := make([]bool, g.Order()), make([]int32, 0, g.Order())
	for root := range int32(g.Order()) {
		if seen[root] {
			continue
		}
		first := len(order)
		seen[root], order = true, append(order, root)
		for head := first; head < len(order); head++ {
			for _, w := range g.Neighbors(order[head]) {
				if !seen[w] {
					seen[w], order = true, append(order, w)
				}
			}
		}
		components = append(components, order[first:len(order):len(order)])
	}
	return components
}
