package tabular

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// startsFormula reports whether a spreadsheet would run the text, apostrophes aside.
func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	if text == "" || strings.IndexByte("=+-@\t\r", text[0]) < 0 {
		return false
	}
	_, number := graph.ParseNumber(text)
	return !number
}

// cellText takes off the apostrophe that guards a formula.
func cellText(cell string) string {
	if strings.HasPrefix(cell, "'") && startsFormula(cell) {
		return cell[1:]
	}
	return cell
}

// value types a cell. Unless semicolons delimit, "1,234" may be either of two numbers, and stays text.
func (t *table) value(cell string) graph.Value {
	switch {
	case len(cell) == len("true") && strings.EqualFold(cell, "true"), len(cell) == len("false") && strings.EqualFold(cell, "false"):
		return graph.Bool(len(cell) == len("true"))
	case cell != "" && cell[0] >= 'A' && cell[0] <= 'z':
		return graph.Text(cell)
	}
	if number, ok := graph.ParseNumber(cell); ok || cell == "" {
		t.NoteSpelling(cell, number)
		return number
	}
	spelled := strings.Replace(cell, "\u2212", "-", 1)
	english, withPoint := groupedNumber(spelled, ".", ",")
	european, withComma := groupedNumber(spelled, ",", ".")
	switch {
	case withComma && (!withPoint || t.delimiter == ';' || english == european):
		return european
	case withPoint && !withComma:
		return english
	case withPoint && !t.warned:
		t.Note(fmt.Sprintf("line %d: %q may have a decimal comma or a thousands separator, so it is kept as text", t.Line, cell))
		t.warned = true
	}
	return graph.Text(cellText(cell))
}

// groupedNumber reads a number with the given decimal mark. Before a fraction, blanks may
// group the thousands too.
func groupedNumber(text, mark, separator string) (graph.Value, bool) {
	whole, fraction, hasMark := strings.Cut(text, mark)
	if hasMark {
		whole = strings.ReplaceAll(whole, " ", separator)
	}
	groups := strings.Split(whole, separator)
	lead := strings.TrimLeft(groups[0], "+-")
	if lead == "" || hasMark && fraction == "" || len(groups) > 1 && (len(lead) > 3 || lead[0] == '0' || !hasMark && separator == ".") ||
		slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 }) {
		return graph.Value{}, false
	}
	return graph.ParseNumber(strings.Join(groups, "") + "." + fraction)
}

// decimalMarks says which marks the numbers of a column can only be read with.
type decimalMarks struct{ point, comma bool }

func (t *table) findDecimalMarks() {
	// Marks matter only where some cell has a comma.
	hasComma := func(r tableRow) bool { return slices.ContainsFunc(r.cells, hasComma) }
	mayHave := slices.ContainsFunc(t.rows, hasComma) || bytes.ContainsRune(t.rest, '"') || t.delimiter != ',' && bytes.ContainsRune(t.rest, ',')
	if !mayHave {
		return
	}
	t.marks = make([]decimalMarks, parse.MaxAttributes)
	for row := range t.allRows {
		for column, cell := range row.cells[:min(len(row.cells), len(t.marks))] {
			if !strings.Contains(cell, ",") && (t.marks[column].point || !strings.Contains(cell, ".")) {
				continue
			}
			_, point := groupedNumber(cell, ".", ",")
			_, comma := groupedNumber(cell, ",", ".")
			if _, thousands := dottedThousands(cell); thousands {
				continue
			}
			marks := t.marks[column]
			marks.point = marks.point || point && !comma
			marks.comma = marks.comma || comma && (!point || t.delimiter == ';')
			t.marks[column] = marks
		}
	}
}

// dottedThousands reads "2.500" as 2500.
func dottedThousands(cell string) (graph.Value, bool) {
	if !strings.Contains(cell, ".") {
		return graph.Value{}, false
	}
	return groupedNumber(cell+",0", ",", ".")
}

// columnValue lets the other numbers of a column settle what "2.500" and "2,500" mean.
func (t *table) columnValue(column int, cell string) graph.Value {
	if column >= len(t.marks) {
		return t.value(cell)
	}
	var number graph.Value
	settled := false
	switch t.marks[column] {
	case decimalMarks{comma: true}:
		number, settled = dottedThousands(cell)
		if !settled && strings.Contains(cell, ",") {
			number, settled = groupedNumber(cell, ",", ".")
		}
	case decimalMarks{point: true}:
		if strings.Contains(cell, ",") {
			number, settled = groupedNumber(cell, ".", ",")
		}
	}
	if settled {
		return number
	}
	return t.value(cell)
}
