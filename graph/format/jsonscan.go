package format

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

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

// value reads any value. An array or object becomes text.
func (s *jsonScanner) value() graph.Value {
	first := s.peek()
	start := s.at
	switch first {
	case '"':
		return graph.Text(string(s.quoted()))
	case '{', '[':
		return graph.Text(string(s.appendNested(nil)))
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

// appendNested spells a value so that equal ones have equal text: without blanks, with
// numbers and strings in one spelling, and with members in the order of their keys.
func (s *jsonScanner) appendNested(text []byte) []byte {
	var items [][]byte
	brackets := "[]"
	switch s.peek() {
	case '[':
		s.array(func() { items = append(items, s.appendNested(nil)) })
	case '{':
		brackets = "{}"
		s.object(func(key []byte) {
			items = append(items, s.appendNested(append(appendQuoted(nil, string(key)), ':')))
		})
		slices.SortFunc(items, bytes.Compare)
	default:
		return append(text, describeID(s.value())...)
	}
	return slices.Concat(text, []byte(brackets[:1]), bytes.Join(items, []byte{','}), []byte(brackets[1:]))
}

// attributes reads the members of an object, or null.
func (s *jsonScanner) attributes() (list []attribute) {
	if s.peek() == 'n' {
		s.value()
		return nil
	}
	s.object(func(key []byte) {
		list = append(list, attribute{string(key), s.value()})
		if len(list) > maxAttributes {
			s.failAt(s.at, tooManyAttributes)
		}
	})
	return list
}

// members holds where the value of each member of an object starts.
type members map[string]int

// members skips an object, and notes its members so that they can be read in any order.
func (s *jsonScanner) members() members {
	found := members{}
	s.object(func(key []byte) {
		if found[string(key)] > 0 {
			s.failAt(s.at, "a second "+excerpt(key)+" in one object")
		}
		found[string(key)] = s.at
		s.skip()
	})
	return found
}

// seek moves to a member, if there is one.
func (s *jsonScanner) seek(m members, key string) bool {
	if m[key] == 0 || s.err != nil {
		return false
	}
	s.at = m[key]
	return true
}

// member returns the value of a member, or a missing one.
func (s *jsonScanner) member(m members, key string) graph.Value {
	if !s.seek(m, key) {
		return graph.Value{}
	}
	return s.value()
}

func (s *jsonScanner) flag(m members, key string, absent bool) bool {
	value := s.member(m, key)
	if m[key] == 0 {
		return absent
	}
	if value.Kind() != graph.KindBool {
		s.failAt(s.at, strconv.Quote(key)+" must be true or false")
	}
	return value == graph.Bool(true)
}

// firstItem returns the members of the first item of an array, if that is an object.
func (s *jsonScanner) firstItem(m members, key string) members {
	if !s.seek(m, key) || !s.accept('[') || s.peek() != '{' {
		return nil
	}
	return s.members()
}

// eachObject visits the objects of an array by their members.
func (s *jsonScanner) eachObject(visit func(m members)) {
	s.array(func() {
		s.line = s.lineAt(s.at)
		m := s.members()
		end := s.at
		visit(m)
		s.at = end
	})
}
