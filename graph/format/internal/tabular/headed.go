package tabular

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// headedEdges reads the rows under a header straight into the columns of a graph.
type headedEdges struct {
	*table
	edges *parse.EdgeCollector
	ends  [2]int
	// names holds the attribute of each column, or "".
	names []string
	// direction is the column in which Gephi says whether an edge is an arc, or -1. mixed says that some are and some not.
	direction int
	mixed     bool
	// declared counts the vertices of a table of vertices.
	declared int
	values   []parse.Attribute
	name     []byte
}

// edgesUnderHeader is given the vertices that a table has declared.
func (t *table) edgesUnderHeader(d *parse.Draft, headerRow int, ends [2]int) (*graph.Graph, error) {
	header := t.rows[headerRow]
	names, err := t.cutHeader(headerRow, t.EdgeLabels)
	if err != nil || len(names) < 2 {
		return nil, cmp.Or(err, t.Fail("the header has only one column"))
	}
	h := &headedEdges{table: t, ends: ends, names: names, direction: -1, declared: len(d.Vertices)}
	h.findDirection(header)
	names[ends[0]], names[ends[1]] = "", ""
	repeatsHeader := t.repeatedHeaders(header, ends)
	t.findDecimalMarks()
	if err := h.start(d); err != nil {
		return nil, err
	}
	for row := range t.allRows {
		t.Line = row.line
		if !repeatsHeader(row) {
			h.add(row)
		}
		if h.edges.Err != nil {
			break
		}
	}
	h.edges.Err = cmp.Or(t.fault, h.edges.Err)
	return h.edges.Build(parse.Habits{FreeAttributes: true})
}

func (h *headedEdges) findDirection(header tableRow) {
	for _, column := range []int{header.column("direction"), header.column("type")} {
		if h.direction >= 0 || column < 0 || len(h.rows) == 0 {
			continue
		}
		if _, other := h.findRow(func(r tableRow) bool { return !isDirectionWord(r.cell(column)) }); !other {
			h.direction, h.names[column] = column, ""
		}
	}
}

func isDirectionWord(cell string) bool {
	return strings.EqualFold(cell, "directed") || strings.EqualFold(cell, "undirected")
}

func (h *headedEdges) isArc(r tableRow) bool {
	return h.direction >= 0 && strings.EqualFold(r.cell(h.direction), "directed")
}

// start settles the direction, which the graph needs before its first edge.
func (h *headedEdges) start(d *parse.Draft) error {
	var arcLine, edgeLine int
	directed := false
	if h.direction >= 0 {
		arcLine, _ = h.findRow(func(r tableRow) bool { return h.isArc(r) && r.cell(h.ends[1]) != "" })
		edgeLine, _ = h.findRow(func(r tableRow) bool { return !h.isArc(r) && r.cell(h.ends[1]) != "" })
		_, hasArc := h.findRow(h.isArc)
		directed = arcLine > 0 || edgeLine == 0 && hasArc
	}
	h.mixed = arcLine > 0 && edgeLine > 0
	if h.mixed && h.AsStored() {
		h.Line = max(arcLine, edgeLine)
		return h.Fail(parse.MixedDirections)
	}
	h.edges = parse.NewEdgeCollector(h.Parser, directed, len(h.rest)+len(h.rows))
	h.edges.Builder.Reserve(min(len(h.rows)+bytes.Count(h.rest, []byte{'\n'})+1, len(h.rows)+len(h.rest)/len("a,b"), h.MaxEdges))
	for _, v := range d.Vertices {
		number := h.edges.Vertex([]byte(v.Name))
		for _, a := range v.Attributes {
			h.edges.Builder.SetVertexAttribute(a.Name, number, a.Value)
		}
	}
	return d.Err
}

func (h *headedEdges) add(row tableRow) {
	h.values, h.edges.Err = h.appendAttributes(h.values[:0], row, h.names)
	from, to := row.cell(h.ends[0]), row.cell(h.ends[1])
	switch {
	case h.edges.Err != nil:
	case len(row.cells) <= max(h.ends[0], h.ends[1]) || from == "" || to == "" && len(h.values) > 0:
		h.edges.Complain("this row lacks an end of its edge")
	case to == "":
		h.vertex(from)
	default:
		u, v := h.vertex(from), h.vertex(to)
		h.edge(u, v)
		if h.mixed && !h.isArc(row) && u != v && !h.ForceUndirected {
			h.edge(v, u)
		}
	}
}

func (h *headedEdges) vertex(cell string) int {
	h.name = append(h.name[:0], cellText(cell)...)
	v := h.edges.Vertex(h.name)
	if h.declared > 0 && v >= h.declared {
		h.edges.Complain(parse.Undeclared(string(h.name)))
	}
	return v
}

func (h *headedEdges) edge(from, to int) {
	e := h.edges.Edge(from, to)
	for _, a := range h.values {
		h.edges.Builder.SetEdgeAttribute(a.Name, e, a.Value)
	}
}

// repeatedHeaders returns a test for the headers within files that were joined. Such a row
// is an edge if other rows have its names as vertices.
func (t *table) repeatedHeaders(header tableRow, ends [2]int) func(tableRow) bool {
	never := func(tableRow) bool { return false }
	same := func(r tableRow) bool { return slices.Equal(r.cells, header.cells) }
	names := []string{header.cell(ends[0]), header.cell(ends[1])}
	word, _, _ := strings.Cut(strings.ReplaceAll(names[0], `"`, " "), " ")
	if !slices.ContainsFunc(t.rows, same) && !bytes.Contains(t.rest, []byte(word)) {
		return never
	}
	usesName := func(r tableRow) bool {
		return !same(r) && (slices.Contains(names, r.cell(ends[0])) || slices.Contains(names, r.cell(ends[1])))
	}
	line, found := t.findRow(same)
	if found && len(header.cells) == 2 {
		_, isEdge := t.findRow(usesName)
		found = !isEdge
	}
	if !found {
		return never
	}
	t.Note(fmt.Sprintf("line %d repeats the header, and is skipped", line))
	return same
}
