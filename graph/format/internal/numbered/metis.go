package numbered

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// metisLines returns the header and the vertices' lines. A blank line is a vertex without
// edges, unless the others are already as many as the header declares.
func metisLines(p *parse.Parser, text []byte) (header tokens, lines []tokens) {
	filled := 0
	for p.Line = 0; len(text) > 0; {
		var line []byte
		line, text = p.NextLine(text)
		first, _ := parse.NextField(line)
		if len(first) == 0 && len(lines) > 0 || len(first) > 0 && first[0] != '%' {
			lines, filled = append(lines, tokens{text: line, firstLine: p.Line}), filled+min(len(first), 1)
		}
	}
	if len(lines) == 0 {
		return tokens{firstLine: 1}, nil
	}
	first, _ := parse.NextField(lines[0].text)
	n, _ := parse.WholeNumber(first)
	blank := func(t tokens) bool { return len(bytes.TrimSpace(t.text)) == 0 }
	if filled > n {
		lines = slices.DeleteFunc(lines, blank)
	}
	for len(lines) > n+1 && blank(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	return lines[0], lines[1:]
}

func (t *tokens) start(p *parse.Parser) { t.Parser, p.Line = p, t.firstLine }

func (t *tokens) more() bool { return t.err == nil && len(bytes.TrimSpace(t.text)) > 0 }

// metisLayout names the numbers before a vertex's neighbours, and says whether each has a weight.
func metisLayout(header *tokens) (vertexColumns []string, edgeWeights bool) {
	code, weights := 0, 1
	if header.more() {
		code = header.number("the format code", 112)
	}
	if header.more() {
		weights = max(header.number("the number of vertex weights", parse.MaxAttributes), 1) // METIS takes 0 as 1
	}
	if code%10 > 1 || code/10%10 > 1 || header.more() {
		header.complain("expected vertices, edges, and perhaps a format code of zeros and ones")
	}
	if code >= 100 {
		vertexColumns = []string{"size"}
	}
	for i := range weights * (code / 10 % 10) {
		vertexColumns = append(vertexColumns, "weight")
		if i > 0 {
			vertexColumns[len(vertexColumns)-1] += strconv.Itoa(i + 1)
		}
	}
	return vertexColumns, code%10 == 1
}

// ParseMETIS reads a header and a row of neighbours for each vertex.
func ParseMETIS(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	header, lines := metisLines(p, text)
	header.start(p)
	n, edges := header.number("the number of vertices", 1<<62), header.number("the number of edges", 1<<62)
	vertexColumns, edgeWeights := metisLayout(&header)
	if len(lines) != n {
		header.complain(fmt.Sprintf("%d vertices are declared, and %d lines follow", n, len(lines)))
	}
	if header.err != nil {
		return nil, header.err
	}
	b, listed := graph.NewBuilder(n, false), 0
	b.NumberFrom(1)
	// Each edge adds its hash at one end and takes it away at the other.
	balance := make([]uint64, n)
	for v := range lines {
		t := &lines[v]
		t.start(p)
		for _, name := range vertexColumns {
			b.SetVertexAttribute(name, v, graph.Int(t.number("a vertex weight", 1<<62)))
		}
		for t.more() {
			w, weight := t.index(n), 0
			if edgeWeights {
				weight = t.number("an edge weight", 1<<62)
			}
			if t.err == nil && w < v {
				balance[v] -= mixPair(w, weight)
			} else if t.err == nil {
				if e := b.AddEdge(v, w); edgeWeights {
					b.SetEdgeAttribute("weight", e, graph.Int(weight))
				}
				balance[w], listed = balance[w]+mixPair(v, weight), listed+1
			}
		}
		if balance[v] != 0 {
			t.complain(fmt.Sprintf("vertex %d and the vertices before it disagree on their edges", v+1))
		}
		if t.err != nil {
			return nil, t.err
		}
	}
	p.Line = header.firstLine
	if listed != edges {
		return nil, p.Fail(fmt.Sprintf("%d edges are declared, and %d are listed", edges, listed))
	}
	return p.FinishOnly(b, parse.Habits{Merge: true, FreeAttributes: true})
}

func mixPair(a, b int) uint64 {
	const odd = 0x9E3779B97F4A7C15
	x := (uint64(a+1)*odd ^ uint64(b)) * odd
	return (x ^ x>>32) * odd
}

// IsMETIS wants the whole text to be valid as one, with each edge at both its ends.
func IsMETIS(text []byte, first []string) bool {
	vertices, whole := parse.WholeNumber([]byte(first[0]))
	if !whole || len(first) < 2 || !parse.IsWhole(first[1]) || parse.CountRows(text, vertices+2) > vertices+1 {
		return false
	}
	graphs, err := ParseMETIS(&parse.Parser{Settings: parse.Settings{MaxVertices: parse.DefaultMaxVertices, MaxEdges: parse.DefaultMaxEdges, MaxBytes: parse.DefaultMaxBytes}}, text)
	return err == nil && graphs[0].NumEdges() > 0
}
