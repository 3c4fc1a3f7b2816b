// Package tabular reads and writes graphs as rows and columns: edge lists, CSV files and matrices. None of them
// has a signature, so it also weighs the evidence for each.
package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// table is delimited text, without its blank rows.
type table struct {
	*parse.Parser
	// rows holds the first rows, and rest the text of the others, from restLine on. fault is one that was met there.
	rows     []tableRow
	rest     []byte
	restLine int
	fault    error
	// block is a copy of the text where fromBlock bytes of it are left.
	block     string
	fromBlock int
	delimiter byte
	warned    bool
	// crlf says that the rows end as on Windows, and so do the lines within a cell.
	crlf bool
	// marks holds the decimal mark of each column that shows one.
	marks []decimalMarks
	// kinds holds the first kind of value in each column, to notice a mixture.
	kinds []columnKind
}

type columnKind struct {
	first graph.Kind
	noted bool
}

type tableRow struct {
	line  int
	cells []string
}

func (r tableRow) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func (r tableRow) column(heading string) int { return findHeading(r.cells, heading) }

// cutHeader removes the header in the given row, and the title above it. It returns the
// attribute names: in lower case, or as the labels asked for spell them.
func (t *table) cutHeader(row int, labels []string) ([]string, error) {
	t.skipTitle(row)
	header := t.rows[0]
	t.Line = header.line
	t.rows = t.rows[1:]
	if len(header.cells) > parse.MaxAttributes {
		return nil, t.Fail(parse.TooManyAttributes)
	}
	var names []string
	for _, cell := range header.cells {
		name := strings.ToLower(cellText(cell))
		if at := slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, name) }); at >= 0 {
			name = labels[at]
		}
		if name != cellText(cell) && len(names) >= 2 {
			t.Lose("the capitals in the names of attributes")
		}
		if name != "" && slices.Contains(names, name) {
			return nil, t.Fail(fmt.Sprintf("two columns are named %q", name))
		}
		names = append(names, name)
	}
	return names, nil
}

// appendAttributes appends a row's values in the columns that have a name.
func (t *table) appendAttributes(list []parse.Attribute, row tableRow, names []string) ([]parse.Attribute, error) {
	for column, cell := range row.cells {
		if cell != "" && column >= len(names) {
			return nil, t.Fail(fmt.Sprintf("%d cells under a header of %d; a cell with %q in it needs quotes", len(row.cells), len(names), t.delimiter))
		} else if cell != "" && names[column] != "" {
			list = append(list, parse.Attribute{Name: names[column], Value: t.columnValue(column, cell)})
			t.noteMixture(column, names[column], list[len(list)-1].Value)
		}
	}
	return list, nil
}

func (t *table) noteMixture(column int, name string, value graph.Value) {
	for len(t.kinds) <= column {
		t.kinds = append(t.kinds, columnKind{})
	}
	kind := &t.kinds[column]
	kind.first = cmp.Or(kind.first, value.Kind())
	if kind.first != value.Kind() && !kind.noted {
		t.Note(fmt.Sprintf("line %d: the column %q has both numbers and text", t.Line, name))
		kind.noted = true
	}
}

func (t *table) skipTitle(headerRow int) {
	t.rows = t.rows[headerRow:]
	if headerRow > 0 {
		t.Note(fmt.Sprintf("the header is on line %d; what is above it is skipped", t.rows[0].line))
	}
}
