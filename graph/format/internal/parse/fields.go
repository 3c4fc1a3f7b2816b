package parse

import (
	"bytes"
	"strings"
)

// Splitter cuts a row into fields. A field in quotes or in brackets may hold separators.
type Splitter struct {
	// Separator is a tab or a comma, or 0 for any run of blanks.
	Separator byte
	// Names is how many fields come before a "#" starts a comment or a "{" a dictionary.
	Names int
	// Strict keeps a row without the separator as one field; else it is cut at its blanks.
	Strict bool
	// KeepEmpty keeps the empty field between two tabs.
	KeepEmpty bool

	fields [][]byte
	// Dictionary is the Python dictionary that ends the last row, if any.
	Dictionary []byte
}

// Split returns the fields of a line. The next call overwrites them.
func (s *Splitter) Split(line []byte) [][]byte {
	s.fields = s.fields[:0]
	s.Dictionary = nil
	separator := s.Separator
	if separator != 0 && !s.Strict && bytes.IndexByte(line, separator) < 0 {
		separator = 0
	}
	grouping := true
	for {
		line = SkipBlanks(line, separator)
		if len(line) == 0 || s.endsRow(line) {
			return s.fields
		}
		var field []byte
		size := 0
		if grouping && OpensGroup(line[0]) {
			field, size = cutGroup(line, separator)
			grouping = size > 0 // trying again at each field would take quadratic time
		}
		if size == 0 {
			field, size = cutPlain(line, separator)
		}
		if size > 1 || len(field) > 0 || s.KeepEmpty || separator == ',' {
			s.fields = append(s.fields, field)
		}
		line = line[size:]
	}
}

func (s *Splitter) endsRow(rest []byte) bool {
	if len(s.fields) < s.Names {
		return false
	}
	if rest[0] == '{' && isDictionary(rest) {
		s.Dictionary = rest
	}
	return rest[0] == '#' || s.Dictionary != nil
}

// SkipBlanks cuts leading blanks, other than the separator, off a line.
func SkipBlanks(line []byte, separator byte) []byte {
	for len(line) > 0 && line[0] != separator && IsSpace(line[0]) {
		line = line[1:]
	}
	return line
}

// StartsWithAny reports whether the first byte is one of the marks.
func StartsWithAny(text []byte, marks string) bool {
	return len(text) > 0 && strings.IndexByte(marks, text[0]) >= 0
}

// cutPlain returns the text up to a separator, and its size with the separator.
func cutPlain(line []byte, separator byte) (field []byte, size int) {
	if separator == 0 {
		field, _ = NextField(line)
		return field, len(field)
	}
	field, rest, _ := bytes.Cut(line, []byte{separator})
	return bytes.TrimSpace(field), len(line) - len(rest)
}

// OpensGroup reports whether c is a quote or an opening bracket.
func OpensGroup(c byte) bool { return c == '"' || c == '\'' || c == '(' || c == '[' }

// cutGroup is cutPlain for a field in quotes or brackets. The size is 0 unless the field
// ends where the group does.
func cutGroup(line []byte, separator byte) (field []byte, size int) {
	if line[0] == '"' || line[0] == '\'' {
		field, size = unquote(line)
	} else {
		size = bracketed(line)
		field = line[:size]
	}
	rest := SkipBlanks(line[size:], separator)
	switch {
	case size == 0:
		return nil, 0
	case len(rest) == 0, separator == 0 && IsSpace(line[size]):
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

// QuoteField spells text so that a splitter gives it back. It must hold no line end.
func QuoteField(text string) string {
	if text != "" && !strings.ContainsAny(text, " \t,") && !strings.ContainsAny(text[:1], `#%{(["'`) && strings.TrimSpace(text) == text {
		return text
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}
