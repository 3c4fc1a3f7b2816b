package numbered

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// LAD says what the numbers of a LAD file mean, which nothing in it does.
type LAD struct{ Directed, VertexLabels, EdgeLabels bool }

// tokens reads whitespace-separated words, counting lines.
type tokens struct {
	*parse.Parser
	text []byte
	// hint is added to each complaint.
	hint string
	// firstLine is where the text starts, if it is part of a file.
	firstLine int
	err       error
}

func (t *tokens) next() []byte {
	field, rest := parse.NextField(t.text)
	if len(field) > 0 {
		t.Line += bytes.Count(t.text[:len(t.text)-len(rest)], []byte{'\n'})
	}
	t.text = rest
	return field
}

func (t *tokens) complain(cause string) {
	if t.err == nil {
		t.err = t.Fail(cause + t.hint)
	}
}

// number reads a whole number below limit, or 0 after an error.
func (t *tokens) number(what string, limit int) int {
	if t.err != nil {
		return 0
	}
	field := t.next()
	number, whole := parse.WholeNumber(field)
	switch {
	case len(field) == 0:
		t.complain("the file is cut short: expected " + what)
	case !whole:
		t.complain("expected " + what + ", found " + parse.Excerpt(field))
	case number >= limit:
		t.complain(fmt.Sprintf("%d is too large for %s in this file", number, what))
	default:
		return number
	}
	return 0
}

// Parse reads a file of this variant.
func (variant LAD) Parse(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	p.Line = 1
	t := &tokens{Parser: p, text: text, hint: " (--format chooses among lad, lad-directed, lad-vertex-labelled and lad-labelled)"}
	vertices := t.number("the number of vertices", len(text))
	if err := p.CheckSize(vertices, 0); err != nil {
		return nil, err
	}
	b := graph.NewBuilder(0, variant.Directed || p.ForceDirected)
	for _, name := range t.trailingNames(vertices) {
		b.AddVertex(name)
	}
	label := func() graph.Value { return graph.Int(t.number("a label", 1<<62)) }
	for v := 0; v < vertices && t.err == nil; v++ {
		if variant.VertexLabels {
			b.SetVertexAttribute(graph.LabelAttribute, v, label())
		}
		for range t.number("a degree", len(t.text)+1) {
			if e := b.AddEdge(v, t.number("a vertex", vertices)); variant.EdgeLabels {
				b.SetEdgeAttribute(graph.LabelAttribute, e, label())
			}
		}
	}
	if rest := t.next(); len(rest) > 0 {
		t.complain(parse.Excerpt(rest) + " follows the last vertex")
	}
	if t.err != nil {
		return nil, t.err
	}
	return p.FinishOnly(b, parse.Habits{Merge: true})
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
	tail := &tokens{Parser: &parse.Parser{File: t.File, Line: t.Line + bytes.Count(t.text[:first], []byte{'\n'})}, text: t.text[first:]}
	for word := tail.next(); len(word) > 0; word = tail.next() {
		index, name, found := bytes.Cut(word, []byte{'='})
		if v, whole := parse.WholeNumber(index); !found || !whole || v >= vertices {
			tail.complain("expected VERTEX=NAME, found " + parse.Excerpt(word))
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

func (variant LAD) Write(w *bufio.Writer, g *graph.Graph) error {
	if !variant.Directed {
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
