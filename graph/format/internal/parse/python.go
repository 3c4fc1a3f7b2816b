package parse

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf8"
)

// isDictionary reports whether text starts as a Python dictionary with names as keys does.
func isDictionary(text []byte) bool {
	return StartsWithAny(text, "{") && StartsWithAny(SkipBlanks(text[1:], 0), `}'"`)
}

// dictionary reads the Python dictionary that networkx ends an edge with.
func (p *Parser) dictionary(text []byte) ([]Attribute, error) {
	if bytes.HasPrefix(text, []byte("{}")) {
		return nil, nil
	}
	size := bracketed(text)
	rest := bytes.TrimSpace(text[size:])
	s := JSONScanner{Parser: &Parser{}, Text: pythonToJSON(text[:size])}
	list := s.Attributes()
	if s.Err != nil || len(rest) > 0 && rest[0] != '#' {
		return nil, p.Fail("expected a Python dictionary of plain values, found " + Excerpt(text))
	}
	return list, nil
}

// pythonToJSON respells a literal, so that equal values in the two notations are equal.
func pythonToJSON(text []byte) (out []byte) {
	for len(text) > 0 {
		size := 1
		switch c := text[0]; {
		case c == '\'' || c == '"':
			var content string
			content, size = pythonString(text)
			out = AppendQuoted(out, content)
		case c == '(':
			out = append(out, '[')
		case c == ')':
			out = append(bytes.TrimSuffix(out, []byte{','}), ']')
		case IsWordByte(c) || c == '-':
			size = bytes.IndexAny(text, ",:)]}( ")
			if size < 0 {
				return nil
			}
			if bytes.HasPrefix(text, []byte("np.")) && text[size] == '(' {
				text = unwrapNumPy(text, size)
				continue
			}
			out = append(out, pythonWord(string(text[:size]), text[size] == ':')...)
		default:
			out = append(out, c)
		}
		text = text[size:]
	}
	return out
}

// unwrapNumPy turns a leading "np.float64(1.5)" into "1.5".
func unwrapNumPy(text []byte, opening int) []byte {
	size := bracketed(text[opening:])
	if size == 0 {
		return nil
	}
	return append(bytes.Clone(text[opening+1:opening+size-1]), text[opening+size:]...)
}

func pythonWord(word string, isKey bool) string {
	switch {
	case isKey, word == "nan", word == "inf", word == "-inf":
		return strconv.Quote(word)
	case word == "True", word == "False":
		return strings.ToLower(word)
	case word == "None":
		return "null"
	}
	return word
}

// pythonString reads a quoted string. Python's escapes are Go's, but \xNN is a character.
func pythonString(text []byte) (content string, size int) {
	const longestEscape = len(`\U0010ffff`)
	var out []byte
	for size = 1; size < len(text) && text[size] != text[0]; {
		piece := string(text[size:min(size+longestEscape, len(text))])
		character, _, tail, err := strconv.UnquoteChar(piece, text[0])
		if err != nil {
			character, tail = rune(piece[0]), piece[1:]
		}
		out = utf8.AppendRune(out, character)
		size += len(piece) - len(tail)
	}
	return string(out), min(size+1, len(text))
}

// EndsInDictionary is for a row that was split at its blanks.
func EndsInDictionary(row []string) bool {
	line := strings.Join(row, " ")
	at := strings.IndexByte(line, '{')
	return at > 0 && isDictionary([]byte(line[at:])) && strings.HasSuffix(line, "}")
}
