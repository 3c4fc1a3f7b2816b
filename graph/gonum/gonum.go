// Package gonum converts graphs from and to those of gonum.org/v1/gonum/graph.
package gonum

import (
	"cmp"
	"slices"
	"strconv"

	theirs "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	"gonum.org/v1/gonum/graph/multi"

	"github.com/isoprop/isoprop/graph"
)

// From converts a gonum graph or multigraph. Vertex v is nodes[v], in the order of
// their IDs, and is named by its ID. Weights become the attribute "weight", and an
// encoding.Attributer's attributes keep their keys; Graph.WithLabels has maps keep them.
func From(g theirs.Graph) (converted *graph.Graph, nodes []theirs.Node, err error) {
	byID := func(a, b theirs.Node) int { return cmp.Compare(a.ID(), b.ID()) }
	nodes = slices.SortedFunc(slices.Values(theirs.NodesOf(g.Nodes())), byID)
	_, directed := g.(theirs.Directed)
	b := graph.NewBuilder(0, directed)
	for _, node := range nodes {
		v := b.AddVertex(strconv.FormatInt(node.ID(), 10))
		if described, ok := node.(encoding.Attributer); ok {
			copyAttributes(described, b.SetVertexAttribute, v)
		}
	}
	for u, node := range nodes {
		for _, next := range slices.SortedFunc(slices.Values(theirs.NodesOf(g.From(node.ID()))), byID) {
			if v, _ := slices.BinarySearchFunc(nodes, next, byID); directed || u <= v {
				for _, l := range links(g, node.ID(), next.ID()) {
					copyLink(l, b, b.AddEdge(u, v))
				}
			}
		}
	}
	converted, err = b.Build()
	if err != nil {
		return nil, nil, err
	}
	return converted.WithLabels(nil, nil), nodes, nil
}

// link is an edge or a line.
type link interface{ From() theirs.Node }

func links(g theirs.Graph, from, to int64) (list []link) {
	multigraph, ok := g.(theirs.Multigraph)
	if !ok {
		return []link{g.Edge(from, to)}
	}
	for _, line := range theirs.LinesOf(multigraph.Lines(from, to)) {
		list = append(list, line)
	}
	return list
}

func copyLink(l link, b *graph.Builder, e int) {
	if weighted, ok := l.(interface{ Weight() float64 }); ok {
		b.SetEdgeAttribute("weight", e, valueOf(strconv.FormatFloat(weighted.Weight(), 'g', -1, 64)))
	}
	if described, ok := l.(encoding.Attributer); ok {
		copyAttributes(described, b.SetEdgeAttribute, e)
	}
}

func valueOf(text string) graph.Value {
	if number, ok := graph.ParseNumber(text); ok {
		return number
	}
	return graph.Text(text)
}

func copyAttributes(from encoding.Attributer, set func(string, int, graph.Value), item int) {
	for _, a := range from.Attributes() {
		set(a.Key, item, valueOf(a.Value))
	}
}

// To returns a *multi.DirectedGraph or a *multi.UndirectedGraph, in which vertex v has ID v
// and edge e is the line with ID e. Nodes and lines are encoding.Attributers.
func To(g *graph.Graph) theirs.Graph {
	var converted interface {
		theirs.Graph
		theirs.MultigraphBuilder
	} = multi.NewUndirectedGraph()
	if g.Directed() {
		converted = multi.NewDirectedGraph()
	}
	for v := range g.NumVertices() {
		converted.AddNode(node{g, v})
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		converted.SetLine(line{node{g, from}, node{g, to}, e})
	}
	return converted
}

type node struct {
	g *graph.Graph
	v int
}

func (n node) ID() int64 { return int64(n.v) }

func (n node) Attributes() []encoding.Attribute {
	return attributes(n.g.VertexAttributes(), n.g.VertexAttribute, n.v)
}

type line struct {
	from, to node
	e        int
}

func (l line) ID() int64                 { return int64(l.e) }
func (l line) From() theirs.Node         { return l.from }
func (l line) To() theirs.Node           { return l.to }
func (l line) ReversedLine() theirs.Line { return line{l.to, l.from, l.e} }

func (l line) Attributes() []encoding.Attribute {
	return attributes(l.from.g.EdgeAttributes(), l.from.g.EdgeAttribute, l.e)
}

func attributes(names []string, get func(string, int) graph.Value, item int) (list []encoding.Attribute) {
	for _, name := range names {
		if value := get(name, item); value.Kind() != graph.KindMissing {
			list = append(list, encoding.Attribute{Key: name, Value: value.String()})
		}
	}
	return list
}
