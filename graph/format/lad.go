package format

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// ladVariant says what the numbers of a LAD file mean, which nothing in it does.
type ladVariant struct{ directed, vertexLabels, edgeLabels bool }

// tokens reads whitespace-separated words, counting lines.
type tokens struct {
	*parser
	text []byte
	// hint is added to each complaint.
	hint string
	// firstLine is where the text starts, if it is part of a file.
	firstLine int
	err       error
}

func (t *tokens) next() []byte {
	field, rest := nextField(t.text)
	if len(field) > 0 {
		t.line += bytes.Count(t.text[:len(t.text)-len(rest)], []byte{'\n'})
	}
	t.text = rest
	return field
}

func (t *tokens) complain(cause string) {
	if t.err == nil {
		t.err = t.fail(cause + t.hint)
	}
}

// number reads a whole number below limit, or 0 after an error.
func (t *tokens) number(what string, limit int) int {
	if t.err != nil {
		return 0
	}
	field := t.next()
	number, whole := wholeNumber(field)
	switch {
	case len(field) == 0:
		t.complain("the file is cut short: expected " + what)
	case !whole:
		t.complain("expected " + what + ", found " + excerpt(field))
	case number >= limit:
		t.complain(fmt.Sprintf("%d is too large for %s in this file", number, what))
	default:
		return number
	}
	return 0
}

func (variant ladVariant) parse(p *parser, text []byte) ([]*graph.Graph, error) {
	p.line = 1
	t := &tokens{parser: p, text: text, hint: " (--format chooses among lad, lad-directed, lad-vertex-labelled and lad-labelled)"}
	vertices := t.number("the number of vertices", len(text))
	if err := p.checkSize(vertices, 0); err != nil {
		return nil, err
	}
	b := graph.NewBuilder(0, variant.directed || p.Direction == Directed)
	for _, name := range t.trailingNames(vertices) {
		b.AddVertex(name)
	}
	label := func() graph.Value { return graph.Int(t.number("a label", 1<<62)) }
	for v := 0; v < vertices && t.err == nil; v++ {
		if variant.vertexLabels {
			b.SetVertexAttribute(graph.LabelAttribute, v, label())
		}
		for range t.number("a degree", len(t.text)+1) {
			if e := b.AddEdge(v, t.number("a vertex", vertices)); variant.edgeLabels {
				b.SetEdgeAttribute(graph.LabelAttribute, e, label())
			}
		}
	}
	if rest := t.next(); len(rest) > 0 {
		t.complain(excerpt(rest) + " follows the last vertex")
	}
	if t.err != nil {
		return nil, t.err
	}
	return p.finishOnly(b, habits{merge: true})
}

// trailingNames cuts Glasgow's "index=name" words off the end, and names each vertex.
func (t *tokens) trailingNames(vertices int) []string {
	names := make([]string, vertices)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	first := bytes.IndexByte(t.text, '=')
	if first < 0 {
		return names
	}
	first = bytes.LastIndexAny(t.text[:first], " \t\r\n") + 1
	tail := &tokens{parser: &parser{file: t.file, line: t.line + bytes.Count(t.text[:first], []byte{'\n'})}, text: t.text[first:]}
	for word := tail.next(); len(word) > 0; word = tail.next() {
		index, name, found := bytes.Cut(word, []byte{'='})
		if v, whole := wholeNumber(index); !found || !whole || v >= vertices {
			tail.complain("expected VERTEX=NAME, found " + excerpt(word))
		} else {
			names[v] = string(name)
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < vertices {
		tail.complain("two vertices have the same name")
	}
	t.text, t.err = t.text[:first], cmp.Or(t.err, tail.err)
	return names
}

func (variant ladVariant) write(w *bufio.Writer, g *graph.Graph) error {
	if !variant.directed {
		g = g.Undirected()
	}
	fmt.Fprintln(w, g.NumVertices())
	for v := range g.NumVertices() {
		line := strconv.AppendInt(w.AvailableBuffer(), int64(len(g.Neighbors(v))), 10)
		for _, x := range g.Neighbors(v) {
			line = strconv.AppendInt(append(line, ' '), int64(x), 10)
		}
		w.Write(append(line, '\n'))
	}
	return nil
}
