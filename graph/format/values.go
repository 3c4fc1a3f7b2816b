package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// inferValue types a field of a format that has no types.
func inferValue(field string) graph.Value {
	if number, ok := graph.ParseNumber(field); ok {
		return number
	}
	return graph.Text(field)
}

// inferValue also reports the first number that would be written another way, since it
// may be a code.
func (p *parser) inferValue(field string) graph.Value {
	value := inferValue(field)
	p.noteSpelling(field, value)
	return value
}

func (p *parser) noteSpelling(field string, value graph.Value) {
	if value.Kind() != graph.KindNumber || value.String() == field {
		return
	}
	if p.Loss != nil && !p.respelled && field != value.String()+".0" {
		p.respelled = true
		p.lose(fmt.Sprintf("the spelling of numbers (%s becomes %s)", field, value))
	}
	if len(field) > 1 && field[0] == '0' && isDigit(field[1]) && len(p.VertexLabels)+len(p.EdgeLabels) > 0 {
		p.noteOnce("values with leading zeros are read as numbers, so 007 equals 7")
	}
}

// floatValue reads a number, or as text the names of those that are not decimals.
func floatValue(word string) (graph.Value, bool) {
	if value, ok := graph.ParseNumber(word); ok {
		return value, true
	}
	word = strings.TrimSuffix(strings.TrimPrefix(strings.ToLower(word), "+"), "inity")
	return graph.Text(word), word == "nan" || word == "inf" || word == "-inf"
}

// typedValue reads text as GraphML, GEXF or Neo4j declare it. Unknown types are text.
func typedValue(kind, text string) (value graph.Value, ok bool) {
	word := strings.ToLower(strings.TrimSpace(text))
	kind = strings.ToLower(kind)
	numeric := slices.Contains([]string{"int", "integer", "long", "short", "byte", "float", "double", "bigdecimal", "biginteger"}, kind)
	switch {
	case !numeric && kind != "boolean":
		return graph.Text(text), true
	case word == "":
		return graph.Value{}, true
	case numeric:
		return floatValue(word)
	}
	return graph.Bool(word == "true" || word == "1"), slices.Contains([]string{"true", "1", "false", "0"}, word)
}

func (d *draft) typed(name, kind, text string) graph.Value {
	value, ok := typedValue(kind, text)
	if !ok {
		d.complain(fmt.Sprintf("%s is not a %s, as %q is declared to be", excerpt([]byte(text)), strings.ToLower(kind), name))
	}
	return value
}

func isWhole(field string) bool { return isNumber([]byte(field)) }

func isNumeric(field string) bool {
	_, ok := graph.ParseNumber(field)
	return ok
}

func isFraction(field string) bool {
	value, ok := graph.ParseNumber(field)
	return ok && strings.Contains(value.String(), ".")
}

func hasLineEnd(text string) bool { return strings.ContainsAny(text, "\r\n\x00") }
