package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// dotScope is a graph or a subgraph: the defaults that it sets, and the vertices named within.
type dotScope struct {
	parent     *dotScope
	node, edge []attribute
	members    []int
	// named holds its subgraphs, which may be opened again.
	named map[string]*dotScope
}

// defaults returns what a new vertex and a new edge start with.
func (s *dotScope) defaults() (node, edge []attribute) {
	if s.parent != nil {
		node, edge = s.parent.defaults()
	}
	return merged(node, s.node), merged(edge, s.edge)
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
	cursor
	arcs, strict bool
	depth        int
	known        map[dotEdge]int
}

func parseDOT(p *parser, text []byte) ([]*graph.Graph, error) {
	d := &dotParser{cursor: newCursor(p, text)}
	var graphs parsedGraphs
	for d.next() != 0 {
		start := d.text
		d.known = map[dotEdge]int{}
		d.strict = d.keyword("strict")
		if d.arcs = d.keyword("digraph"); !d.arcs && !d.keyword("graph") {
			d.expected(`"graph" or "digraph"`)
		}
		if d.directed = d.arcs; d.next() != '{' {
			d.id()
		}
		d.block(&dotScope{})
		d.resolveValues()
		d.nextGraph(&graphs, habits{freeAttributes: true}, start[:len(start)-len(d.text)])
		d.accept(";")
	}
	return graphs, d.err
}

// attributes adds any bracketed lists to a copy of base.
func (d *dotParser) attributes(base []attribute) []attribute {
	list := slices.Clone(base)
	for d.accept("[") {
		for !d.accept("]") && d.err == nil {
			name := d.id()
			if !d.accept("=") {
				d.expected(`"="`)
			}
			if list = setAttribute(list, attribute{name, d.inferValue(d.id())}); len(list) > maxAttributes {
				d.complain(tooManyAttributes)
			}
			_ = d.accept(",") || d.accept(";")
		}
	}
	return list
}

func (d *dotParser) block(s *dotScope) {
	if d.depth++; d.depth > maxNesting {
		d.complain(tooDeep)
	}
	if !d.accept("{") {
		d.expected(`"{"`)
	}
	for !d.accept("}") && d.err == nil {
		switch {
		case d.accept(";"):
		case d.keyword("node"):
			s.node = d.attributes(s.node)
		case d.keyword("edge"):
			s.edge = d.attributes(s.edge)
		case d.keyword("graph"):
			d.lose("the attributes of graphs")
			d.attributes(nil)
		default:
			d.statement(s)
		}
	}
	d.depth--
}

func (d *dotParser) atSubgraph() bool { return d.atKeyword("subgraph") || d.next() == '{' }

// endpoint reads vertices or a subgraph. It returns nothing for an attribute of the graph.
func (d *dotParser) endpoint(s *dotScope) (vertices []int) {
	if d.atSubgraph() {
		return d.subgraph(s)
	}
	for more := true; more; more = d.accept(",") {
		name := d.id()
		if d.accept("=") {
			d.lose("the attributes of graphs")
			d.id()
			break
		}
		for d.accept(":") {
			d.lose("ports")
			d.id()
		}
		v := d.vertex(name)
		vertices = append(vertices, v)
		if !d.vertices[v].declared {
			d.vertices[v].declared = true
			d.vertices[v].attributes, _ = s.defaults()
		}
	}
	return vertices
}

func (d *dotParser) subgraph(s *dotScope) []int {
	d.keyword("subgraph")
	inner := &dotScope{parent: s}
	if d.next() != '{' {
		d.lose("clusters and other named subgraphs")
		inner = s.subgraph(d.id())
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
	chain := [][]int{d.endpoint(s)}
	for d.accept(operator) {
		chain = append(chain, d.endpoint(s))
	}
	if d.accept(other) {
		d.complain(fmt.Sprintf("%q in a graph whose edges are %q", other, operator))
	}
	own := d.attributes(nil)
	for i, ends := range chain {
		if d.depth > 1 {
			s.members = append(s.members, ends...)
		}
		if i > 0 {
			_, defaults := s.defaults()
			d.join(chain[i-1], ends, defaults, own)
		}
	}
	if len(chain) == 1 && !isSubgraph {
		for _, v := range chain[0] {
			d.vertices[v].attributes = merged(d.vertices[v].attributes, own)
		}
	}
}

func (d *dotParser) join(tails, heads []int, defaults, own []attribute) {
	if d.err = cmp.Or(d.err, d.checkSize(0, len(d.edges)+len(tails)*len(heads))); d.err != nil {
		return
	}
	all, key := merged(defaults, own), findAttribute(own, "key")
	identified := d.strict || key.Kind() != graph.KindMissing
	if d.strict {
		key = graph.Value{}
	}
	for _, from := range tails {
		for _, to := range heads {
			id := dotEdge{from, to, key}
			if !d.arcs {
				id = dotEdge{min(from, to), max(from, to), key}
			}
			if e, repeated := d.known[id]; repeated && identified {
				d.edges[e].attributes = merged(slices.Clone(d.edges[e].attributes), own)
				continue
			}
			if identified {
				d.known[id] = len(d.edges)
			}
			d.edge(from, to, d.arcs, all)
		}
	}
}
