package dot

import (
	"bytes"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

func (d *dotParser) next() byte {
	for d.Peek('#') == '/' {
		switch {
		case bytes.HasPrefix(d.Text, []byte("//")):
			d.SkipLine()
		case bytes.HasPrefix(d.Text, []byte("/*")):
			d.Between(2, "*/", "a comment")
		default:
			return '/'
		}
	}
	return d.Peek('#')
}

func (d *dotParser) accept(symbol string) bool {
	found := d.next() != 0 && bytes.HasPrefix(d.Text, []byte(symbol))
	if found {
		d.Take(len(symbol))
	}
	return found
}

func (d *dotParser) atKeyword(word string) bool {
	n := len(word)
	return d.next() != 0 && len(d.Text) >= n && strings.EqualFold(string(d.Text[:n]), word) && (len(d.Text) == n || !parse.IsWordByte(d.Text[n]))
}

func (d *dotParser) keyword(word string) bool { return d.atKeyword(word) && d.Take(len(word)) != nil }

func (d *dotParser) id() string {
	switch first := d.next(); {
	case first == '"':
		text := d.quoted(nil)
		for d.accept("+") {
			text = d.quoted(text)
		}
		return string(text)
	case first == '<':
		d.Lose("HTML labels (they become plain text)")
		return d.html()
	case first == '-' && len(d.Text) > 1 && (parse.IsDigit(d.Text[1]) || d.Text[1] == '.'), first == '.', parse.IsWordByte(first):
		numeral, head := parse.IsDigit(first) || !parse.IsWordByte(first), string(d.Take(1))
		word := head + string(d.TakeWhile(func(b byte) bool { return parse.IsWordByte(b) || numeral && b == '.' }))
		if len(d.Text) > 1 && parse.StartsWithAny(d.Text, "+-") && parse.IsDigit(d.Text[1]) && parse.IsNumeric(word+"-1") {
			word += string(d.Take(1)) + string(d.TakeWhile(parse.IsDigit)) // igraph writes exponents without quotes
		}
		return word
	}
	d.Expected("a name")
	return ""
}

func (d *dotParser) quoted(text []byte) []byte {
	if d.next() != '"' {
		d.Expected("a quoted string")
	}
	for at := 1; at < len(d.Text) && d.Err == nil; at++ {
		rest := d.Text[at:]
		switch {
		case rest[0] == '"':
			d.Take(at + 1)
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
	d.Complain("a string is never closed")
	return nil
}

func (d *dotParser) html() string {
	depth := 0
	for at, b := range d.Text {
		switch b {
		case '<':
			depth++
		case '>':
			depth--
		}
		if depth == 0 {
			return string(d.Take(at + 1)[1:at])
		}
	}
	d.Complain("a < string is never closed")
	return ""
}
