package tabular

import (
	"bytes"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// chooseSplitter finds what separates the fields of an edge list: tabs or commas if every
// row has them between its first two names, and else blanks.
func chooseSplitter(text []byte) parse.Splitter {
	var lines [][]byte
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && !parse.IsEdgeListComment(line) {
			lines = append(lines, line)
		}
		if len(lines) == parse.SampleRows {
			break
		}
	}
	blanks := splitAll(lines, 0)
	for _, separator := range []byte{'\t', ','} {
		lacks := func(line []byte) bool { return bytes.IndexByte(line, separator) < 0 }
		if !slices.ContainsFunc(lines, lacks) && splitsBetter(splitAll(lines, separator), blanks, separator) {
			return parse.Splitter{Separator: separator, Names: 2}
		}
	}
	return parse.Splitter{Names: 2}
}

func splitAll(lines [][]byte, separator byte) (rows sample) {
	s := parse.Splitter{Separator: separator, Names: 2}
	for _, line := range lines {
		var row []string
		for _, field := range s.Split(line) {
			row = append(row, string(field))
		}
		rows = append(rows, row)
	}
	return rows
}

// splitsBetter compares rows cut at a separator with the same rows cut at blanks.
func splitsBetter(cut, blanks sample, separator byte) bool {
	ends := slices.Concat(cut.column(0), cut.column(1))
	blankEnds := slices.Concat(blanks.column(0), blanks.column(1))
	isNumbers := func(name string) bool { return strings.Contains(name, " ") && every(strings.Fields(name), isQuantity) }
	switch {
	case len(blanks.column(1)) < len(blanks):
		return true
	case slices.ContainsFunc(ends, func(name string) bool { return strings.Contains(name, `" `) || strings.Contains(name, ` "`) }):
		return false
	case slices.ContainsFunc(ends, isNumbers), slices.ContainsFunc(ends, hasStrayBracket) && !slices.ContainsFunc(blankEnds, hasStrayBracket):
		return false
	case separator == ',' && (every(blankEnds, hasInnerComma) && blanks.edgesMeet() || !slices.ContainsFunc(blankEnds, hasComma) || len(cut.column(1)) < len(cut)):
		return false
	case separator == ',' && !slices.ContainsFunc(blanks.column(0), hasComma) && slices.Equal(blanks.widths(), []int{2}):
		return most(cut.column(1), isWord) && every(cut.column(2), isQuantity)
	case len(blanks.widths()) > 1 || !slices.ContainsFunc(ends, func(name string) bool { return strings.Contains(name, " ") }):
		return true
	}
	// Both cuts give even rows. Take the one under which edges meet, or whose ends are names.
	return cut.edgesMeet() || !blanks.edgesMeet() && (!every(cut.column(1), isQuantity) || cut.widest() > 2)
}

// edgesMeet reports whether some name is in both of the first two columns.
func (s sample) edgesMeet() bool { return len(shared(s.column(0), s.column(1))) > 0 }

func hasInnerComma(field string) bool { return strings.Contains(strings.Trim(field, ","), ",") }

func hasComma(field string) bool { return strings.Contains(field, ",") }

// IsDelimited reports whether a row, split at blanks, has commas or the like between its cells.
func IsDelimited(fields []string) bool {
	if parse.StartsWithAny([]byte(fields[0]), "([") || len(fields) > 1 && hasInnerComma(fields[0]) && hasInnerComma(fields[1]) && !strings.Contains(fields[0], `"`) && parse.IsNumeric(fields[0][:1]) {
		return false // names such as (0, 1) or 0,1
	}
	if strings.ContainsAny(fields[0], ",;") || len(fields) == 1 && strings.Contains(fields[0], ">") {
		return true
	}
	// A blank in the first name, or before the delimiter.
	return len(fields) > 1 && (fields[1][0] == ',' || fields[1][0] == ';' || fields[0][0] == '"' && strings.Contains(fields[1], `",`))
}
