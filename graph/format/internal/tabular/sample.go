package tabular

import (
	"slices"
	"strings"
	"unicode"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// sample is the first rows of an edge list or a table, by which its layout is judged.
type sample [][]string

// column returns the cells of a column that are not empty.
func (s sample) column(column int) (cells []string) {
	for _, row := range s {
		if column < len(row) && row[column] != "" {
			cells = append(cells, row[column])
		}
	}
	return cells
}

// values is column without the usual marks of a missing number.
func (s sample) values(column int) []string {
	return slices.DeleteFunc(s.column(column), isMissingMark)
}

func isMissingMark(cell string) bool {
	return slices.Contains([]string{"", "-", "?", ".", "na", "n/a", "nan", "null", "none", "inf", "-inf", "infinity", `\n`}, strings.ToLower(cell))
}

func (s sample) widths() (widths []int) {
	for _, row := range s {
		widths = append(widths, len(row))
	}
	return slices.Compact(slices.Sorted(slices.Values(widths)))
}

func (s sample) widest() int { return slices.Max(append(s.widths(), 0)) }

// isRunningIndex reports whether a column counts the rows from 0 or 1.
func (s sample) isRunningIndex(column int) bool {
	cells, first := s.column(column), 0
	for i, cell := range cells {
		number, whole := parse.WholeNumber([]byte(cell))
		if i == 0 {
			first = number
		}
		if !whole || first > 1 || number != first+i {
			return false
		}
	}
	return len(cells) == len(s)
}

// shared returns the cells of b that are also in a.
func shared(a, b []string) []string {
	set := parse.SetOf(a)
	return slices.DeleteFunc(slices.Clone(b), func(cell string) bool { return !set[cell] })
}

func countOf(cells []string, holds func(string) bool) (count int) {
	for _, cell := range cells {
		if holds(cell) {
			count++
		}
	}
	return count
}

// every reports whether there are cells, and all pass the test.
func every(cells []string, holds func(string) bool) bool {
	return len(cells) > 0 && countOf(cells, holds) == len(cells)
}

func most(cells []string, holds func(string) bool) bool { return 2*countOf(cells, holds) > len(cells) }

// isQuantity is isNumeric for any decimal mark.
func isQuantity(cell string) bool { return parse.IsNumeric(strings.ReplaceAll(cell, ",", "")) }

func isWord(cell string) bool { return !isQuantity(cell) }

func isSymbol(cell string) bool {
	return !strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) })
}
