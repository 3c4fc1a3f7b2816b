package flatzinc

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/cp"
)

type kind uint8

const (
	number kind = iota // Booleans too
	variable
	set
	array
	call // an annotation, with or without arguments
	other
)

type span struct{ low, high int }

type expression struct {
	kind kind
	// value is a number, or the index of a variable.
	value int
	name  string
	spans []span
	items []expression
}

const maxNesting = 200

// scanner keeps the first fault, after which the text seems to have ended.
type scanner struct {
	file  string
	text  []byte
	line  int
	depth int
	names map[string]expression
	err   error
}

func (s *scanner) fail(cause string) {
	if s.err == nil {
		s.err, s.text = fmt.Errorf("%s:%d: %s", s.file, s.line, cause), nil
	}
}

func (s *scanner) peek() byte {
	for comment := false; len(s.text) > 0; s.text = s.text[1:] {
		switch c := s.text[0]; {
		case c == '\n':
			s.line, comment = s.line+1, false
		case c == '%':
			comment = true
		case !comment && c > ' ':
			return c
		}
	}
	return 0
}

func (s *scanner) accept(symbol string) bool {
	s.peek()
	found := bytes.HasPrefix(s.text, []byte(symbol))
	if found && isNameByte(symbol[0]) && len(s.text) > len(symbol) && isNameByte(s.text[len(symbol)]) {
		return false
	} else if found {
		s.text = s.text[len(symbol):]
	}
	return found
}

func (s *scanner) unexpected(wanted string) {
	if s.peek() == 0 {
		s.fail("the file is cut short: expected " + wanted)
	}
	const most = 30
	found, _, _ := bytes.Cut(s.text[:min(most, len(s.text))], []byte{'\n'})
	s.fail(fmt.Sprintf("expected %s, found %q", wanted, found))
}

func (s *scanner) expect(symbol string) {
	if !s.accept(symbol) {
		s.unexpected(strconv.Quote(symbol))
	}
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isNameByte(c byte) bool { return c == '_' || isDigit(c) || (c|' ')-'a' < 26 }

func (s *scanner) name() string {
	s.peek()
	end := 0
	for end < len(s.text) && isNameByte(s.text[end]) {
		end++
	}
	name := string(s.text[:end])
	s.text = s.text[end:]
	if end == 0 {
		s.unexpected("a name")
	}
	return name
}

func (s *scanner) list(closing string) (items []expression) {
	s.depth++
	if s.depth > maxNesting {
		s.fail(fmt.Sprintf("nested deeper than the limit of %d", maxNesting))
	}
	for !s.accept(closing) && s.err == nil {
		items = append(items, s.expression())
		if !s.accept(",") {
			s.expect(closing)
			break
		}
	}
	s.depth--
	return items
}

// numeral returns an integer, or a float as kind other.
func (s *scanner) numeral() expression {
	if s.peek() == 0 {
		s.unexpected("a number")
		return expression{}
	}
	end := 1
	for ; end < len(s.text); end++ {
		c := s.text[end]
		exponentSign, point := (c == '-' || c == '+') && s.text[end-1]|' ' == 'e', c == '.' && end+1 < len(s.text) && isDigit(s.text[end+1]) && s.text[end-1] != '.'
		if !isNameByte(c) && !exponentSign && !point {
			break
		}
	}
	text, base := string(s.text[:end]), 10
	s.text = s.text[end:]
	if strings.ContainsAny(text, "xo") {
		base = 0
	} else if strings.ContainsAny(text, ".eE") {
		return expression{kind: other}
	}
	value, err := strconv.ParseInt(text, base, 0)
	if err != nil || value > cp.MaxValue || value < -cp.MaxValue {
		s.fail(fmt.Sprintf("%q is not an integer within ±%d", text, cp.MaxValue))
	}
	return expression{value: int(value)}
}

func (s *scanner) expression() expression {
	switch c := s.peek(); {
	case s.accept("["):
		return expression{kind: array, items: s.list("]")}
	case s.accept("{"):
		return setOf(s.list("}"))
	case c == '"':
		s.skipString()
		return expression{kind: other}
	case isDigit(c) || c == '-':
		low := s.numeral()
		if !s.accept("..") {
			return low
		}
		if high := s.numeral(); low.kind == number && high.kind == number {
			return expression{kind: set, spans: []span{{low.value, high.value}}}
		}
		return expression{kind: other}
	}
	return s.named(s.name())
}

func (s *scanner) named(name string) expression {
	known, found := s.names[name]
	switch {
	case s.accept("("):
		return expression{kind: call, name: name, items: s.list(")")}
	case !found:
		return expression{kind: call, name: name}
	case known.kind != array || !s.accept("["):
		return known
	}
	index := s.numeral().value
	s.expect("]")
	if index < 1 || index > len(known.items) {
		s.fail(fmt.Sprintf("%s has no element %d", name, index))
		return expression{}
	}
	return known.items[index-1]
}

func (s *scanner) skipString() {
	for at := 1; at < len(s.text) && s.text[at] != '\n'; at++ {
		switch s.text[at] {
		case '"':
			s.text = s.text[at+1:]
			return
		case '\\':
			at++
		}
	}
	s.fail("a string is never closed")
}

func (s *scanner) annotations() (list []expression) {
	for s.accept("::") {
		list = append(list, s.expression())
	}
	return list
}
