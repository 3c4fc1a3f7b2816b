package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

type attribute struct {
	name  string
	value graph.Value
}

// setAttribute replaces an earlier value of that name, in place.
func setAttribute(list []attribute, a attribute) []attribute {
	if at := slices.IndexFunc(list, func(b attribute) bool { return b.name == a.name }); at >= 0 {
		list[at] = a
		return list
	}
	return append(list, a)
}

type draftVertex struct {
	name       string
	attributes []attribute
	// line is where it is first named.
	line     int
	declared bool
}

type draftEdge struct {
	from, to   int
	directed   bool
	attributes []attribute
}

// draft collects a graph from a file that may name a vertex before declaring it, and
// give each edge its own direction. It keeps the first fault.
type draft struct {
	*parser
	// directed is the direction of a graph without edges.
	directed bool
	// mayMix lets an edge among arcs mean both arcs.
	mayMix    bool
	vertices  []draftVertex
	edges     []draftEdge
	numbers   map[string]int
	mixedLine int
	err       error
}

func newDraft(p *parser) *draft {
	return &draft{parser: p, numbers: map[string]int{}}
}

func (d *draft) complain(cause string) {
	if d.err == nil {
		d.err = d.fail(cause)
	}
}

func (d *draft) vertex(name string) int {
	v, known := d.numbers[name]
	if !known {
		v, d.numbers[name] = len(d.vertices), len(d.vertices)
		d.vertices = append(d.vertices, draftVertex{name: name, line: d.line})
		d.err = cmp.Or(d.err, d.checkSize(len(d.vertices), 0))
	}
	return v
}

func (d *draft) declare(name string) int {
	v := d.vertex(name)
	if d.vertices[v].declared {
		d.complain(fmt.Sprintf("a second vertex named %q", name))
	}
	d.vertices[v].declared = true
	return v
}

func (d *draft) requireDeclared() {
	if v := slices.IndexFunc(d.vertices, func(v draftVertex) bool { return !v.declared }); v >= 0 && d.err == nil {
		d.line = d.vertices[v].line
		d.complain(fmt.Sprintf("an edge ends at %q, which is not declared as a vertex", d.vertices[v].name))
	}
}

func (d *draft) edge(from, to int, directed bool, attributes []attribute) {
	if len(d.edges) == 0 {
		d.directed = directed
	} else if directed != d.directed && d.mixedLine == 0 {
		d.mixedLine = d.line
	}
	d.edges = append(d.edges, draftEdge{from, to, directed, attributes})
	d.err = cmp.Or(d.err, d.checkSize(0, len(d.edges)))
}

func (d *draft) build(h habits) (*graph.Graph, error) {
	mixed := d.mixedLine > 0
	if mixed && !d.mayMix && d.Direction == AsStored && d.err == nil {
		d.line = d.mixedLine
		d.complain("the graph has both edges and arcs; choose --directed or --undirected")
	}
	if d.err != nil {
		return nil, d.err
	}
	b, names := graph.NewBuilder(0, d.directed || mixed || d.Direction == Directed), map[string]bool{}
	set := func(setter func(string, int, graph.Value), item int, attributes []attribute) {
		for _, a := range attributes {
			if names[a.name] = true; len(names) <= maxAttributes {
				setter(a.name, item, a.value)
			}
		}
	}
	for _, v := range d.vertices {
		set(b.SetVertexAttribute, b.AddVertex(v.name), v.attributes)
	}
	for _, e := range d.edges {
		set(b.SetEdgeAttribute, b.AddEdge(e.from, e.to), e.attributes)
		if mixed && !e.directed && e.from != e.to && d.Direction != Undirected {
			set(b.SetEdgeAttribute, b.AddEdge(e.to, e.from), e.attributes)
		}
	}
	if len(names) > maxAttributes {
		return nil, d.fail(tooManyAttributes)
	}
	return d.finish(b, h)
}

func only(g *graph.Graph, err error) ([]*graph.Graph, error) {
	if err != nil {
		return nil, err
	}
	return []*graph.Graph{g}, nil
}

// presentAttributes lists the values that a vertex or an edge has.
func presentAttributes(names []string, item int, get func(string, int) graph.Value) (list []attribute) {
	for _, name := range names {
		if value := get(name, item); value.Kind() != graph.KindMissing {
			list = append(list, attribute{name, value})
		}
	}
	return list
}

func attributeNames(list []attribute) (names []string) {
	for _, a := range list {
		names = append(names, a.name)
	}
	return names
}

// cutAttribute removes an attribute from a list, and returns its value or a missing one.
func cutAttribute(list []attribute, name string) (graph.Value, []attribute) {
	at := slices.IndexFunc(list, func(a attribute) bool { return a.name == name })
	if at < 0 {
		return graph.Value{}, list
	}
	value := list[at].value
	return value, slices.Delete(list, at, at+1)
}

func findAttribute(list []attribute, name string) graph.Value {
	for _, a := range list {
		if a.name == name {
			return a.value
		}
	}
	return graph.Value{}
}

func merged(base, more []attribute) []attribute {
	for _, a := range more {
		base = setAttribute(base, a)
	}
	return base
}
