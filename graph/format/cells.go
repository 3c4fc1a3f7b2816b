package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// startsFormula reports whether a spreadsheet would run the text, apostrophes aside.
func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	_, number := graph.ParseNumber(text)
	return text != "" && !number && strings.ContainsAny(text[:1], "=+-@\t\r")
}

// cellText takes off the apostrophe that guards a formula.
func cellText(cell string) string {
	if startsFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// value types a cell. Unless semicolons delimit, "1,234" may be either of two numbers, and stays text.
func (t *table) value(cell string) graph.Value {
	if number, ok := graph.ParseNumber(cell); ok || cell == "" {
		return number
	} else if lower := strings.ToLower(cell); lower == "true" || lower == "false" {
		return graph.Bool(lower == "true")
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
		t.note(fmt.Sprintf("line %d: %q may have a decimal comma or a thousands separator, so it is kept as text", t.line, cell))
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
