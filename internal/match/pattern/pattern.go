// Package pattern says which vertices and edges of a pattern fit which of a target. The store of a
// match and the matcher both work on it.
package pattern

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Kind says what a map must keep, beside the labels of vertices. The zero value is a plain match.
type Kind struct {
	// Induced keeps the absence of edges too.
	Induced bool
	// Shared lets vertices share an image, and edges too.
	Shared bool
	// Edgeless keeps no edges.
	Edgeless bool
}

// Pattern is a graph prepared for matching. It is safe to share.
type Pattern struct {
	Kind
	Source *structure.Graph
	source shape
	// labels numbers the label of each vertex, and reverse holds the opposite of each arc.
	labels, reverse []int32
}

// shape is a graph, with an example of each kind of pair in its structure.
type shape struct {
	*graph.Graph
	examples [][2]int32
}

func newShape(g *graph.Graph) (*structure.Graph, shape) {
	simple := structure.Build(withoutUniformLabel(g))[0]
	s := shape{g, make([][2]int32, len(simple.Kinds))}
	for v := range int32(simple.Order()) {
		for at := simple.Start[v]; at < simple.Start[v+1]; at++ {
			s.examples[simple.KindAt(at)] = [2]int32{v, simple.To[at]}
			if simple.Kind == nil {
				return simple, s
			}
		}
	}
	return simple, s
}

func (k Kind) shapeOf(g *graph.Graph) (*structure.Graph, shape) {
	simple, s := newShape(g)
	if k.Edgeless {
		simple = &structure.Graph{Start: make([]int32, len(simple.Start)), Color: simple.Color}
	}
	return simple, s
}

// withLoopsAsArcs makes each vertex with a loop its own neighbour, since an edge may fall on a loop.
func withLoopsAsArcs(g *structure.Graph, s *shape) *structure.Graph {
	h := &structure.Graph{Start: make([]int32, 1, len(g.Start)), Color: g.Color, Kinds: slices.Clone(g.Kinds)}
	kindOf := map[int32]int32{} // by colour, which tells the loops
	for v := range int32(g.Order()) {
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			h.To, h.Kind = append(h.To, g.To[at]), append(h.Kind, g.KindAt(at))
		}
		if paths.Adjacent(s.Graph, int(v), int(v)) {
			if _, known := kindOf[g.ColorOf(v)]; !known {
				kindOf[g.ColorOf(v)] = int32(len(h.Kinds))
				h.Kinds = append(h.Kinds, structure.KindInfo{Reverse: int32(len(h.Kinds)), Out: true, In: true})
				s.examples = append(s.examples, [2]int32{v, v})
			}
			h.To, h.Kind = append(h.To, v), append(h.Kind, kindOf[g.ColorOf(v)])
		}
		h.Start = append(h.Start, int32(len(h.To)))
	}
	if len(kindOf) == 0 {
		return g
	}
	return h
}

// withoutUniformLabel drops an edge label that all edges have, so that the structure can share the graph's lists.
func withoutUniformLabel(g *graph.Graph) *graph.Graph {
	if !g.HasEdgeLabels() {
		return g
	}
	for e := range g.NumEdges() {
		if g.EdgeLabel(e) != g.EdgeLabel(0) {
			return g
		}
	}
	vertexLabels, _ := g.LabelAttributes()
	return g.WithLabels(append([]string{}, vertexLabels...), []string{})
}

// New prepares a pattern.
func New(g *graph.Graph, kind Kind) *Pattern {
	p := &Pattern{Kind: kind}
	p.Source, p.source = kind.shapeOf(g)
	numbers, arcs := map[string]int32{}, map[[2]int32]int32{}
	p.reverse = make([]int32, len(p.Source.To))
	for u := range int32(p.Source.Order()) {
		label := g.VertexLabel(int(u))
		if numbers[label] == 0 {
			numbers[label] = int32(len(numbers) + 1)
		}
		p.labels = append(p.labels, numbers[label])
		for arc := p.Source.Start[u]; arc < p.Source.Start[u+1]; arc++ {
			w := p.Source.To[arc]
			if w > u {
				arcs[[2]int32{u, w}] = arc
				continue
			}
			back := arcs[[2]int32{w, u}]
			p.reverse[arc], p.reverse[back] = back, arc
		}
	}
	return p
}

// Graph returns the pattern as it was given.
func (p *Pattern) Graph() *graph.Graph { return p.source.Graph }

// Label returns a number for the label of a vertex.
func (p *Pattern) Label(u int32) int32 { return p.labels[u] }

// Reverse returns the arc of the same edge from its other end. Arcs are places in the lists of neighbours.
func (p *Pattern) Reverse(arc int32) int32 { return p.reverse[arc] }

// ConnectedOrder lists the vertices so that each next one has the most neighbours among those
// before it, and of those the greatest score.
func ConnectedOrder(g *structure.Graph, score func(u int32) int32) (order []int32) {
	const neighborWorth = 1 << 32
	worth := make([]int64, g.Order())
	for u := range worth {
		worth[u] = int64(score(int32(u)))
	}
	for range worth {
		u := int32(slices.Index(worth, slices.Max(worth)))
		order = append(order, u)
		worth[u] = math.MinInt64
		for _, w := range g.Neighbors(u) {
			worth[w] += neighborWorth
		}
	}
	return order
}
