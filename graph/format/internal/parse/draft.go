package parse

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// DraftVertex is a vertex that an edge or a declaration has named.
type DraftVertex struct {
	Name       string
	Attributes []Attribute
	// line is where it is first named.
	line     int
	Declared bool
}

type draftEdge struct {
	from, to   int
	directed   bool
	Attributes []Attribute
}

// Draft collects a graph from a file that may name a vertex before declaring it, and
// give each edge its own direction. It keeps the first fault.
type Draft struct {
	*Parser
	// Directed is the direction of a graph without edges.
	Directed bool
	// MayMix lets an edge among arcs mean both arcs.
	MayMix    bool
	Vertices  []DraftVertex
	Edges     []draftEdge
	numbers   map[string]int
	mixedLine int
	Err       error
}

// NewDraft returns an empty draft.
func NewDraft(p *Parser) *Draft {
	return &Draft{Parser: p, numbers: map[string]int{}}
}

// Complain records a fault, unless there is an earlier one.
func (d *Draft) Complain(cause string) {
	if d.Err == nil {
		d.Err = d.Fail(cause)
	}
}

// Vertex returns the vertex with a name, which it adds if it is new.
func (d *Draft) Vertex(name string) int {
	v, known := d.numbers[name]
	if !known {
		v, d.numbers[name] = len(d.Vertices), len(d.Vertices)
		d.Vertices = append(d.Vertices, DraftVertex{Name: name, line: d.Line})
		d.Err = cmp.Or(d.Err, d.CheckSize(len(d.Vertices), 0))
	}
	return v
}

// Declare is Vertex for a declaration, of which a vertex may have one.
func (d *Draft) Declare(name string) int {
	v := d.Vertex(name)
	if d.Vertices[v].Declared {
		d.Complain(fmt.Sprintf("a second vertex named %q", name))
	}
	d.Vertices[v].Declared = true
	return v
}

// RequireDeclared complains of a vertex that only edges name.
func (d *Draft) RequireDeclared() {
	if v := slices.IndexFunc(d.Vertices, func(v DraftVertex) bool { return !v.Declared }); v >= 0 && d.Err == nil {
		d.Line = d.Vertices[v].line
		d.Complain(Undeclared(d.Vertices[v].Name))
	}
}

// Edge adds an edge.
func (d *Draft) Edge(from, to int, directed bool, attributes []Attribute) {
	if len(d.Edges) == 0 {
		d.Directed = directed
	} else if directed != d.Directed && d.mixedLine == 0 {
		d.mixedLine = d.Line
	}
	d.Edges = append(d.Edges, draftEdge{from, to, directed, attributes})
	d.Err = cmp.Or(d.Err, d.CheckSize(0, len(d.Edges)))
}

// Tail returns the first end of an edge.
func (d *Draft) Tail(e int) int { return d.Edges[e].from }

// Build returns the graph, or the first fault.
func (d *Draft) Build(h Habits) (*graph.Graph, error) {
	mixed := d.mixedLine > 0
	if mixed && !d.MayMix && d.AsStored() && d.Err == nil {
		d.Line = d.mixedLine
		d.Complain(MixedDirections)
	}
	if d.Err != nil {
		return nil, d.Err
	}
	b, names := graph.NewBuilder(0, d.Directed || mixed || d.ForceDirected), map[string]bool{}
	set := func(setter func(string, int, graph.Value), item int, attributes []Attribute) {
		for _, a := range attributes {
			names[a.Name] = true
			if len(names) <= MaxAttributes {
				setter(a.Name, item, a.Value)
			}
		}
	}
	for _, v := range d.Vertices {
		set(b.SetVertexAttribute, b.AddVertex(v.Name), v.Attributes)
	}
	for _, e := range d.Edges {
		set(b.SetEdgeAttribute, b.AddEdge(e.from, e.to), e.Attributes)
		if mixed && !e.directed && e.from != e.to && !d.ForceUndirected {
			set(b.SetEdgeAttribute, b.AddEdge(e.to, e.from), Reversed(e.Attributes))
		}
	}
	if len(names) > MaxAttributes {
		return nil, d.Fail(TooManyAttributes)
	}
	return d.Finish(b, h)
}

// Only returns the result of a format with one graph a file as a list.
func Only(g *graph.Graph, err error) ([]*graph.Graph, error) {
	if err != nil {
		return nil, err
	}
	return []*graph.Graph{g}, nil
}

// MixedDirections is the fault of a file with both.
const MixedDirections = "the graph has both edges and arcs; choose --directed or --undirected"

// Undeclared is the fault of a vertex that only an edge names.
func Undeclared(name string) string {
	return fmt.Sprintf("an edge ends at %q, which is not declared as a vertex", name)
}
