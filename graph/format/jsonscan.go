package format

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/isoprop/isoprop/graph"
)

// jsonScanner walks JSON text in place. Unlike encoding/json it keeps numbers
// exact and positions known, and builds no tree. After the first error every
// method does nothing.
type jsonScanner struct {
	*parser
	text  []byte
	at    int
	depth int
	err   error

	// newlines counts those before text[counted].
	newlines, counted int
}

// lineAt returns the line of a position, counting on from the last one asked.
func (s *jsonScanner) lineAt(at int) int {
	if at < s.counted {
		s.newlines, s.counted = 0, 0
	}
	s.newlines, s.counted = s.newlines+bytes.Count(s.text[s.counted:at], []byte{'\n'}), at
	return s.newlines + 1
}

func (s *jsonScanner) failAt(at int, cause string) {
	if s.err == nil {
		s.line = s.lineAt(at)
		s.err = s.fail(cause)
	}
}

// peek skips blanks and returns the next byte, or 0 at the end.
func (s *jsonScanner) peek() byte {
	for s.at < len(s.text) && isSpace(s.text[s.at]) {
		s.at++
	}
	if s.at == len(s.text) || s.err != nil {
		return 0
	}
	return s.text[s.at]
}

func (s *jsonScanner) unexpected(wanted string) {
	if s.at == len(s.text) {
		s.failAt(s.at, "the file is cut short: expected "+wanted)
		return
	}
	found, _, _ := bytes.Cut(s.text[s.at:], []byte{'\n'})
	s.failAt(s.at, "expected "+wanted+", found "+excerpt(found))
}

func (s *jsonScanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

// list calls item for each comma-separated item between the brackets.
func (s *jsonScanner) list(opening, closing byte, item func()) {
	if !s.accept(opening) {
		s.unexpected(fmt.Sprintf("%q", opening))
		return
	}
	if s.depth++; s.depth > maxNesting {
		s.failAt(s.at, fmt.Sprintf("nested deeper than the limit of %d", maxNesting))
	}
	for first := true; s.err == nil && !s.accept(closing); first = false {
		if !first && !s.accept(',') {
			s.unexpected(fmt.Sprintf("',' or %q", closing))
		}
		s.peek()
		item()
	}
	s.depth--
}

func (s *jsonScanner) array(item func()) { s.list('[', ']', item) }

// object calls member with the scanner at each value, which it must consume.
func (s *jsonScanner) object(member func(key []byte)) {
	s.list('{', '}', func() {
		key := s.quoted()
		if !s.accept(':') {
			s.unexpected("':'")
		}
		if s.peek(); s.err == nil {
			member(key)
		}
	})
}

func (s *jsonScanner) quoted() []byte {
	if !s.accept('"') {
		s.unexpected("text in double quotes")
		return nil
	}
	start, escaped := s.at, false
	for ; s.at < len(s.text) && s.text[s.at] != '"' && s.text[s.at] != '\n'; s.at++ {
		if s.text[s.at] == '\\' && s.at+1 < len(s.text) {
			escaped = true
			s.at++
		}
	}
	if s.at == len(s.text) || s.text[s.at] != '"' {
		s.failAt(start, "the quoted text is cut short")
		return nil
	}
	s.at++
	if !escaped {
		return s.text[start : s.at-1]
	}
	var text string
	if json.Unmarshal(s.text[start-1:s.at], &text) != nil {
		s.failAt(start, "bad escape in "+excerpt(s.text[start:s.at-1]))
	}
	return []byte(text)
}

// word reads a number or a keyword.
func (s *jsonScanner) word() []byte {
	start := s.at
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; isSpace(c) || c == ',' || c == ']' || c == '}' {
			break
		}
	}
	if s.at == start {
		s.unexpected("a value")
	}
	return s.text[start:s.at]
}

func (s *jsonScanner) skip() {
	switch s.peek() {
	case '{':
		s.object(func([]byte) { s.skip() })
	case '[':
		s.array(s.skip)
	case '"':
		s.quoted()
	default:
		s.word()
	}
}

// value reads any value. An array or object becomes its compact JSON text.
func (s *jsonScanner) value() graph.Value {
	first := s.peek()
	start := s.at
	switch first {
	case '"':
		return graph.Text(string(s.quoted()))
	case '{', '[':
		s.skip()
		var compact bytes.Buffer
		if json.Compact(&compact, s.text[start:s.at]) != nil {
			return graph.Text(string(s.text[start:s.at])) // it holds a NaN
		}
		return graph.Text(compact.String())
	}
	switch word := string(s.word()); word {
	case "null":
		return graph.Value{}
	case "true", "false":
		return graph.Bool(word == "true")
	case "NaN", "Infinity", "-Infinity": // Python writes these
		return graph.Text(word)
	default:
		number, ok := graph.ParseNumber(word)
		if !ok {
			s.at = start
			s.unexpected("a value")
		}
		return number
	}
}
