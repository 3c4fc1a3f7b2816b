package format

import (
	"bytes"
	"strings"
)

// splitter cuts a row into fields. A field in quotes or in brackets may hold separators.
type splitter struct {
	// separator is a tab or a comma, or 0 for any run of blanks.
	separator byte
	// names is how many fields come before a "#" starts a comment or a "{" a dictionary.
	names int
	// strict keeps a row without the separator as one field; else it is cut at its blanks.
	strict bool
	// keepEmpty keeps the empty field between two tabs.
	keepEmpty bool

	fields [][]byte
	// dictionary is the Python dictionary that ends the last row, if any.
	dictionary []byte
}

// split returns the fields of a line. The next call overwrites them.
func (s *splitter) split(line []byte) [][]byte {
	s.fields = s.fields[:0]
	s.dictionary = nil
	separator := s.separator
	if separator != 0 && !s.strict && bytes.IndexByte(line, separator) < 0 {
		separator = 0
	}
	grouping := true
	for {
		line = skipBlanks(line, separator)
		if len(line) == 0 || s.endsRow(line) {
			return s.fields
		}
		var field []byte
		size := 0
		if grouping && opensGroup(line[0]) {
			field, size = cutGroup(line, separator)
			grouping = size > 0 // trying again at each field would take quadratic time
		}
		if size == 0 {
			field, size = cutPlain(line, separator)
		}
		if size > 1 || len(field) > 0 || s.keepEmpty || separator == ',' {
			s.fields = append(s.fields, field)
		}
		line = line[size:]
	}
}

func (s *splitter) endsRow(rest []byte) bool {
	if len(s.fields) < s.names {
		return false
	}
	if rest[0] == '{' && isDictionary(rest) {
		s.dictionary = rest
	}
	return rest[0] == '#' || s.dictionary != nil
}

func skipBlanks(line []byte, separator byte) []byte {
	for len(line) > 0 && line[0] != separator && isSpace(line[0]) {
		line = line[1:]
	}
	return line
}

func startsWithAny(text []byte, marks string) bool {
	return len(text) > 0 && strings.IndexByte(marks, text[0]) >= 0
}

// cutPlain returns the text up to a separator, and its size with the separator.
func cutPlain(line []byte, separator byte) (field []byte, size int) {
	if separator == 0 {
		field, _ = nextField(line)
		return field, len(field)
	}
	field, rest, _ := bytes.Cut(line, []byte{separator})
	return bytes.TrimSpace(field), len(line) - len(rest)
}

func opensGroup(c byte) bool { return c == '"' || c == '\'' || c == '(' || c == '[' }

// cutGroup is cutPlain for a field in quotes or brackets. The size is 0 unless the field
// ends where the group does.
func cutGroup(line []byte, separator byte) (field []byte, size int) {
	if line[0] == '"' || line[0] == '\'' {
		field, size = unquote(line)
	} else {
		size = bracketed(line)
		field = line[:size]
	}
	rest := skipBlanks(line[size:], separator)
	switch {
	case size == 0:
		return nil, 0
	case len(rest) == 0, separator == 0 && isSpace(line[size]):
		return field, len(line) - len(rest)
	case separator != 0 && rest[0] == separator:
		return field, len(line) - len(rest) + 1
	}
	return nil, 0
}

// unquote reads quoted text, in which a quote is doubled or follows a backslash. The size
// is 0 if the quote is never closed.
func unquote(line []byte) (text []byte, size int) {
	quote := line[0]
	text = []byte{}
	for at := 1; at < len(line); at++ {
		var next byte
		if at+1 < len(line) {
			next = line[at+1]
		}
		switch {
		case line[at] == '\\' && (next == quote || next == '\\'), line[at] == quote && next == quote:
			at++
		case line[at] == quote:
			return text, at + 1
		}
		text = append(text, line[at])
	}
	return nil, 0
}

// bracketed returns the size of the group that text starts with, or 0 if it never closes.
func bracketed(text []byte) int {
	depth := 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case '"', '\'':
			_, size := unquote(text[at:])
			if size == 0 {
				return 0
			}
			at += size - 1
		}
		if depth == 0 {
			return at + 1
		}
	}
	return 0
}

// quoteField spells text so that a splitter gives it back. It must hold no line end.
func quoteField(text string) string {
	if text != "" && !strings.ContainsAny(text, " \t,") && !strings.ContainsAny(text[:1], `#%{(["'`) && strings.TrimSpace(text) == text {
		return text
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}
