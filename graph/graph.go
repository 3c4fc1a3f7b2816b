// Package graph holds the immutable graph that all of isoprop works on:
// directed or not, with loops, parallel edges, names, typed attributes and
// labels.
//
// Vertices and edges are numbered from 0, and methods panic on numbers out of
// range, as slices do. A Graph is safe to share between goroutines. Slices
// that its methods return belong to the graph and must not be changed.
package graph

import (
	"strconv"
	"sync"
)

// Graph is an immutable graph. Make one with a Builder.
type Graph struct {
	directed bool
	ends     []edgeEnds
	out, in  *adjacency // the same lists if undirected
	simple   bool
	names    *naming

	vertexTable, edgeTable   table
	vertexLabels, edgeLabels labelling
	optionalLabels           bool
}

type edgeEnds struct{ from, to int32 }

// naming gives vertices their names: texts, or else numbers from first.
type naming struct {
	texts []string
	first int

	indexOnce sync.Once
	index     map[string]int32
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return len(g.out.start) - 1 }

// NumEdges returns the number of edges, loops and parallel edges included.
func (g *Graph) NumEdges() int { return len(g.ends) }

// Directed reports whether the edges are arcs.
func (g *Graph) Directed() bool { return g.directed }

// Simple reports whether the graph has neither loops nor parallel edges.
// Opposite arcs are not parallel.
func (g *Graph) Simple() bool { return g.simple }

// Edge returns the ends of edge e, in the order in which they were added.
func (g *Graph) Edge(e int) (from, to int) { return int(g.ends[e].from), int(g.ends[e].to) }

// Neighbors returns the far end of each edge at v, or of each arc leaving v.
// A loop appears once.
func (g *Graph) Neighbors(v int) []int32 { return g.out.of(v) }

// InNeighbors returns the tail of each arc entering v. In an undirected graph
// it equals Neighbors.
func (g *Graph) InNeighbors(v int) []int32 { return g.in.of(v) }

// OutEdges returns the edge behind each entry of Neighbors(v).
func (g *Graph) OutEdges(v int) []int32 { return g.out.edgesOf(v, g.ends) }

// InEdges returns the edge behind each entry of InNeighbors(v).
func (g *Graph) InEdges(v int) []int32 { return g.in.edgesOf(v, g.ends) }

// Adjacency returns all neighbour lists at once: Neighbors(v) is
// neighbors[start[v]:start[v+1]].
func (g *Graph) Adjacency() (start, neighbors []int32) { return g.out.start, g.out.to }

// Degree returns the number of edge ends at v. A loop has two.
func (g *Graph) Degree(v int) int {
	degree := len(g.out.of(v))
	if g.directed {
		return degree + len(g.in.of(v))
	}
	if !g.simple {
		for _, w := range g.out.of(v) {
			if int(w) == v {
				degree++
			}
		}
	}
	return degree
}

// Name returns the name of vertex v.
func (g *Graph) Name(v int) string {
	if g.names.texts != nil {
		return g.names.texts[v]
	}
	return strconv.Itoa(g.names.first + v)
}

// Vertex returns the vertex with the given name, and whether there is one.
func (g *Graph) Vertex(name string) (int, bool) {
	names := g.names
	if names.texts == nil {
		number, err := strconv.Atoi(name)
		if v := number - names.first; err == nil && v >= 0 && v < g.NumVertices() && g.Name(v) == name {
			return v, true
		}
		return 0, false
	}
	v, found := names.lookup()[name]
	return int(v), found
}

func (n *naming) lookup() map[string]int32 {
	n.indexOnce.Do(func() {
		n.index = make(map[string]int32, len(n.texts))
		for v, text := range n.texts {
			n.index[text] = int32(v)
		}
	})
	return n.index
}
