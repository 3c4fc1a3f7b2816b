package parse

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// The attributes that hold the ports at the first and the second end of an edge.
const (
	TailPort = "tailport"
	HeadPort = "headport"
)

// NotePorts says that a file has ports, unless they are compared.
func (p *Parser) NotePorts() {
	if !p.Ports && !slices.Contains(p.EdgeLabels, TailPort) && !slices.Contains(p.EdgeLabels, HeadPort) {
		p.NoteOnce("the ports of edges are ignored; --ports compares them")
	}
}

func oppositePort(name string) string {
	switch name {
	case TailPort:
		return HeadPort
	case HeadPort:
		return TailPort
	}
	return name
}

// Reversed returns the attributes of an edge as seen from its other end.
func Reversed(list []Attribute) []Attribute {
	list = slices.Clone(list)
	for i := range list {
		list[i].Name = oppositePort(list[i].Name)
	}
	return list
}

// withPorts puts the ports first in each edge's label. An undirected edge has no first end, so it becomes two arcs.
func withPorts(g *graph.Graph) (*graph.Graph, error) {
	vertexLabels, edgeLabels := g.LabelAttributes()
	edgeLabels = slices.Concat([]string{TailPort, HeadPort}, edgeLabels)
	if g.Directed() {
		return g.WithOptionalLabels(vertexLabels, edgeLabels), nil
	}
	b := graph.NewBuilder(0, true)
	vertexAttributes, edgeAttributes := g.VertexAttributes(), g.EdgeAttributes()
	for v := range g.NumVertices() {
		b.AddVertex(g.Name(v))
		for _, name := range vertexAttributes {
			b.SetVertexAttribute(name, v, g.VertexAttribute(name, v))
		}
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		forth, back := b.AddEdge(from, to), b.AddEdge(to, from)
		for _, name := range edgeAttributes {
			b.SetEdgeAttribute(name, forth, g.EdgeAttribute(name, e))
			b.SetEdgeAttribute(oppositePort(name), back, g.EdgeAttribute(name, e))
		}
	}
	arcs, err := b.Build()
	if err != nil {
		return nil, err
	}
	return arcs.WithOptionalLabels(vertexLabels, edgeLabels), nil
}
