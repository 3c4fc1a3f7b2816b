package parse

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// InferValue types a field of a format that has no types.
func InferValue(field string) graph.Value {
	if number, ok := graph.ParseNumber(field); ok {
		return number
	}
	return graph.Text(field)
}

// InferValue also reports the first number that would be written another way, since it
// may be a code.
func (p *Parser) InferValue(field string) graph.Value {
	value := InferValue(field)
	p.NoteSpelling(field, value)
	return value
}

// NoteSpelling reports a number that would be written another way than it was read.
func (p *Parser) NoteSpelling(field string, value graph.Value) {
	if value.Kind() != graph.KindNumber || value.String() == field {
		return
	}
	if p.OnLoss != nil && !p.respelled && field != value.String()+".0" {
		p.respelled = true
		p.Lose(fmt.Sprintf("the spelling of numbers (%s becomes %s)", field, value))
	}
	if len(field) > 1 && field[0] == '0' && IsDigit(field[1]) && len(p.VertexLabels)+len(p.EdgeLabels) > 0 {
		p.NoteOnce("values with leading zeros are read as numbers, so 007 equals 7")
	}
}

// FloatValue reads a number, or as text the names of those that are not decimals.
func FloatValue(word string) (graph.Value, bool) {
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
		return FloatValue(word)
	}
	return graph.Bool(word == "true" || word == "1"), slices.Contains([]string{"true", "1", "false", "0"}, word)
}

// Typed reads text as the type that a file declares for an attribute.
func (d *Draft) Typed(name, kind, text string) graph.Value {
	value, ok := typedValue(kind, text)
	if !ok {
		d.Complain(fmt.Sprintf("%s is not a %s, as %q is declared to be", Excerpt([]byte(text)), strings.ToLower(kind), name))
	}
	return value
}

// IsWhole is IsNumber for a string.
func IsWhole(field string) bool { return IsNumber([]byte(field)) }

// IsNumeric reports whether a field is a decimal number.
func IsNumeric(field string) bool {
	_, ok := graph.ParseNumber(field)
	return ok
}

// IsFraction reports whether a field is a number that is not whole.
func IsFraction(field string) bool {
	value, ok := graph.ParseNumber(field)
	return ok && strings.Contains(value.String(), ".")
}

// HasLineEnd reports whether text cannot stand within a line.
func HasLineEnd(text string) bool { return strings.ContainsAny(text, "\r\n\x00") }

// UnescapeEntities knows numbers, XML's names, and those of ISO 8859-1 that GML asks for.
func UnescapeEntities(text string) string {
	pieces := strings.Split(text, "&")
	for i, piece := range pieces[1:] {
		name, rest, closed := strings.Cut(piece, ";")
		character := namedEntity(name)
		if digits, numeric := strings.CutPrefix(name, "#"); numeric {
			base := 10
			if hex, found := strings.CutPrefix(digits, "x"); found {
				digits, base = hex, 16
			}
			if code, err := strconv.ParseInt(digits, base, 32); err == nil {
				character = string(rune(code))
			}
		}
		pieces[i+1] = "&" + piece
		if closed && character != "" {
			pieces[i+1] = character + rest
		}
	}
	return strings.Join(pieces, "")
}

func namedEntity(name string) string {
	if at := slices.Index([]string{"amp", "lt", "gt", "quot", "apos"}, name); at >= 0 {
		return `&<>"'`[at : at+1]
	}
	return xml.HTMLEntity[name]
}

// Neo4jLabels spells a set of labels as APOC does, in sorted order.
func Neo4jLabels(cell string) graph.Value {
	labels := strings.FieldsFunc(cell, func(r rune) bool { return r == ':' || r == ';' })
	slices.Sort(labels)
	return graph.Text(":" + strings.Join(slices.Compact(labels), ":"))
}
