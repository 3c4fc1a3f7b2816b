package networks

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// In RDF only blank nodes may move, so every other term is its vertex's label. A statement
// is an arc with the predicate and the graph name as its label. If the graph name is a
// blank node, the statement is a vertex with an arc to each of the three.

// LooksLikeNTriples judges a file by its start.
func LooksLikeNTriples(head []byte) bool {
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != '#' {
			_, cause := parseStatement(line)
			return cause == ""
		}
	}
	return false
}

// OpenNTriples reads RDF statements, as N-Triples or N-Quads. A file without any is the empty graph.
func OpenNTriples(s *parse.LineScanner) parse.Source {
	return func() (parse.Record, error) {
		if s.Graphs > 0 {
			return s.End()
		}
		return s.Record(readNTriples(s))
	}
}

func readNTriples(s *parse.LineScanner) (*graph.Graph, error) {
	c := parse.NewEdgeCollector(s.Parser, true, 0)
	term := func(text string) int {
		v := c.Vertex([]byte(text))
		if !isBlankNode(text) {
			c.Builder.SetVertexAttribute(graph.LabelAttribute, v, graph.Text(text))
		}
		return v
	}
	arc := func(from, to int, label string) {
		c.Builder.SetEdgeAttribute(graph.LabelAttribute, c.Edge(from, to), graph.Text(label))
	}
	for c.Err == nil && s.ScanData("#") {
		terms, cause := parseStatement(s.Text)
		switch {
		case cause != "":
			c.Complain(cause + "; N-Triples has one whole statement a line, and Turtle is not read")
		case len(terms) == 3:
			arc(term(terms[0]), term(terms[2]), terms[1])
		case !isBlankNode(terms[3]):
			arc(term(terms[0]), term(terms[2]), terms[1]+" "+terms[3])
		default:
			statement := c.Vertex([]byte(strings.Join(terms, " ")))
			c.Builder.SetVertexAttribute(graph.LabelAttribute, statement, graph.Text("statement "+terms[1]))
			arc(statement, term(terms[0]), "subject")
			arc(statement, term(terms[2]), "object")
			arc(statement, term(terms[3]), "graph")
		}
	}
	return c.Build(parse.Habits{Merge: true})
}

func isBlankNode(term string) bool { return term[0] == '_' }

// parseStatement returns three or four terms, each in one spelling, or why it cannot.
func parseStatement(line []byte) (terms []string, cause string) {
	roles := [...]struct{ name, starts string }{{"a subject", "<_"}, {"a predicate", "<"}, {"an object", `<_"`}, {`a graph name or "."`, "<_"}}
	for i, role := range roles {
		if i == 3 && parse.StartsWithAny(line, ".") {
			break
		}
		term, size := "", 0
		if parse.StartsWithAny(line, role.starts) {
			term, size = parseTerm(line)
		}
		if size == 0 {
			return nil, fmt.Sprintf("expected %s, found %s", role.name, parse.Excerpt(line))
		}
		terms = append(terms, term)
		line = parse.SkipBlanks(line[size:], 0)
	}
	rest, closed := bytes.CutPrefix(line, []byte{'.'})
	rest = parse.SkipBlanks(rest, 0)
	if !closed || len(rest) > 0 && rest[0] != '#' {
		return nil, `expected "." to end the line, found ` + parse.Excerpt(line)
	}
	return terms, ""
}

// parseTerm returns the term that text starts with, and its size, which is 0 if it is faulty.
func parseTerm(text []byte) (term string, size int) {
	switch text[0] {
	case '<':
		return parseIRI(text)
	case '"':
		return parseLiteral(text)
	}
	size = len("_:")
	for size < len(text) && (parse.IsWordByte(text[size]) || parse.StartsWithAny(text[size:], "-.:")) {
		size++
	}
	name := bytes.TrimRight(text[:min(size, len(text))], ".")
	if len(name) <= len("_:") || name[1] != ':' {
		return "", 0
	}
	return string(name), len(name)
}

func parseIRI(text []byte) (term string, size int) {
	content, size := unescapeUntil(text, '>')
	if size == 0 || bytes.ContainsAny(text[1:size], "< \t") {
		return "", 0
	}
	return "<" + content + ">", size
}

func parseLiteral(text []byte) (term string, size int) {
	const plainType = "<http://www.w3.org/2001/XMLSchema#string>"
	content, size := unescapeUntil(text, '"')
	term = `"` + escapeLiteral(content) + `"`
	rest := text[size:]
	switch {
	case size == 0:
		return "", 0
	case bytes.HasPrefix(rest, []byte("^^<")):
		datatype, more := parseIRI(rest[2:])
		if more == 0 {
			return "", 0
		}
		return strings.TrimSuffix(term+"^^"+datatype, "^^"+plainType), size + len("^^") + more
	case len(rest) > 1 && rest[0] == '@' && parse.IsWordByte(rest[1]):
		end := 1
		for end < len(rest) && rest[end] != '_' && (parse.IsWordByte(rest[end]) || rest[end] == '-') {
			end++
		}
		return term + strings.ToLower(string(rest[:end])), size + end
	}
	return term, size
}

// unescapeUntil reads from the second byte of text to the closing one.
func unescapeUntil(text []byte, closing byte) (content string, size int) {
	const escapes, characters = `tbnrf"'\`, "\t\b\n\r\f\"'\\"
	var out []byte
	for at := 1; at < len(text); at++ {
		switch {
		case text[at] == closing:
			return string(out), at + 1
		case text[at] != '\\':
			out = append(out, text[at])
		case parse.StartsWithAny(text[at+1:], escapes):
			at++
			out = append(out, characters[strings.IndexByte(escapes, text[at])])
		default:
			character, length := unicodeEscape(text[at:])
			if length == 0 {
				return "", 0
			}
			out = utf8.AppendRune(out, character)
			at += length - 1
		}
	}
	return "", 0
}

func unicodeEscape(text []byte) (character rune, size int) {
	size = len(`\u0000`)
	if bytes.HasPrefix(text, []byte(`\U`)) {
		size = len(`\U00000000`)
	}
	if len(text) < size || text[1]|' ' != 'u' {
		return 0, 0
	}
	code, err := strconv.ParseUint(string(text[2:size]), 16, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		return 0, 0
	}
	return rune(code), size
}

func escapeLiteral(content string) string {
	for _, pair := range [...][2]string{{`\`, `\\`}, {`"`, `\"`}, {"\n", `\n`}, {"\r", `\r`}} {
		content = strings.ReplaceAll(content, pair[0], pair[1])
	}
	return content
}
