package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// table is delimited text, without its blank rows.
type table struct {
	*parser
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

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 20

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

func readTable(p *parser, text []byte) (*table, error) {
	c, t := newCursor(p, text), &table{parser: p, delimiter: findDelimiter(text), kinds: map[int]graph.Kind{}}
	first, _, _ := bytes.Cut(text, []byte{'\n'})
	t.crlf = bytes.HasSuffix(first, []byte{'\r'})
	if hint, found := bytes.CutPrefix(text, []byte("sep=")); found && len(hint) > 0 {
		t.delimiter = hint[0]
		c.skipLine()
	}
	for len(c.text) > 0 && c.err == nil {
		row := tableRow{line: c.line}
		for more := true; more; {
			row.cells = append(row.cells, t.readCell(&c))
			more = len(c.text) > 0 && c.take(1)[0] != '\n'
		}
		if slices.ContainsFunc(row.cells, func(cell string) bool { return cell != "" }) {
			t.rows = append(t.rows, row)
		}
	}
	if len(t.rows) == 0 {
		c.complain("the file has no rows")
	}
	return t, c.err
}

func (t *table) readCell(c *cursor) string {
	within := func(b byte) bool { return b != t.delimiter && b != '\n' }
	c.takeWhile(func(b byte) bool { return within(b) && isSpace(b) })
	if len(c.text) == 0 || c.text[0] != '"' {
		return strings.TrimSpace(strings.ReplaceAll(string(c.takeWhile(within)), "\u00a0", " "))
	}
	var pieces []string
	for len(c.text) > 0 && c.text[0] == '"' && c.err == nil {
		pieces = append(pieces, string(c.between(1, `"`, "a quoted cell")))
	}
	if rest := bytes.TrimSpace(c.takeWhile(within)); len(rest) > 0 {
		c.complain(excerpt(rest) + " follows a quoted cell")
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
	t.line = header.line
	t.rows = t.rows[1:]
	if len(header.cells) > maxAttributes {
		return nil, t.fail(tooManyAttributes)
	}
	var names []string
	for _, cell := range header.cells {
		name := strings.ToLower(cellText(cell))
		if at := slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, name) }); at >= 0 {
			name = labels[at]
		}
		if name != cellText(cell) && len(names) >= 2 {
			t.lose("the capitals in the names of attributes")
		}
		if name != "" && slices.Contains(names, name) {
			return nil, t.fail(fmt.Sprintf("two columns are named %q", name))
		}
		names = append(names, name)
	}
	return names, nil
}

// attributes returns a row's values in the columns that have a name.
func (t *table) attributes(row tableRow, names []string) (list []attribute, err error) {
	for column, cell := range row.cells {
		if cell != "" && column >= len(names) {
			return nil, t.fail(fmt.Sprintf("%d cells under a header of %d; a cell with %q in it needs quotes", len(row.cells), len(names), t.delimiter))
		} else if cell != "" && names[column] != "" {
			list = append(list, attribute{names[column], t.columnValue(column, cell)})
			t.noteMixture(column, names[column], list[len(list)-1].value)
		}
	}
	return list, nil
}

func (t *table) noteMixture(column int, name string, value graph.Value) {
	if first, seen := t.kinds[column]; !seen {
		t.kinds[column] = value.Kind()
	} else if first != value.Kind() && first != graph.KindMissing {
		t.note(fmt.Sprintf("line %d: the column %q has both numbers and text", t.line, name))
		t.kinds[column] = graph.KindMissing
	}
}

func (t *table) skipTitle(headerRow int) {
	t.rows = t.rows[headerRow:]
	if headerRow > 0 {
		t.note(fmt.Sprintf("the header is on line %d; what is above it is skipped", t.rows[0].line))
	}
}
