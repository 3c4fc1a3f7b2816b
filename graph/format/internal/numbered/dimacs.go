// Package numbered reads and writes the formats of benchmarks, in which vertices are numbers: ARG, DIMACS, LAD,
// Matrix Market, METIS, TU and t/v/e.
package numbered

import (
	"bufio"
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

type dimacsParser struct {
	*parse.Parser
	builder            *graph.Builder // nil before the problem line
	vertices           int
	declared, listed   int // edges
	problemLine        int
	firstUndeclaredRow int
}

// ParseDIMACS reads a problem line, edges and vertex colours.
func ParseDIMACS(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	d := dimacsParser{Parser: p}
	for len(text) > 0 {
		var line []byte
		line, text = p.NextLine(text)
		if err := d.parseLine(line, len(text)); err != nil {
			return nil, err
		}
		text = d.plainEdges(text)
	}
	if d.builder == nil {
		return nil, p.Fail(`no problem line ("p edge VERTICES EDGES")`)
	}
	if d.listed < d.declared {
		return nil, p.Fail(fmt.Sprintf("the file ends after %d of the %d edges that line %d declares", d.listed, d.declared, d.problemLine))
	}
	g, err := p.Finish(d.builder, parse.Habits{Merge: true})
	if err != nil {
		return nil, err
	}
	// A file may list both directions of an edge and count it once.
	if d.listed > d.declared && g.Undirected().MergeParallel().NumEdges() > d.declared {
		p.Line = d.firstUndeclaredRow
		return nil, p.Fail(fmt.Sprintf("more edges than the %d that line %d declares", d.declared, d.problemLine))
	}
	return []*graph.Graph{g}, nil
}

// plainEdges takes the leading lines of the exact form "e U V", which are
// nearly all of a file, and leaves anything else to parseLine.
func (d *dimacsParser) plainEdges(text []byte) []byte {
	at, listed, vertices := 0, d.listed, uint(d.vertices)
	for listed < d.declared && at+1 < len(text) && text[at] == 'e' && text[at+1] == ' ' {
		from, gap := parse.LeadingNumber(text, at+2)
		to, end := parse.LeadingNumber(text, gap+1)
		if end < len(text) && text[end] == '\r' {
			end++
		}
		if end >= len(text) || text[gap] != ' ' || text[end] != '\n' || end-at > parse.MaxDigits+len("e  ") || uint(from-1) >= vertices || uint(to-1) >= vertices {
			break
		}
		d.builder.AddEdge(from-1, to-1)
		listed++
		at = end + 1
	}
	d.Line += listed - d.listed
	d.listed = listed
	return text[at:]
}

func isDIMACSComment(field []byte) bool {
	return string(field) == "c" || string(field) == "C" || field[0] == '#' || field[0] == '%'
}

func isProblemKind(field []byte) bool {
	return slices.Contains([]string{"edge", "edges", "col"}, string(bytes.ToLower(field)))
}

func (d *dimacsParser) parseLine(line []byte, bytesLeft int) error {
	keyword, rest := parse.NextField(line)
	if len(keyword) == 0 || isDIMACSComment(keyword) || keyword[0] == 'c' {
		return nil
	}
	kind := string(bytes.ToLower(keyword))
	switch {
	case kind == "p":
		return d.parseProblem(rest, bytesLeft)
	case kind != "e" && kind != "n":
		return d.Fail("a DIMACS line starts with c, p, e or n, not " + parse.Excerpt(keyword))
	case d.builder == nil:
		return d.Fail(`the problem line ("p edge VERTICES EDGES") must come first`)
	}
	first, second, rest, ok := twoNumbers(rest)
	weight, rest := parse.NextField(rest)
	if extra, _ := parse.NextField(rest); !ok || len(extra) > 0 || kind == "n" && len(weight) > 0 {
		return d.Fail(fmt.Sprintf("expected two whole numbers after %q, found %s", kind, parse.Excerpt(line)))
	}
	if err := d.checkVertex(first); err != nil {
		return err
	}
	if kind == "n" {
		var colour graph.Value // colour 0 is the default, so it is no label
		if second != 0 {
			colour = graph.Int(second)
		}
		d.builder.SetVertexAttribute(graph.LabelAttribute, first-1, colour)
		return nil
	}
	if err := d.checkVertex(second); err != nil {
		return err
	}
	e := d.builder.AddEdge(first-1, second-1)
	if len(weight) > 0 {
		d.builder.SetEdgeAttribute(parse.ColumnName(2), e, d.InferValue(string(weight)))
	}
	d.listed++
	if d.listed == d.declared+1 {
		d.firstUndeclaredRow = d.Line
	}
	return nil
}

func (d *dimacsParser) checkVertex(number int) error {
	if number < 1 || number > d.vertices {
		return d.Fail(fmt.Sprintf("vertex %d is outside 1..%d", number, d.vertices))
	}
	return nil
}

func (d *dimacsParser) parseProblem(line []byte, bytesLeft int) error {
	if d.builder != nil {
		return d.Fail(fmt.Sprintf("a second problem line; the first is line %d", d.problemLine))
	}
	kind, rest := parse.NextField(line)
	vertices, edges, rest, ok := twoNumbers(rest)
	if !ok || !isProblemKind(kind) || len(bytes.TrimSpace(rest)) > 0 {
		return d.Fail(`expected "p edge VERTICES EDGES", found p ` + parse.Excerpt(line))
	}
	if err := d.CheckSize(vertices, edges); err != nil {
		return err
	}
	d.vertices, d.declared, d.problemLine = vertices, edges, d.Line
	d.builder = graph.NewBuilder(vertices, d.ForceDirected)
	d.builder.NumberFrom(1)
	d.builder.Reserve(min(edges, bytesLeft/len("e 1 2")))
	return nil
}

func twoNumbers(line []byte) (first, second int, rest []byte, ok bool) {
	field, rest := parse.NextField(line)
	first, firstOK := parse.WholeNumber(field)
	field, rest = parse.NextField(rest)
	second, secondOK := parse.WholeNumber(field)
	return first, second, rest, firstOK && secondOK
}

// WriteDIMACS writes vertex labels as numbered colours.
func WriteDIMACS(w *bufio.Writer, g *graph.Graph) error {
	fmt.Fprintf(w, "p edge %d %d\n", g.NumVertices(), g.NumEdges())
	writeLine := func(kind byte, first, second int) {
		line := append(w.AvailableBuffer(), kind, ' ')
		line = append(strconv.AppendInt(line, int64(first), 10), ' ')
		w.Write(append(strconv.AppendInt(line, int64(second), 10), '\n'))
	}
	colours, _ := NumberLabels(g)
	for v, colour := range colours {
		if colour != 0 {
			writeLine('n', v+1, colour)
		}
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		writeLine('e', from+1, to+1)
	}
	return nil
}

// NumberLabels returns a colour for each vertex, 0 for none: the label itself
// if all are whole numbers, otherwise its rank.
func NumberLabels(g *graph.Graph) (colours []int, faithful bool) {
	if !g.HasVertexLabels() {
		return nil, true
	}
	colours, faithful = make([]int, g.NumVertices()), true
	labels := make([]string, g.NumVertices())
	for v := range colours {
		labels[v] = g.VertexLabel(v)
		number, whole := parse.WholeNumber([]byte(labels[v]))
		colours[v], faithful = number, faithful && (whole && number > 0 || labels[v] == "")
	}
	if !faithful {
		colours = ranks(labels)
	}
	return colours, faithful
}

// ranks numbers labels in their order, with 0 for none.
func ranks(labels []string) []int {
	sorted := slices.Compact(slices.Sorted(slices.Values(append(slices.Clip(labels), ""))))
	numbers := make([]int, len(labels))
	for i, label := range labels {
		numbers[i], _ = slices.BinarySearch(sorted, label)
	}
	return numbers
}

// LooksLikeDIMACS wants a problem line after the comments. An edge list can
// have vertices named c and p, so it also accepts nothing less, except for
// numbered "e" lines, which mean a DIMACS file that lost its problem line.
func LooksLikeDIMACS(head []byte) bool {
	for line := range bytes.Lines(bytes.ToLower(head)) {
		fields := bytes.Fields(line)
		if len(fields) == 0 || isDIMACSComment(fields[0]) {
			continue
		}
		if len(fields) < 3 {
			return false
		}
		_, second := parse.WholeNumber(fields[1])
		_, third := parse.WholeNumber(fields[2])
		return string(fields[0]) == "p" && isProblemKind(fields[1]) || string(fields[0]) == "e" && second && third
	}
	return len(head) > textio.BufferSize/2 && head[0] == 'c'
}
