package parse

import (
	"bytes"
	"strconv"
	"strings"
)

// NextLine cuts the first line off text and counts it.
func (p *Parser) NextLine(text []byte) (line, rest []byte) {
	p.Line++
	line, rest, _ = bytes.Cut(text, []byte{'\n'})
	return line, rest
}

// IsDigit reports whether c is one of 0 to 9.
func IsDigit(c byte) bool { return c-'0' < 10 }

// IsSpace reports whether c is a blank, a tab or a line end.
func IsSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

// NextField cuts the first run of non-blank bytes off line.
func NextField(line []byte) (field, rest []byte) {
	start := 0
	for start < len(line) && IsSpace(line[start]) {
		start++
	}
	end := start
	for end < len(line) && !IsSpace(line[end]) {
		end++
	}
	return line[start:end], line[end:]
}

// MaxDigits keeps a parsed number within 63 bits.
const MaxDigits = 18

// LeadingNumber reads the digits at text[at:] and returns where they end.
func LeadingNumber(text []byte, at int) (number, end int) {
	for end = at; end < len(text) && IsDigit(text[end]); end++ {
		number = number*10 + int(text[end]-'0')
	}
	return number, end
}

// WholeNumber reads a field of digits alone, which must fit 63 bits.
func WholeNumber(field []byte) (int, bool) {
	number, end := LeadingNumber(field, 0)
	return number, end == len(field) && end > 0 && end <= MaxDigits
}

// Excerpt quotes the start of a piece of the file for a message.
func Excerpt(text []byte) string {
	const most = 40
	text = bytes.TrimSpace(text)
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

// IsNumber reports whether WholeNumber takes a field.
func IsNumber(field []byte) bool {
	_, whole := WholeNumber(field)
	return whole
}

// OneOf returns a test for the words of a list.
func OneOf(list string) func(string) bool {
	set := SetOf(strings.Fields(list))
	return func(cell string) bool { return set[cell] }
}

// SetOf returns the distinct cells.
func SetOf(cells []string) map[string]bool {
	set := make(map[string]bool, len(cells))
	for _, cell := range cells {
		set[cell] = true
	}
	return set
}
