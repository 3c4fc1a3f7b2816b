package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// endHeadings are the usual names of the two columns of an edge.
func endHeadings() [][2]string {
	return [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"fromnodeid", "tonodeid"}, {"node1", "node2"},
		{"source", "destination"}, {"src", "dest"}, {"vertex1", "vertex2"}, {"sourceid", "targetid"}, {"fromid", "toid"},
	}
}

func (t *table) findEdgeHeader() (row int, ends [2]int, found bool) {
	for row, r := range t.rows[:min(len(t.rows), maxTitleRows)] {
		for _, pair := range endHeadings() {
			if from, to := r.column(pair[0]), r.column(pair[1]); from >= 0 && to >= 0 {
				return row, [2]int{from, to}, true
			}
		}
	}
	return 0, [2]int{0, 1}, false
}

// csvParser reads the variant named, or for CSV the one that the file shows.
func csvParser(variant Format) func(*parser, []byte) ([]*graph.Graph, error) {
	return func(p *parser, text []byte) ([]*graph.Graph, error) {
		if variant == CSV {
			switch judgeMatrix(text) {
			case surelyMatrix:
				return parseMatrix(p, text)
			case perhapsMatrix:
				return nil, p.fail(fmt.Sprintf("a square of numbers may be a matrix or a list of edges; choose --format %s or %s", Matrix, HeaderlessCSV))
			case notMatrix:
			}
		}
		t, err := readTable(p, text)
		if err != nil {
			return nil, err
		}
		row, ends, found := t.findEdgeHeader()
		if variant == CSV && !found && t.rows[0].cell(0) == "" {
			return parseMatrix(p, text) // the corner of a matrix with names
		}
		d := newDraft(p)
		if err := d.readVertexTable(); err != nil {
			return nil, err
		}
		if variant == HeadedCSV || found && variant == CSV {
			return only(t.edgesUnderHeader(d, row, ends))
		}
		if variant == CSV {
			d.err = t.checkHeaderless()
		}
		return only(t.glasgowEdges(d))
	}
}

// checkHeaderless looks for a header of unknown words: a first row unlike the others.
func (t *table) checkHeaderless() error {
	first, rest := t.rows[0], t.rows[1:]
	numbered := func(r tableRow) bool { return isNumber([]byte(r.cell(0))) }
	if first.cell(1) == "" && strings.Contains(first.cell(0), " ") {
		t.note(fmt.Sprintf("line %d is read as a vertex, not a title, since no header such as \"source,target\" follows", first.line))
	}
	if len(rest) == 0 || first.cell(1) == "" || numbered(first) || strings.Contains(first.cell(0), ">") {
		return nil
	}
	doubt := fmt.Sprintf("may be a header or an edge; choose --format %s or %s", HeadedCSV, HeaderlessCSV)
	recurs := func(r tableRow) bool {
		return slices.Contains(first.cells[:2], r.cell(0)) || slices.Contains(first.cells[:2], r.cell(1))
	}
	if t.line = first.line; !slices.ContainsFunc(rest, recurs) {
		if len(first.cells) > 3 || !slices.ContainsFunc(rest, func(r tableRow) bool { return !numbered(r) }) {
			return t.fail("this row " + doubt)
		}
		t.note(fmt.Sprintf("line %d is read as an edge, but %s", first.line, doubt))
	}
	return nil
}

func (t *table) glasgowEdges(d *draft) (*graph.Graph, error) {
	d.mayMix = true
	for _, row := range t.rows {
		cells := row.cells
		tail, head, arc := strings.Cut(cells[0], ">")
		if t.line = row.line; arc {
			cells = append([]string{strings.TrimSpace(tail), strings.TrimSpace(head)}, cells[1:]...)
		}
		if len(cells) < 2 || cells[0] == "" {
			d.complain(fmt.Sprintf(`expected "a,b", "a>b" or "a,", found %q, and no header such as "source,target"`, strings.Join(row.cells, ",")))
			break
		}
		var label []attribute
		if text := strings.TrimRight(strings.Join(cells[2:], ","), ","); text != "" {
			label = []attribute{{graph.LabelAttribute, t.value(text)}}
		}
		if v := d.vertex(cellText(cells[0])); cells[1] != "" {
			d.edge(v, d.vertex(cellText(cells[1])), arc, label)
		} else {
			d.vertices[v].attributes = merged(label, d.vertices[v].attributes)
		}
	}
	return d.build(habits{merge: true})
}

func isDirectionWord(cell string) bool {
	return strings.EqualFold(cell, "directed") || strings.EqualFold(cell, "undirected")
}

func (t *table) edgesUnderHeader(d *draft, headerRow int, ends [2]int) (*graph.Graph, error) {
	header, tabled := t.rows[headerRow], len(d.vertices) > 0
	names, err := t.cutHeader(headerRow, t.EdgeLabels)
	if err != nil || len(names) < 2 {
		return nil, cmp.Or(err, t.fail("the header has only one column"))
	}
	// Gephi gives each edge's direction in a column.
	direction := -1
	for _, column := range []int{header.column("type"), header.column("direction")} {
		if column >= 0 && len(t.rows) > 0 && !slices.ContainsFunc(t.rows, func(r tableRow) bool { return !isDirectionWord(r.cell(column)) }) {
			direction, names[column] = column, ""
		}
	}
	names[ends[0]], names[ends[1]] = "", ""
	for _, row := range t.rows {
		t.line = row.line
		attributes, err := t.attributes(row, names)
		if err != nil {
			return nil, err
		}
		from, to := row.cell(ends[0]), row.cell(ends[1])
		arc := direction >= 0 && strings.EqualFold(row.cell(direction), "directed")
		switch {
		case len(row.cells) <= max(ends[0], ends[1]) || from == "" || to == "" && len(attributes) > 0:
			d.complain("this row lacks an end of its edge")
		case slices.Equal(row.cells, header.cells):
		case to == "":
			d.vertex(cellText(from))
			d.directed = d.directed || arc && len(d.edges) == 0
		default:
			d.edge(d.vertex(cellText(from)), d.vertex(cellText(to)), arc, attributes)
		}
	}
	if tabled {
		d.requireDeclared()
	}
	return d.build(habits{freeAttributes: true})
}
