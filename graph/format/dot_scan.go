package format

import (
	"bytes"
	"strings"
)

func (d *dotParser) next() byte {
	for d.peek('#') == '/' {
		switch {
		case bytes.HasPrefix(d.text, []byte("//")):
			d.skipLine()
		case bytes.HasPrefix(d.text, []byte("/*")):
			d.between(2, "*/", "a comment")
		default:
			return '/'
		}
	}
	return d.peek('#')
}

func (d *dotParser) accept(symbol string) bool {
	found := d.next() != 0 && bytes.HasPrefix(d.text, []byte(symbol))
	if found {
		d.take(len(symbol))
	}
	return found
}

func (d *dotParser) atKeyword(word string) bool {
	n := len(word)
	return d.next() != 0 && len(d.text) >= n && strings.EqualFold(string(d.text[:n]), word) && (len(d.text) == n || !isWordByte(d.text[n]))
}

func (d *dotParser) keyword(word string) bool { return d.atKeyword(word) && d.take(len(word)) != nil }

func (d *dotParser) id() string {
	switch first := d.next(); {
	case first == '"':
		text := d.quoted(nil)
		for d.accept("+") {
			text = d.quoted(text)
		}
		return string(text)
	case first == '<':
		d.lose("HTML labels (they become plain text)")
		return d.html()
	case first == '-' && len(d.text) > 1 && (isDigit(d.text[1]) || d.text[1] == '.'), first == '.', isWordByte(first):
		numeral, head := isDigit(first) || !isWordByte(first), string(d.take(1))
		word := head + string(d.takeWhile(func(b byte) bool { return isWordByte(b) || numeral && b == '.' }))
		if len(d.text) > 1 && startsWithAny(d.text, "+-") && isDigit(d.text[1]) && isNumeric(word+"-1") {
			word += string(d.take(1)) + string(d.takeWhile(isDigit)) // igraph writes exponents without quotes
		}
		return word
	}
	d.expected("a name")
	return ""
}

func (d *dotParser) quoted(text []byte) []byte {
	if d.next() != '"' {
		d.expected("a quoted string")
	}
	for at := 1; at < len(d.text) && d.err == nil; at++ {
		rest := d.text[at:]
		switch {
		case rest[0] == '"':
			d.take(at + 1)
			return text
		case rest[0] != '\\' || len(rest) == 1:
			text = append(text, rest[0])
		case bytes.HasPrefix(rest, []byte("\\\r\n")):
			at += 2
		case rest[1] == '\n':
			at++
		case rest[1] == '"':
			text, at = append(text, '"'), at+1
		default:
			text, at = append(text, rest[:2]...), at+1
		}
	}
	d.complain("a string is never closed")
	return nil
}

func (d *dotParser) html() string {
	depth := 0
	for at, b := range d.text {
		switch b {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return string(d.take(at + 1)[1:at])
		}
	}
	d.complain("a < string is never closed")
	return ""
}
