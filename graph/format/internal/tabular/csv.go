package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// CSVVariant says whether a CSV file of edges has a header.
type CSVVariant uint8

// The variants. The one without a header is that of the Glasgow Subgraph Solver.
const (
	EitherCSV CSVVariant = iota
	HeadedCSV
	HeaderlessCSV
)

// findEdgeHeader looks for the usual or the chosen headings, which may stand under a title.
func (t *table) findEdgeHeader() (row int, found bool) {
	for row, r := range t.rows[:min(len(t.rows), parse.MaxTitleRows)] {
		_, found = usualEnds(r.cells)
		if namesColumns(t.Parser) {
			found = r.column(plainHeading(t.SourceColumn)) >= 0 || r.column(plainHeading(t.TargetColumn)) >= 0
		}
		if found {
			return row, true
		}
	}
	return 0, false
}

// CSVParser reads the variant named, or else the one that the file shows.
func CSVParser(variant CSVVariant) func(*parse.Parser, []byte) ([]*graph.Graph, error) {
	return func(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
		open := variant == EitherCSV && p.DetectsHeader() && p.SourceColumn == ""
		if open {
			switch JudgeMatrix(text) {
			case SurelyMatrix:
				return ParseMatrix(p, text)
			case PerhapsMatrix:
				return nil, p.Fail("a square of numbers may be a matrix or a list of edges; choose --format matrix or csv-glasgow")
			case notMatrix:
			}
		}
		t, err := readHead(p, text)
		if err != nil {
			return nil, err
		}
		if _, headed := t.findEdgeHeader(); open && !headed && t.hasMatrixCorner() {
			return ParseMatrix(p, text)
		}
		if row := t.findNeo4jHeader(); row >= 0 && variant != HeaderlessCSV && p.SourceColumn == "" {
			if err := t.readRest(); err != nil {
				return nil, err
			}
			return parse.Only(readNeo4j(t, row))
		}
		return parse.Only(t.edges(variant))
	}
}

// hasMatrixCorner tells the empty first cell of a matrix with names from that above row numbers.
func (t *table) hasMatrixCorner() bool {
	header := t.rows[0].cells
	namesRow := func(r tableRow) bool { return slices.Contains(header[1:], r.cell(0)) }
	return header[0] == "" && (!t.sample(1).isRunningIndex(0) || slices.ContainsFunc(t.rows[1:], namesRow))
}

func (t *table) sample(first int) (rows sample) {
	for _, row := range t.rows[first:min(len(t.rows), first+parse.SampleRows)] {
		rows = append(rows, row.cells[:min(len(row.cells), parse.MaxAttributes)])
	}
	return rows
}

func (t *table) edges(variant CSVVariant) (*graph.Graph, error) {
	d := parse.NewDraft(t.Parser)
	if err := readVertexTable(d, (*table).declareVertices); err != nil {
		return nil, err
	}
	if variant == HeaderlessCSV && t.SourceColumn == "" {
		return t.glasgowEdges(d)
	}
	t.skipComments()
	row, headed := t.findEdgeHeader()
	t.Line = t.rows[row].line
	switch {
	case t.WithoutHeader || variant == HeaderlessCSV:
		row = 0
		t.WithHeader, t.WithoutHeader = false, true
	case headed || variant == HeadedCSV:
		t.WithHeader = true
	case t.DetectsHeader() && t.SourceColumn == "" && t.hasGlasgowMarks():
		return t.glasgowEdges(d)
	}
	if err := t.checkKind(); err != nil {
		return nil, err
	}
	l, err := chooseLayout(t.Parser, t.sample(row))
	switch {
	case err != nil:
		return nil, err
	case l.header:
		if headings := t.sample(row).headings(); len(headings) > len(t.rows[row].cells) {
			t.rows[row].cells = headings
		}
		if max(l.ends[0], l.ends[1]) >= len(t.rows[row].cells) {
			return nil, t.Fail("the header has too few columns")
		}
		return t.edgesUnderHeader(d, row, l.ends)
	case t.SourceColumn != "":
		t.addHeader()
		return t.edgesUnderHeader(d, 0, l.ends)
	case t.DetectsHeader():
		d.Err = t.checkHeaderless()
	}
	return t.glasgowEdges(d)
}

// skipComments drops the comments before the rows. A "#" before a heading is none.
func (t *table) skipComments() {
	for len(t.rows) > 1 && isComment(t.rows[0]) {
		t.rows = t.rows[1:]
	}
}

func isComment(r tableRow) bool {
	_, headed := usualEnds(r.cells)
	first := r.cells[0]
	return !headed && parse.StartsWithAny([]byte(first), "#%") && (len(r.cells) == 1 || strings.HasPrefix(first[1:], " "))
}

// hasGlasgowMarks reports whether the first row is an arc or a vertex in Glasgow's notation.
func (t *table) hasGlasgowMarks() bool {
	first := t.rows[0]
	if first.cell(1) == "" && strings.Contains(first.cell(0), " ") && !strings.Contains(first.cell(0), ">") {
		t.Note(fmt.Sprintf("line %d is read as a vertex, not a title, since no header such as \"source,target\" follows", first.line))
	}
	return (first.cell(1) == "" || strings.Contains(first.cell(0), ">")) && t.checkKind() == nil
}

// checkKind wants evidence for a table of edges from a file that is not named as one.
func (t *table) checkKind() error {
	if t.FormatGiven || !t.DetectsHeader() || t.SourceColumn != "" || t.FormatNamed {
		return nil
	}
	rows := t.sample(0)
	sentence := func(cell string) bool { return strings.Count(cell, " ") >= 4 }
	var kind string
	switch {
	case rows.isCode(false) || most(rows.column(0), func(cell string) bool { return strings.Contains(cell, "=") }):
		kind = "source code"
	case most(rows.column(0), sentence) || most(rows.column(1), sentence):
		kind = "prose"
	case rows.widest() > 3 && len(rows.widths()) > 1:
		kind = "text in rows of different lengths"
	default:
		return nil
	}
	return t.Fail("this seems to be " + kind + ", not a table of edges; --format csv reads it as one")
}

// addHeader names the columns of a table that has no header by their numbers.
func (t *table) addHeader() {
	header := tableRow{line: t.rows[0].line}
	for column := range t.sample(0).widest() {
		header.cells = append(header.cells, fmt.Sprint("column", column+1))
	}
	t.rows = slices.Insert(t.rows, 0, header)
}

// checkHeaderless doubts a first row whose names no other row has.
func (t *table) checkHeaderless() error {
	first := t.rows[0]
	if len(t.rows) == 1 || len(first.cells) < 2 || slices.ContainsFunc(first.cells, isQuantity) {
		return nil
	}
	recurs := func(r tableRow) bool {
		return r.line != first.line && (slices.Contains(first.cells[:2], r.cell(0)) || slices.Contains(first.cells[:2], r.cell(1)))
	}
	if _, found := t.findRow(recurs); found {
		return nil
	}
	if len(first.cells) > 3 {
		return t.Fail("this row may be a header or an edge; " + headerFlags)
	}
	t.Note(fmt.Sprintf("line %d is read as an edge, but may be a header; %s", first.line, headerFlags))
	return nil
}
