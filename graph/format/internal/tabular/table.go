// Package tabular reads and writes graphs as rows and columns: edge lists, CSV files and matrices. None of them
// has a signature, so it also weighs the evidence for each.
package tabular

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// table is delimited text, without its blank rows.
type table struct {
	*parse.Parser
	rows      []tableRow
	delimiter byte
	warned    bool
	// crlf says that the rows end as on Windows, and so do the lines within a cell.
	crlf bool
	// marks holds the decimal mark of each column that shows one.
	marks map[int]decimalMarks
	// kinds holds the first kind of value in each column, to notice a mixture.
	kinds map[int]graph.Kind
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

// findDelimiter takes the one that most of the first lines have outside quotes. Commas
// lose a tie, since they may be decimal.
func findDelimiter(text []byte) byte {
	const delimiters = ";\t,|"
	var lines [len(delimiters)]int
	var seen [len(delimiters)]bool
	quoted := false
	for _, b := range text[:min(len(text), 1<<16)] {
		at := strings.IndexByte(delimiters, b)
		switch {
		case b == '"':
			quoted = !quoted
		case quoted:
		case b == '\n':
			clear(seen[:])
		case at >= 0 && !seen[at]:
			seen[at] = true
			lines[at]++
		}
	}
	return delimiters[slices.Index(lines[:], slices.Max(lines[:]))]
}

func readTable(p *parse.Parser, text []byte) (*table, error) {
	c, t := parse.NewCursor(p, text), &table{Parser: p, delimiter: findDelimiter(text), kinds: map[int]graph.Kind{}}
	first, _, _ := bytes.Cut(text, []byte{'\n'})
	t.crlf = bytes.HasSuffix(first, []byte{'\r'})
	if hint, found := bytes.CutPrefix(text, []byte("sep=")); found && len(hint) > 0 {
		t.delimiter = hint[0]
		c.SkipLine()
	}
	for len(c.Text) > 0 && c.Err == nil {
		row := tableRow{line: c.Line}
		for more := true; more; {
			row.cells = append(row.cells, t.readCell(&c))
			more = len(c.Text) > 0 && c.Take(1)[0] != '\n'
		}
		if slices.ContainsFunc(row.cells, func(cell string) bool { return cell != "" }) {
			t.rows = append(t.rows, row)
		}
	}
	if len(t.rows) == 0 {
		c.Complain("the file has no rows")
	}
	return t, c.Err
}

func (t *table) readCell(c *parse.Cursor) string {
	within := func(b byte) bool { return b != t.delimiter && b != '\n' }
	c.TakeWhile(func(b byte) bool { return within(b) && parse.IsSpace(b) })
	if len(c.Text) == 0 || c.Text[0] != '"' {
		return strings.TrimSpace(strings.ReplaceAll(string(c.TakeWhile(within)), "\u00a0", " "))
	}
	var pieces []string
	for len(c.Text) > 0 && c.Text[0] == '"' && c.Err == nil {
		pieces = append(pieces, string(c.Between(1, `"`, "a quoted cell")))
	}
	if rest := bytes.TrimSpace(c.TakeWhile(within)); len(rest) > 0 {
		c.Complain(parse.Excerpt(rest) + " follows a quoted cell")
	}
	cell := strings.Join(pieces, `"`)
	if t.crlf {
		return strings.ReplaceAll(cell, "\r\n", "\n")
	}
	return cell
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

// attributes returns a row's values in the columns that have a name.
func (t *table) attributes(row tableRow, names []string) (list []parse.Attribute, err error) {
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
	if first, seen := t.kinds[column]; !seen {
		t.kinds[column] = value.Kind()
	} else if first != value.Kind() && first != graph.KindMissing {
		t.Note(fmt.Sprintf("line %d: the column %q has both numbers and text", t.Line, name))
		t.kinds[column] = graph.KindMissing
	}
}

func (t *table) skipTitle(headerRow int) {
	t.rows = t.rows[headerRow:]
	if headerRow > 0 {
		t.Note(fmt.Sprintf("the header is on line %d; what is above it is skipped", t.rows[0].line))
	}
}
