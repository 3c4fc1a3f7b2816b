package format

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/dottext"
)

// dotScope is a graph or a subgraph: its defaults, and the vertices named within.
type dotScope struct {
	node, edge []attribute
	members    []int
}

type dotParser struct {
	cursor
	arcs, strict bool
	depth        int
	// known finds an earlier edge in a strict graph.
	known map[[2]int]int
	// named holds the subgraphs, which may be opened again.
	named map[string]*dotScope
}

func parseDOT(p *parser, text []byte) ([]*graph.Graph, error) {
	d := &dotParser{cursor: newCursor(p, text)}
	var graphs parsedGraphs
	for d.next() != 0 {
		start := d.text
		d.strict, d.known, d.named = d.keyword("strict"), map[[2]int]int{}, map[string]*dotScope{}
		if d.arcs = d.keyword("digraph"); !d.arcs && !d.keyword("graph") {
			d.expected(`"graph" or "digraph"`)
		}
		if d.directed = d.arcs; d.next() != '{' {
			d.id()
		}
		d.block(&dotScope{})
		d.nextGraph(&graphs, habits{freeAttributes: true}, start[:len(start)-len(d.text)])
		d.accept(";")
	}
	return graphs, d.err
}

func (d *dotParser) next() byte {
	for d.peek('#') == '/' {
		switch {
		case bytes.HasPrefix(d.text, []byte("//")):
			d.skipLine()
		case bytes.HasPrefix(d.text, []byte("/*")):
			d.between(2, "*/", "a comment")
		default:
			return '/'
		}
	}
	return d.peek('#')
}

func (d *dotParser) accept(symbol string) bool {
	found := d.next() != 0 && bytes.HasPrefix(d.text, []byte(symbol))
	if found {
		d.take(len(symbol))
	}
	return found
}

func (d *dotParser) atKeyword(word string) bool {
	n := len(word)
	return d.next() != 0 && len(d.text) >= n && strings.EqualFold(string(d.text[:n]), word) && (len(d.text) == n || !isWordByte(d.text[n]))
}

func (d *dotParser) keyword(word string) bool { return d.atKeyword(word) && d.take(len(word)) != nil }

func (d *dotParser) id() string {
	switch first := d.next(); {
	case first == '"':
		text := d.quoted(nil)
		for d.accept("+") {
			text = d.quoted(text)
		}
		return string(text)
	case first == '<':
		return d.html()
	case first == '-' && len(d.text) > 1 && (isDigit(d.text[1]) || d.text[1] == '.'), first == '.', isWordByte(first):
		numeral, head := isDigit(first) || !isWordByte(first), string(d.take(1))
		return head + string(d.takeWhile(func(b byte) bool { return isWordByte(b) || numeral && b == '.' }))
	}
	d.expected("a name")
	return ""
}

func (d *dotParser) quoted(text []byte) []byte {
	if d.next() != '"' {
		d.expected("a quoted string")
	}
	for at := 1; at < len(d.text) && d.err == nil; at++ {
		rest := d.text[at:]
		switch {
		case rest[0] == '"':
			d.take(at + 1)
			return text
		case rest[0] != '\\' || len(rest) == 1:
			text = append(text, rest[0])
		case bytes.HasPrefix(rest, []byte("\\\r\n")):
			at += 2
		case rest[1] == '\n':
			at++
		case rest[1] == '"':
			text, at = append(text, '"'), at+1
		default:
			text, at = append(text, rest[:2]...), at+1
		}
	}
	d.complain("a string is never closed")
	return nil
}

func (d *dotParser) html() string {
	depth := 0
	for at, b := range d.text {
		switch b {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return string(d.take(at + 1)[1:at])
		}
	}
	d.complain("a < string is never closed")
	return ""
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
			if list = setAttribute(list, attribute{name, inferValue(d.id())}); len(list) > maxAttributes {
				d.complain(tooManyAttributes)
			}
			_ = d.accept(",") || d.accept(";")
		}
	}
	return list
}

func merged(base, more []attribute) []attribute {
	for _, a := range more {
		base = setAttribute(base, a)
	}
	return base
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
			d.attributes(nil)
		default:
			d.statement(s)
		}
	}
	d.depth--
}

// endpoint reads vertices or a subgraph. It returns nothing for an attribute of the graph.
func (d *dotParser) endpoint(s *dotScope) (vertices []int) {
	if d.keyword("subgraph") || d.next() == '{' {
		inner := &dotScope{node: s.node, edge: s.edge}
		if d.next() != '{' {
			name := d.id()
			inner = cmp.Or(d.named[name], inner)
			d.named[name] = inner
		}
		d.block(inner)
		inner.members = slices.Compact(slices.Sorted(slices.Values(inner.members)))
		return inner.members
	}
	for more := true; more; more = d.accept(",") {
		name := d.id()
		if d.accept("=") {
			d.id()
			break
		}
		for d.accept(":") {
			d.id()
		}
		v := d.vertex(name)
		if vertices = append(vertices, v); !d.vertices[v].declared {
			d.vertices[v].declared, d.vertices[v].attributes = true, slices.Clone(s.node)
		}
	}
	return vertices
}

func (d *dotParser) statement(s *dotScope) {
	operator, other := "--", "->"
	if d.arcs {
		operator, other = other, operator
	}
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
			d.join(chain[i-1], ends, s.edge, own)
		}
	}
	if len(chain) == 1 {
		for _, v := range chain[0] {
			d.vertices[v].attributes = merged(d.vertices[v].attributes, own)
		}
	}
}

func (d *dotParser) join(tails, heads []int, defaults, own []attribute) {
	if d.err = cmp.Or(d.err, d.checkSize(0, len(d.edges)+len(tails)*len(heads))); d.err != nil {
		return
	}
	all := merged(slices.Clone(defaults), own)
	for _, from := range tails {
		for _, to := range heads {
			pair := [2]int{from, to}
			if !d.arcs {
				pair = [2]int{min(from, to), max(from, to)}
			}
			if e, repeated := d.known[pair]; repeated {
				d.edges[e].attributes = merged(slices.Clone(d.edges[e].attributes), own)
				continue
			}
			if d.strict {
				d.known[pair] = len(d.edges)
			}
			d.edge(from, to, d.arcs, all)
		}
	}
}

func untypedLosses(g *graph.Graph) []string {
	return typeLosses(g, func(v graph.Value) bool { return inferValue(v.String()) == v })
}

func writeDOT(w *bufio.Writer, g *graph.Graph) (err error) {
	quote := func(text string) string {
		quoted, ok := dottext.Quote(text)
		if !ok {
			err = cmp.Or(err, fmt.Errorf("DOT cannot hold the backslashes of %q; use json", text))
		}
		return quoted
	}
	finishItem := func(list []attribute) {
		for i, a := range list {
			w.WriteString([]string{" [", ", "}[min(i, 1)] + quote(a.name) + "=" + quote(a.value.String()))
		}
		w.WriteString([]string{"\n", "]\n"}[min(len(list), 1)])
	}
	kind, operator := dottext.Words(g.Directed())
	w.WriteString(kind + " {\n")
	vertexNames, edgeNames := g.VertexAttributes(), g.EdgeAttributes()
	for v := range g.NumVertices() {
		w.WriteString("  " + quote(g.Name(v)))
		finishItem(presentAttributes(vertexNames, v, g.VertexAttribute))
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		w.WriteString("  " + quote(g.Name(from)) + " " + operator + " " + quote(g.Name(to)))
		finishItem(presentAttributes(edgeNames, e, g.EdgeAttribute))
	}
	w.WriteString("}\n")
	return err
}
