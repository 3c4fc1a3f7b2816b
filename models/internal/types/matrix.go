package types

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// Limits on the file of a matrix.
const (
	maxEntries     = 10_000_000
	maxMatrixBytes = 256 << 20
)

func (c *checker) matrix(name string, call *syntax.Expression) *expr.Array {
	file := c.operandsOf(call, 1)[0]
	if file.Kind != syntax.Literal || file.Token.Kind != syntax.TextToken {
		c.Fail(file.Start(), "expected a file name in quotes")
	}
	numbers, columns, err := readMatrix(c.resolve(file.Token.Text), c.read)
	if err != nil {
		c.Fail(file.Start(), err.Error())
	}
	values := decimal.NewColumn(numbers)
	a := &expr.Array{Name: name, First: []int{1, 1}, Size: []int{len(numbers) / columns, columns}, Constants: values.Small, Large: values.Large}
	a.Element = expr.NewNode(expr.OpConstant, expr.NumberType, file.Start())
	if a.Large == nil {
		a.Element.Within(expr.Integer(slices.Min(a.Constants)), expr.Integer(slices.Max(a.Constants)), values.Places)
		return a
	}
	for _, value := range a.Large {
		a.Constants = append(a.Constants, int(value.Int64()))
	}
	a.Element.Within(expr.Least(a.Large...), expr.Greatest(a.Large...), values.Places)
	return a
}

func openFile(path string, options format.Options) (file io.ReadCloser, err error) {
	if options.Open != nil {
		file, err = options.Open(path)
	} else {
		file, err = os.Open(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return file, nil
}

// matrixRow is a line that is neither blank nor a comment.
type matrixRow struct {
	line  int
	cells []string
}

// readMatrix returns the numbers of a file, row by row.
func readMatrix(path string, options format.Options) (numbers []decimal.Number, columns int, err error) {
	file, err := openFile(path, options)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	text, err := format.ReadText(file, path, format.Options{MaxBytes: maxMatrixBytes, Note: options.Note})
	if err != nil {
		return nil, 0, err
	}
	rows, err := splitMatrix(string(text))
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w", path, err)
	}
	rows = withoutHeadings(rows)
	if len(rows) == 0 || len(rows[0].cells) == 0 {
		return nil, 0, fmt.Errorf("%s: holds no numbers", path)
	}
	for _, row := range rows {
		if len(row.cells) != len(rows[0].cells) {
			return nil, 0, fmt.Errorf("%s:%d: this row has %d entries, and the first %d", path, row.line, len(row.cells), len(rows[0].cells))
		}
		for i, cell := range row.cells {
			number, ok := graph.ParseNumber(cell)
			if !ok || len(number.String()) > maxEntryDigits {
				return nil, 0, fmt.Errorf("%s:%d: entry %d is %.40q, which is no number of at most %d digits", path, row.line, i+1, cell, maxEntryDigits)
			}
			numbers = append(numbers, decimal.Number(number.String()))
		}
	}
	return numbers, len(rows[0].cells), nil
}

// maxEntryDigits is twice what a float64 needs.
const maxEntryDigits = 40

func splitMatrix(text string) (rows []matrixRow, err error) {
	number, entries, separator := 0, 0, ""
	for line := range strings.Lines(text) {
		number++
		if holdsNoRow(line) {
			continue
		}
		if rows == nil {
			separator = separatorOf(line)
		}
		rows = append(rows, matrixRow{number, splitRow(line, separator, maxEntries-entries)})
		entries += len(rows[len(rows)-1].cells)
		if entries > maxEntries {
			return nil, fmt.Errorf("more entries than the limit of %d", maxEntries)
		}
	}
	return rows, nil
}

// holdsNoRow reports a comment, a line of empty cells, or a spreadsheet's hint at its separator.
func holdsNoRow(line string) bool {
	trimmed := strings.Trim(line, " \t\r\n,;")
	return trimmed == "" || trimmed[0] == '#' || trimmed[0] == '%' || trimmed == "sep="
}

// separatorOf returns "" for blanks.
func separatorOf(line string) string {
	for _, separator := range []string{";", "\t", ","} {
		if strings.Contains(line, separator) {
			return separator
		}
	}
	return ""
}

// splitRow stops past so many cells. A spreadsheet that writes semicolons may write decimal commas.
func splitRow(line, separator string, most int) (cells []string) {
	split := strings.FieldsSeq(line)
	if separator != "" {
		split = strings.SplitSeq(strings.TrimSuffix(strings.TrimRight(line, " \r\n"), separator), separator)
	}
	for cell := range split {
		cell = strings.Trim(strings.TrimSpace(cell), `"`)
		if separator == ";" && !strings.Contains(cell, ".") {
			cell = strings.Replace(cell, ",", ".", 1)
		}
		cells = append(cells, cell)
		if len(cells) > most {
			break
		}
	}
	return cells
}

func spellsNumber(cell string) bool {
	_, ok := graph.ParseNumber(cell)
	return ok
}

// isHeading leaves out what programs write for a number that they lack.
func isHeading(cell string) bool {
	return !spellsNumber(cell) && !slices.Contains([]string{"", "na", "nan", "inf", "-inf", "null", "none"}, strings.ToLower(cell))
}

// withoutHeadings drops a first row and a first column of names. An empty corner marks both, whatever they hold.
func withoutHeadings(rows []matrixRow) []matrixRow {
	if len(rows) < 2 {
		return rows
	}
	first := rows[0].cells
	hasCorner := len(first) > 1 && first[0] == ""
	isOther := func(cell string) bool { return !isHeading(cell) }
	if hasCorner || !slices.ContainsFunc(first, isOther) {
		rows = rows[1:]
	}
	if hasCorner || !slices.ContainsFunc(rows, func(r matrixRow) bool { return isOther(r.cells[0]) }) {
		for i := range rows {
			rows[i].cells = rows[i].cells[1:]
		}
	}
	return rows
}
