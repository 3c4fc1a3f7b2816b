package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Operation is what an edit does.
type Operation string

// The operations.
const (
	Add     Operation = "add"
	Delete  Operation = "delete"
	Relabel Operation = "relabel"
)

// Edit changes one vertex or edge. An addition has the numbers of the second graph, and the others those of the first.
type Edit struct {
	Operation Operation
	// Ends holds a vertex, or the ends of an edge.
	Ends []int
	// From and To are labels.
	From, To string
}

// edited is a graph under change. Its vertices are those of a, and then those of b.
type edited struct {
	a, b *graph.Graph
	// present and labels are by vertex, and preimage by vertex of b.
	present  []bool
	labels   map[int]string
	preimage []int
	// gone marks edges of a.
	gone  []bool
	added []edge
}

type edge struct {
	from, to int
	label    string
}

// Edits applies edits to a, and returns nil if the partial map then extends to an isomorphism onto b.
// A negative image is none.
func Edits(a, b *graph.Graph, image []int, edits []Edit) error {
	if err := injective(a, b, image); err != nil {
		return err
	}
	n := a.NumVertices()
	g := edited{a: a, b: b, present: make([]bool, n+b.NumVertices()), labels: map[int]string{}, gone: make([]bool, a.NumEdges())}
	for v := range b.NumVertices() {
		g.preimage = append(g.preimage, n+v)
	}
	for u, v := range image {
		g.present[u] = true
		if v >= 0 {
			g.preimage[v] = u
		}
	}
	for i, e := range edits {
		if err := g.apply(e); err != nil {
			return fmt.Errorf("edit %d: %w", i+1, err)
		}
	}
	return g.compare()
}

func injective(a, b *graph.Graph, image []int) error {
	if a.Directed() != b.Directed() && a.NumEdges() > 0 && b.NumEdges() > 0 {
		return errors.New("one graph is directed and the other is not")
	}
	if len(image) != a.NumVertices() {
		return fmt.Errorf("the map covers %d of %d vertices", len(image), a.NumVertices())
	}
	taken := make([]bool, b.NumVertices())
	for _, v := range image {
		if v >= 0 && taken[v] {
			return fmt.Errorf("%q is the image of two vertices", b.Name(v))
		}
		if v >= 0 {
			taken[v] = true
		}
	}
	return nil
}

func (g *edited) label(x int) string {
	if label, changed := g.labels[x]; changed {
		return label
	}
	return g.a.VertexLabel(x)
}

func (g *edited) apply(e Edit) error {
	ends := slices.Clone(e.Ends)
	for i := 0; i < len(ends) && e.Operation == Add; i++ {
		ends[i] = g.preimage[ends[i]]
	}
	switch {
	case e.Operation != Add && e.Operation != Delete && e.Operation != Relabel:
		return fmt.Errorf("unknown operation %q", e.Operation)
	case len(ends) == 1:
		return g.applyToVertex(e, ends[0])
	case !g.present[ends[0]] || !g.present[ends[1]]:
		return errors.New("an end of the edge is not there")
	}
	if e.Operation != Add {
		at := g.findEdge(ends[0], ends[1], e.From)
		if at < 0 {
			return errors.New("there is no such edge")
		}
		g.gone[at] = true
	}
	if e.Operation != Delete {
		g.added = append(g.added, edge{ends[0], ends[1], e.To})
	}
	return nil
}

func (g *edited) findEdge(from, to int, label string) int {
	for i, w := range g.a.Neighbors(from) {
		if e := int(g.a.OutEdges(from)[i]); int(w) == to && !g.gone[e] && g.a.EdgeLabel(e) == label {
			return e
		}
	}
	return -1
}

func (g *edited) applyToVertex(e Edit, x int) error {
	switch {
	case e.Operation == Add && (g.present[x] || x < g.a.NumVertices()):
		return errors.New("the vertex is there already")
	case e.Operation != Add && (!g.present[x] || g.label(x) != e.From):
		return errors.New("there is no such vertex")
	}
	g.present[x], g.labels[x] = e.Operation != Delete, e.To
	return nil
}

// compare builds the edited graph with the numbers of b, and tests the identity.
func (g *edited) compare() error {
	n := g.b.NumVertices()
	built, other := graph.NewBuilder(n, g.a.Directed() || g.b.Directed()), graph.NewBuilder(n, g.a.Directed() || g.b.Directed())
	number := slices.Repeat([]int{-1}, len(g.present))
	identity := make([]int, n)
	for v, x := range g.preimage {
		if !g.present[x] || g.label(x) != g.b.VertexLabel(v) {
			return fmt.Errorf("after the edits, %q is missing or has another label", g.b.Name(v))
		}
		number[x], identity[v] = v, v
	}
	for u := range g.a.NumVertices() {
		if g.present[u] && number[u] < 0 {
			return fmt.Errorf("%q has no image and is not deleted", g.a.Name(u))
		}
	}
	edges := g.added
	for e, gone := range g.gone {
		if from, to := g.a.Edge(e); !gone {
			edges = append(edges, edge{from, to, g.a.EdgeLabel(e)})
		}
	}
	for _, e := range edges {
		if number[e.from] < 0 || number[e.to] < 0 {
			return errors.New("a deleted vertex keeps an edge")
		}
		addLabelled(built, number[e.from], number[e.to], e.label)
	}
	for e := range g.b.NumEdges() {
		from, to := g.b.Edge(e)
		addLabelled(other, from, to, g.b.EdgeLabel(e))
	}
	first, _ := built.Build() // all ends are in range
	second, _ := other.Build()
	if graph.CheckIsomorphism(first, second, identity) != nil {
		return errors.New("after the edits, the edges still differ")
	}
	return nil
}

func addLabelled(b *graph.Builder, from, to int, label string) {
	e := b.AddEdge(from, to)
	if label != "" {
		b.SetEdgeAttribute(graph.LabelAttribute, e, graph.Text(label))
	}
}
