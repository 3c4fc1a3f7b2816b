package graph

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph/internal/huge"
)

// Adjacency lists use 32-bit offsets and hold each edge twice.
const (
	maxVertices = math.MaxInt32 - 2
	maxEdges    = math.MaxInt32 / 2
)

// Builder collects vertices and edges. Its methods do not fail; Build reports
// the first mistake. The attribute named "label" becomes the label; see
// Graph.WithLabels for others.
type Builder struct {
	directed               bool
	vertices               int
	names                  *naming
	ends                   []edgeEnds
	vertexTable, edgeTable table
	err                    error
}

// NewBuilder starts a graph with the given number of vertices, named "0", "1"
// and so on.
func NewBuilder(vertices int, directed bool) *Builder {
	b := &Builder{directed: directed, vertices: vertices, names: &naming{}}
	if vertices < 0 || vertices > maxVertices {
		b.vertices, b.err = 0, fmt.Errorf("a graph cannot have %d vertices", vertices)
	}
	return b
}

// NumberFrom names the vertices given to NewBuilder first, first+1 and so on.
// Call it before AddVertex.
func (b *Builder) NumberFrom(first int) { b.names.first = first }

// Reserve makes room for the given number of further edges.
func (b *Builder) Reserve(edges int) {
	if edges > cap(b.ends)-len(b.ends) {
		b.ends = append(huge.Make[edgeEnds](len(b.ends) + edges)[:0], b.ends...)
	}
}

// AddVertex adds a vertex and returns its number. The caller keeps names
// distinct; Graph.Vertex finds only the last of equal ones.
func (b *Builder) AddVertex(name string) int {
	names := b.names
	for v := len(names.texts); v < b.vertices; v++ {
		names.texts = append(names.texts, strconv.Itoa(names.first+v))
	}
	names.texts = append(names.texts, name)
	b.vertices++
	return b.vertices - 1
}

// AddEdge adds an edge between existing vertices and returns its number.
// Adding it again makes a parallel edge.
func (b *Builder) AddEdge(from, to int) int {
	if uint(from) >= uint(b.vertices) || uint(to) >= uint(b.vertices) {
		b.reject("vertex", from, to)
	}
	b.ends = append(b.ends, edgeEnds{int32(from), int32(to)})
	return len(b.ends) - 1
}

// SetVertexAttribute gives vertex v an attribute.
func (b *Builder) SetVertexAttribute(name string, v int, value Value) {
	b.setAttribute(&b.vertexTable, "vertex", b.vertices, b.vertices, name, v, value)
}

// SetEdgeAttribute gives edge e an attribute.
func (b *Builder) SetEdgeAttribute(name string, e int, value Value) {
	b.setAttribute(&b.edgeTable, "edge", len(b.ends), cap(b.ends), name, e, value)
}

func (b *Builder) setAttribute(t *table, what string, items, room int, name string, item int, value Value) {
	if item < 0 || item >= items {
		b.reject(what, item)
		return
	}
	c := t.find(name)
	if c == nil && value.kind != KindMissing {
		c = newColumn(strings.Clone(name), room)
		at, _ := slices.BinarySearchFunc(*t, name, compareName)
		*t = slices.Insert(*t, at, c)
	}
	if c != nil {
		c.set(item, value)
	}
}

func (b *Builder) reject(what string, numbers ...int) {
	if b.err == nil {
		b.err = fmt.Errorf("%v names a %s that was not added", numbers, what)
	}
}

// Build returns the graph and leaves the builder empty. It fails if a call
// named a vertex or edge that did not exist, or beyond 2^31-3 vertices or
// 2^30-1 edges.
func (b *Builder) Build() (*Graph, error) {
	if b.err != nil {
		return nil, b.err
	}
	if b.vertices > maxVertices || len(b.ends) > maxEdges {
		return nil, fmt.Errorf("a graph holds at most %d vertices and %d edges", maxVertices, maxEdges)
	}
	g := &Graph{directed: b.directed, ends: b.ends, names: b.names, vertexTable: b.vertexTable, edgeTable: b.edgeTable}
	label := []string{LabelAttribute}
	g.index(b.vertices, label, label)
	*b = Builder{directed: b.directed, names: &naming{}}
	return g, nil
}

// index derives the adjacency lists and labels from the edges and tables.
func (g *Graph) index(vertices int, vertexLabels, edgeLabels []string) {
	if g.directed {
		g.out, g.in = newAdjacency(vertices, g.ends, atTail), newAdjacency(vertices, g.ends, atHead)
	} else {
		g.out = newAdjacency(vertices, g.ends, atTail|atHead)
		g.in = g.out
	}
	g.simple = g.out.simple()
	g.vertexLabels = g.vertexTable.labelling(vertexLabels, vertices)
	g.edgeLabels = g.edgeTable.labelling(edgeLabels, len(g.ends))
}
