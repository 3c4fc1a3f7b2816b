package numbered

import (
	"bufio"
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

type marketParser struct {
	tokens
	symmetry string
	// parts names the numbers of one entry.
	parts   []string
	builder *graph.Builder
	zeros   int
	// places holds the row and the column of each entry.
	places []uint64
}

// IsMatrixMarket looks for the format's banner.
func IsMatrixMarket(head []byte) bool {
	word, _ := parse.NextField(head)
	return len(word) > 0 && word[0] == '%' && bytes.EqualFold(bytes.TrimLeft(word, "%"), []byte("MatrixMarket"))
}

// blankComments empties the lines that start with %.
func blankComments(text []byte) (kept []byte) {
	for line := range bytes.Lines(text) {
		if first, _ := parse.NextField(line); len(first) > 0 && first[0] == '%' {
			line = []byte{'\n'}
		}
		kept = append(kept, line...)
	}
	return kept
}

// ParseMatrixMarket reads the entries of a matrix as edges.
func ParseMatrixMarket(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	p.Line = 1
	line, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte{'\n'})
	banner := strings.Fields(strings.ToLower(string(line)))
	if !IsMatrixMarket(line) || len(banner) != 5 || banner[1] != "matrix" || banner[2] != "coordinate" && banner[2] != "array" ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, banner[4]) {
		return nil, p.Fail(`expected a banner such as "%%MatrixMarket matrix coordinate real general", found ` + parse.Excerpt(line))
	}
	m := &marketParser{tokens: tokens{Parser: p, text: blankComments(text)}, symmetry: banner[4], parts: []string{"weight"}}
	switch banner[3] {
	case "pattern":
		m.parts = nil
	case "complex":
		m.parts = append(m.parts, "imaginary")
	}
	n := m.number("the number of rows", 1<<62)
	if columns := m.number("the number of columns", 1<<62); columns != n {
		m.complain(fmt.Sprintf("a matrix of %d by %d is not square, so it is no adjacency matrix", n, columns))
	}
	if err := p.CheckSize(n, 0); err != nil {
		return nil, err
	}
	m.builder = graph.NewBuilder(n, m.symmetry != "symmetric")
	m.builder.NumberFrom(1)
	if banner[2] == "array" {
		m.readArray(n)
	} else {
		for left := m.number("the number of entries", 1<<62); left > 0 && m.err == nil; left-- {
			m.entry(m.index(n), m.index(n))
		}
	}
	if rest := m.next(); len(rest) > 0 {
		m.complain(parse.Excerpt(rest) + " follows the last entry that the size line declares")
	}
	if m.err != nil {
		return nil, m.err
	}
	if m.zeros > 0 && banner[2] != "array" {
		p.Note(fmt.Sprintf("%d entries are zero, and are not edges", m.zeros))
	}
	graphs, err := p.FinishOnly(m.builder, parse.Habits{Merge: true, FreeAttributes: true})
	if err == nil && m.parts != nil && m.repeats() {
		p.Note("some entries are given twice; they are repeated edges, and their values are not added up")
	}
	return graphs, err
}

func (m *marketParser) repeats() bool {
	slices.Sort(m.places)
	entries := len(m.places)
	return len(slices.Compact(m.places)) < entries
}

// index reads a vertex that counts from 1.
func (t *tokens) index(n int) int {
	number := t.number("a vertex", n+1)
	if number == 0 {
		t.complain("vertices count from 1")
	}
	return number - 1
}

func (m *marketParser) readArray(n int) {
	if m.parts == nil {
		m.complain("an array needs values")
	}
	for column := 0; column < n && m.err == nil; column++ {
		first := map[string]int{"symmetric": column, "hermitian": column, "skew-symmetric": column + 1}[m.symmetry]
		for row := first; row < n && m.err == nil; row++ {
			m.entry(row, column)
		}
	}
}

func (m *marketParser) entry(row, column int) {
	var values [2]graph.Value
	zero := m.parts != nil
	for i := range m.parts {
		word := m.next()
		value, ok := parse.FloatValue(string(word))
		values[i] = value
		if len(word) == 0 {
			m.complain("the file is cut short: expected a value")
		} else if !ok {
			m.complain("expected a number, found " + parse.Excerpt(word))
		}
		zero = zero && values[i].String() == "0"
	}
	if zero {
		m.zeros++
		return
	}
	m.places = append(m.places, uint64(row)<<32|uint64(column))
	e := m.builder.AddEdge(row, column)
	for i, name := range m.parts {
		m.builder.SetEdgeAttribute(name, e, values[i])
	}
	if row == column || m.symmetry == "general" || m.symmetry == "symmetric" {
		return
	}
	e = m.builder.AddEdge(column, row)
	for i, name := range m.parts {
		if i == 1 || m.symmetry != "hermitian" {
			values[i] = parse.InferValue(strings.TrimPrefix("-"+values[i].String(), "--"))
		}
		m.builder.SetEdgeAttribute(name, e, values[i])
	}
}

// WriteMatrixMarket writes the adjacency matrix by coordinates.
func WriteMatrixMarket(w *bufio.Writer, g *graph.Graph) error {
	g, symmetry := g.WithLabels(nil, nil).MergeParallel(), "symmetric"
	if g.Directed() {
		symmetry = "general"
	}
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate pattern %s\n%d %[2]d %d\n", symmetry, g.NumVertices(), g.NumEdges())
	for e := range g.NumEdges() {
		row, column := g.Edge(e)
		if !g.Directed() && row < column {
			row, column = column, row
		}
		fmt.Fprintln(w, row+1, column+1)
	}
	return nil
}
