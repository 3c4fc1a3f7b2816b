// Package dot reads and writes the DOT language of Graphviz.
package dot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// dotScope is a graph or a subgraph: the defaults that it sets, and the vertices named within.
type dotScope struct {
	parent     *dotScope
	node, edge []parse.Attribute
	members    []int
	// named holds its subgraphs, which may be opened again.
	named map[string]*dotScope
}

// defaults returns what a new vertex and a new edge start with.
func (s *dotScope) defaults() (node, edge []parse.Attribute) {
	if s.parent != nil {
		node, edge = s.parent.defaults()
	}
	return parse.Merged(node, s.node), parse.Merged(edge, s.edge)
}

func (s *dotScope) subgraph(name string) *dotScope {
	if s.named == nil {
		s.named = map[string]*dotScope{}
	}
	if s.named[name] == nil {
		s.named[name] = &dotScope{parent: s}
	}
	return s.named[name]
}

// dotEdge identifies an edge by its ends, and unless the graph is strict, by its key.
type dotEdge struct {
	from, to int
	key      graph.Value
}

type dotParser struct {
	parse.Cursor
	arcs, strict bool
	depth        int
	known        map[dotEdge]int
}

// Parse reads all graphs of a file.
func Parse(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	d := &dotParser{Cursor: parse.NewCursor(p, text)}
	var graphs parse.Graphs
	for d.next() != 0 {
		start := d.Text
		d.known = map[dotEdge]int{}
		d.strict = d.keyword("strict")
		d.arcs = d.keyword("digraph")
		if !d.arcs && !d.keyword("graph") {
			d.Expected(`"graph" or "digraph"`)
		}
		d.Directed = d.arcs
		if d.next() != '{' {
			d.id()
		}
		d.block(&dotScope{})
		d.resolveValues()
		d.NextGraph(&graphs, parse.Habits{FreeAttributes: true}, start[:len(start)-len(d.Text)])
		d.accept(";")
	}
	return graphs, d.Err
}

// attributes adds any bracketed lists to a copy of base.
func (d *dotParser) attributes(base []parse.Attribute) []parse.Attribute {
	list := slices.Clone(base)
	for d.accept("[") {
		for !d.accept("]") && d.Err == nil {
			name := d.id()
			if !d.accept("=") {
				d.Expected(`"="`)
			}
			list = parse.SetAttribute(list, parse.Attribute{Name: name, Value: d.InferValue(d.id())})
			if len(list) > parse.MaxAttributes {
				d.Complain(parse.TooManyAttributes)
			}
			_ = d.accept(",") || d.accept(";")
		}
	}
	return list
}

func (d *dotParser) block(s *dotScope) {
	d.depth++
	if d.depth > parse.MaxNesting {
		d.Complain(parse.TooDeep)
	}
	if !d.accept("{") {
		d.Expected(`"{"`)
	}
	for !d.accept("}") && d.Err == nil {
		switch {
		case d.accept(";"):
		case d.keyword("node"):
			s.node = d.attributes(s.node)
		case d.keyword("edge"):
			s.edge = d.attributes(s.edge)
		case d.keyword("graph"):
			d.Lose("the attributes of graphs")
			d.attributes(nil)
		default:
			d.statement(s)
		}
	}
	d.depth--
}

func (d *dotParser) atSubgraph() bool { return d.atKeyword("subgraph") || d.next() == '{' }

// endpoint reads vertices or a subgraph. It returns nothing for an attribute of the graph.
func (d *dotParser) endpoint(s *dotScope) (ends []dotEnd) {
	if d.atSubgraph() {
		for _, v := range d.subgraph(s) {
			ends = append(ends, dotEnd{vertex: v})
		}
		return ends
	}
	for more := true; more; more = d.accept(",") {
		name := d.id()
		if d.accept("=") {
			d.Lose("the attributes of graphs")
			d.id()
			break
		}
		v := d.Vertex(name)
		ends = append(ends, dotEnd{v, d.port()})
		if !d.Vertices[v].Declared {
			d.Vertices[v].Declared = true
			d.Vertices[v].Attributes, _ = s.defaults()
		}
	}
	return ends
}

func (d *dotParser) subgraph(s *dotScope) []int {
	d.keyword("subgraph")
	inner := &dotScope{parent: s}
	if d.next() != '{' {
		name := d.id()
		inner = s.subgraph(name)
		if strings.HasPrefix(name, "cluster") {
			d.Drop("clusters")
		} else {
			d.Lose("the names of subgraphs")
		}
	}
	d.block(inner)
	inner.members = slices.Compact(slices.Sorted(slices.Values(inner.members)))
	return inner.members
}

func (d *dotParser) statement(s *dotScope) {
	operator, other := "--", "->"
	if d.arcs {
		operator, other = other, operator
	}
	isSubgraph := d.atSubgraph()
	chain := [][]dotEnd{d.endpoint(s)}
	for d.accept(operator) {
		chain = append(chain, d.endpoint(s))
	}
	if d.accept(other) {
		d.Complain(fmt.Sprintf("%q in a graph whose edges are %q", other, operator))
	}
	own := d.attributes(nil)
	for i, ends := range chain {
		for j := 0; j < len(ends) && d.depth > 1; j++ {
			s.members = append(s.members, ends[j].vertex)
		}
		if i > 0 {
			_, defaults := s.defaults()
			d.join(chain[i-1], ends, defaults, own)
		}
	}
	if len(chain) == 1 && !isSubgraph {
		for _, end := range chain[0] {
			d.Vertices[end.vertex].Attributes = parse.Merged(d.Vertices[end.vertex].Attributes, own)
		}
	}
}

func (d *dotParser) join(tails, heads []dotEnd, defaults, own []parse.Attribute) {
	d.Err = cmp.Or(d.Err, d.CheckSize(0, len(d.Edges)+len(tails)*len(heads)))
	if d.Err != nil {
		return
	}
	all := parse.Merged(slices.Clone(defaults), own)
	for _, tail := range tails {
		for _, head := range heads {
			if ports := d.ports(tail, head); ports != nil {
				stated := parse.Merged(ports, own)
				d.addEdge(tail.vertex, head.vertex, parse.Merged(slices.Clone(defaults), stated), stated)
			} else {
				d.addEdge(tail.vertex, head.vertex, all, own)
			}
		}
	}
}

// addEdge gives an edge that is known already only its own attributes.
func (d *dotParser) addEdge(from, to int, all, own []parse.Attribute) {
	id := dotEdge{from, to, parse.FindAttribute(own, "key")}
	identified := d.strict || id.key.Kind() != graph.KindMissing
	if d.strict {
		id.key = graph.Value{}
	}
	if !d.arcs {
		id.from, id.to = min(from, to), max(from, to)
	}
	d.noticePort(parse.FindAttribute(all, parse.TailPort).String())
	d.noticePort(parse.FindAttribute(all, parse.HeadPort).String())
	if e, repeated := d.known[id]; repeated && identified {
		if d.Tail(e) != from {
			own = parse.Reversed(own)
		}
		d.Edges[e].Attributes = parse.Merged(slices.Clone(d.Edges[e].Attributes), own)
		return
	}
	if identified {
		d.known[id] = len(d.Edges)
	}
	d.Edge(from, to, d.arcs, all)
}
