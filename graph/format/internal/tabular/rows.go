package tabular

import (
	"bytes"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// headRows is how many rows are held to judge a table by.
const headRows = parse.MaxTitleRows + parse.SampleRows

// readHead splits only the first rows. The rest are split as they are needed.
func readHead(p *parse.Parser, text []byte) (*table, error) {
	c, t := parse.NewCursor(p, text), &table{Parser: p, delimiter: findDelimiter(text)}
	first, _, _ := bytes.Cut(text, []byte{'\n'})
	t.crlf = bytes.HasSuffix(first, []byte{'\r'})
	if hint, found := bytes.CutPrefix(text, []byte("sep=")); found && len(hint) > 0 {
		t.delimiter = hint[0]
		c.SkipLine()
	}
	for len(c.Text) > 0 && c.Err == nil && (len(t.rows) < headRows || isComment(t.rows[len(t.rows)-headRows])) {
		if row := t.readRow(&c, nil); !row.isBlank() {
			t.rows = append(t.rows, row)
		}
	}
	if len(t.rows) == 0 {
		c.Complain("the file has no rows")
	}
	t.rest, t.restLine = c.Text, c.Line
	return t, c.Err
}

// readTable splits all rows.
func readTable(p *parse.Parser, text []byte) (*table, error) {
	t, err := readHead(p, text)
	if err != nil {
		return nil, err
	}
	return t, t.readRest()
}

func (t *table) readRest() error {
	for row := range t.laterRows {
		t.rows = append(t.rows, tableRow{row.line, slices.Clone(row.cells)})
	}
	t.rest = nil
	return t.fault
}

// allRows yields rows whose list of cells is valid until the next. A fault ends it, and is kept.
func (t *table) allRows(yield func(tableRow) bool) {
	for _, row := range t.rows {
		if !yield(row) {
			return
		}
	}
	t.laterRows(yield)
}

func (t *table) laterRows(yield func(tableRow) bool) {
	own := *t.Parser
	c := parse.NewCursor(&own, t.rest)
	c.Line = t.restLine
	var row tableRow
	for len(c.Text) > 0 {
		row = t.readRow(&c, row.cells[:0])
		if c.Err != nil {
			t.fault = c.Err
			return
		}
		if !row.isBlank() && !yield(row) {
			return
		}
	}
}

// findRow returns the line of the first row that passes a test.
func (t *table) findRow(test func(tableRow) bool) (line int, found bool) {
	for row := range t.allRows {
		if test(row) {
			return row.line, true
		}
	}
	return 0, false
}

func (r tableRow) isBlank() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" })
}

func (t *table) readRow(c *parse.Cursor, cells []string) tableRow {
	row := tableRow{c.Line, cells}
	line := t.lineAt(c.Text)
	start, isPlain := 0, true
	for at := 0; at < len(line) && isPlain; at++ {
		switch line[at] {
		case t.delimiter:
			row.cells = append(row.cells, strings.TrimSpace(line[start:at]))
			start = at + 1
		case '"', "\u00a0"[0]:
			isPlain = false
		}
	}
	if isPlain {
		row.cells = append(row.cells, strings.TrimSpace(line[start:]))
		c.Text = c.Text[min(len(line)+1, len(c.Text)):]
		c.Line++
		return row
	}
	row.cells = row.cells[:0]
	for more := true; more; {
		row.cells = append(row.cells, t.readCell(c))
		more = len(c.Text) > 0 && c.Take(1)[0] != '\n'
	}
	return row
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

// lineAt returns the first line of some last part of the text. It copies many lines at once, to spare allocations.
func (t *table) lineAt(text []byte) string {
	const blockSize = 16 << 10
	end := bytes.IndexByte(text, '\n')
	if end < 0 {
		end = len(text)
	}
	start := t.fromBlock - len(text)
	if start < 0 || start+end > len(t.block) {
		t.block, t.fromBlock, start = string(text[:min(max(end, blockSize), len(text))]), len(text), 0
	}
	return t.block[start : start+end]
}
