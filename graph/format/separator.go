package format

import (
	"bytes"
	"slices"
	"strings"
)

// chooseSplitter finds what separates the fields of an edge list: tabs or commas if every
// row has them between its first two names, and else blanks.
func chooseSplitter(text []byte) splitter {
	var lines [][]byte
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && !isEdgeListComment(line) {
			lines = append(lines, line)
		}
		if len(lines) == sampleRows {
			break
		}
	}
	blanks := splitAll(lines, 0)
	for _, separator := range []byte{'\t', ','} {
		lacks := func(line []byte) bool { return bytes.IndexByte(line, separator) < 0 }
		if !slices.ContainsFunc(lines, lacks) && splitsBetter(splitAll(lines, separator), blanks, separator) {
			return splitter{separator: separator, names: 2}
		}
	}
	return splitter{names: 2}
}

func splitAll(lines [][]byte, separator byte) (rows sample) {
	s := splitter{separator: separator, names: 2}
	for _, line := range lines {
		var row []string
		for _, field := range s.split(line) {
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
