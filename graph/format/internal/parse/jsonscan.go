package parse

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// JSONScanner walks JSON text in place. Unlike encoding/json it keeps numbers
// exact and positions known, and builds no tree. After the first error every
// method does nothing.
type JSONScanner struct {
	*Parser
	Text  []byte
	At    int
	Depth int
	Err   error

	// newlines counts those before text[counted].
	newlines, counted int
}

// LineAt returns the line of a position, counting on from the last one asked.
func (s *JSONScanner) LineAt(at int) int {
	if at < s.counted {
		s.newlines, s.counted = 0, 0
	}
	s.newlines, s.counted = s.newlines+bytes.Count(s.Text[s.counted:at], []byte{'\n'}), at
	return s.newlines + 1
}

// FailAt records a fault at an offset, unless there is an earlier one.
func (s *JSONScanner) FailAt(at int, cause string) {
	if s.Err == nil {
		s.Line = s.LineAt(at)
		s.Err = s.Fail(cause)
	}
}

// Peek skips blanks and returns the next byte, or 0 at the end.
func (s *JSONScanner) Peek() byte {
	for s.At < len(s.Text) && IsSpace(s.Text[s.At]) {
		s.At++
	}
	if s.At == len(s.Text) || s.Err != nil {
		return 0
	}
	return s.Text[s.At]
}

func (s *JSONScanner) unexpected(wanted string) {
	if s.At == len(s.Text) {
		s.FailAt(s.At, "the file is cut short: expected "+wanted)
		return
	}
	found, _, _ := bytes.Cut(s.Text[s.At:], []byte{'\n'})
	s.FailAt(s.At, "expected "+wanted+", found "+Excerpt(found))
}

// Accept moves past c if it comes next, and reports whether it did.
func (s *JSONScanner) Accept(c byte) bool {
	if s.Peek() != c {
		return false
	}
	s.At++
	return true
}

// list calls item for each comma-separated item between the brackets.
func (s *JSONScanner) list(opening, closing byte, item func()) {
	if !s.Accept(opening) {
		s.unexpected(fmt.Sprintf("%q", opening))
		return
	}
	s.Depth++
	if s.Depth > MaxNesting {
		s.FailAt(s.At, fmt.Sprintf("nested deeper than the limit of %d", MaxNesting))
	}
	for first := true; s.Err == nil && !s.Accept(closing); first = false {
		if !first && !s.Accept(',') {
			s.unexpected(fmt.Sprintf("',' or %q", closing))
		}
		s.Peek()
		item()
	}
	s.Depth--
}

// Array calls item at each element, which item must read.
func (s *JSONScanner) Array(item func()) { s.list('[', ']', item) }

// Object calls member with the scanner at each value, which it must consume.
func (s *JSONScanner) Object(member func(key []byte)) {
	s.list('{', '}', func() {
		key := s.quoted()
		if !s.Accept(':') {
			s.unexpected("':'")
		}
		s.Peek()
		if s.Err == nil {
			member(key)
		}
	})
}

func (s *JSONScanner) quoted() []byte {
	if !s.Accept('"') {
		s.unexpected("text in double quotes")
		return nil
	}
	start, escaped := s.At, false
	for ; s.At < len(s.Text) && s.Text[s.At] != '"' && s.Text[s.At] != '\n'; s.At++ {
		if s.Text[s.At] == '\\' && s.At+1 < len(s.Text) {
			escaped = true
			s.At++
		}
	}
	if s.At == len(s.Text) || s.Text[s.At] != '"' {
		s.FailAt(start, "the quoted text is cut short")
		return nil
	}
	s.At++
	if !escaped {
		return s.Text[start : s.At-1]
	}
	var text string
	if json.Unmarshal(s.Text[start-1:s.At], &text) != nil {
		s.FailAt(start, "bad escape in "+Excerpt(s.Text[start:s.At-1]))
	}
	return []byte(text)
}

// word reads a number or a keyword.
func (s *JSONScanner) word() []byte {
	start := s.At
	for ; s.At < len(s.Text); s.At++ {
		if c := s.Text[s.At]; IsSpace(c) || c == ',' || c == ']' || c == '}' {
			break
		}
	}
	if s.At == start {
		s.unexpected("a value")
	}
	return s.Text[start:s.At]
}

// Skip moves past a value.
func (s *JSONScanner) Skip() {
	switch s.Peek() {
	case '{':
		s.Object(func([]byte) { s.Skip() })
	case '[':
		s.Array(s.Skip)
	case '"':
		s.quoted()
	default:
		s.word()
	}
}

// Value reads any value. An array or object becomes text.
func (s *JSONScanner) Value() graph.Value {
	first := s.Peek()
	start := s.At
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
			s.At = start
			s.unexpected("a value")
		}
		return number
	}
}

// appendNested spells a value so that equal ones have equal text: without blanks, with
// numbers and strings in one spelling, and with members in the order of their keys.
func (s *JSONScanner) appendNested(text []byte) []byte {
	var items [][]byte
	brackets := "[]"
	switch s.Peek() {
	case '[':
		s.Array(func() { items = append(items, s.appendNested(nil)) })
	case '{':
		brackets = "{}"
		s.Object(func(key []byte) {
			items = append(items, s.appendNested(append(AppendQuoted(nil, string(key)), ':')))
		})
		slices.SortFunc(items, bytes.Compare)
	default:
		return append(text, DescribeID(s.Value())...)
	}
	return slices.Concat(text, []byte(brackets[:1]), bytes.Join(items, []byte{','}), []byte(brackets[1:]))
}

// Attributes reads the members of an object, or null.
func (s *JSONScanner) Attributes() (list []Attribute) {
	if s.Peek() == 'n' {
		s.Value()
		return nil
	}
	s.Object(func(key []byte) {
		list = append(list, Attribute{string(key), s.Value()})
		if len(list) > MaxAttributes {
			s.FailAt(s.At, TooManyAttributes)
		}
	})
	return list
}

// Members holds where the value of each member of an object starts.
type Members map[string]int

// Members skips an object, and notes its members so that they can be read in any order.
func (s *JSONScanner) Members() Members {
	found := Members{}
	s.Object(func(key []byte) {
		if found[string(key)] > 0 {
			s.FailAt(s.At, "a second "+Excerpt(key)+" in one object")
		}
		found[string(key)] = s.At
		s.Skip()
	})
	return found
}

// Seek moves to a member, if there is one.
func (s *JSONScanner) Seek(m Members, key string) bool {
	if m[key] == 0 || s.Err != nil {
		return false
	}
	s.At = m[key]
	return true
}

// Member returns the value of a member, or a missing one.
func (s *JSONScanner) Member(m Members, key string) graph.Value {
	if !s.Seek(m, key) {
		return graph.Value{}
	}
	return s.Value()
}

// Flag returns a member that must be true or false, or absent if there is none.
func (s *JSONScanner) Flag(m Members, key string, absent bool) bool {
	value := s.Member(m, key)
	if m[key] == 0 {
		return absent
	}
	if value.Kind() != graph.KindBool {
		s.FailAt(s.At, strconv.Quote(key)+" must be true or false")
	}
	return value == graph.Bool(true)
}

// FirstItem returns the members of the first item of an array, if that is an object.
func (s *JSONScanner) FirstItem(m Members, key string) Members {
	if !s.Seek(m, key) || !s.Accept('[') || s.Peek() != '{' {
		return nil
	}
	return s.Members()
}

// EachObject visits the objects of an array by their members.
func (s *JSONScanner) EachObject(visit func(m Members)) {
	s.Array(func() {
		s.Line = s.LineAt(s.At)
		m := s.Members()
		end := s.At
		visit(m)
		s.At = end
	})
}

// AppendQuoted appends text as a JSON string.
func AppendQuoted(dst []byte, text string) []byte { return graph.Text(text).AppendJSON(dst) }

// DescribeID spells a value as JSON.
func DescribeID(id graph.Value) string {
	text, _ := id.MarshalJSON() // never fails
	return string(text)
}
