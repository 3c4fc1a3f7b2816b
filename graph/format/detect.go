package format

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/internal/textio"
)

// detect settles the format: by a telling extension, else by content.
func (r *Reader) detect() (Format, error) {
	if format := ByExtension(r.parser.file); format != "" {
		return format, nil
	}
	// These would otherwise pass for edge lists and be misread.
	foreign := []string{".mtx", ".gml", ".dot", ".gv", ".dre", ".csv", ".graphml", ".xml", ".mol", ".sdf", ".metis", ".net"}
	if extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(r.parser.file), ".gz")); slices.Contains(foreign, extension) {
		return "", r.parser.fail("cannot read " + extension + " files; if it is in another format, name it with --format")
	}
	head, err := r.input.Peek(textio.BufferSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", r.readFailure(err)
	}
	head = bytes.TrimSpace(bytes.ReplaceAll(head, []byte{'\r'}, []byte{'\n'}))
	switch {
	case len(head) == 0:
		return "", r.parser.fail("the file is empty")
	case bytes.IndexByte(head, 0) >= 0:
		return "", r.parser.fail("binary data; for a MIVIA file give --format arg or --format arg-labelled")
	case bytes.HasPrefix(head, []byte("%%MatrixMarket")), head[0] == '<':
		return "", r.parser.fail("cannot read Matrix Market or XML files")
	case looksLikeJSON(head):
		return JSON, nil
	case isCanonicalForm(head):
		return Canon, nil
	case looksLikeDIMACS(head):
		return DIMACS, nil
	}
	if first, _, _ := bytes.Cut(head, []byte{'\n'}); isNumber(bytes.TrimSpace(first)) {
		return "", r.parser.fail("it starts with one number, as a LAD file does; give --format lad, lad-directed, lad-vertex-labelled or lad-labelled")
	}
	if format := lineFormat(head); format != "" {
		return format, nil
	}
	return EdgeList, nil
}

// looksLikeJSON tells an object from a graph6 line of 60 vertices, which also
// starts with a brace.
func looksLikeJSON(head []byte) bool {
	if head[0] == '[' {
		head = bytes.TrimSpace(head[1:])
	}
	rest, isObject := bytes.CutPrefix(head, []byte{'{'})
	return isObject && bytes.HasPrefix(bytes.TrimSpace(rest), []byte{'"'})
}

// looksLikeDIMACS wants a problem line after the comments. An edge list can
// have vertices named c and p, so it also accepts nothing less, except for
// numbered "e" lines, which mean a DIMACS file that lost its problem line.
func looksLikeDIMACS(head []byte) bool {
	for line := range bytes.Lines(bytes.ToLower(head)) {
		fields := bytes.Fields(line)
		if len(fields) == 0 || isDIMACSComment(fields[0]) {
			continue
		}
		if len(fields) < 3 {
			return false
		}
		_, second := wholeNumber(fields[1])
		_, third := wholeNumber(fields[2])
		return string(fields[0]) == "p" && isProblemKind(fields[1]) || string(fields[0]) == "e" && second && third
	}
	return len(head) > textio.BufferSize/2 && head[0] == 'c'
}

func lineFormat(head []byte) Format {
	line, _, _ := bytes.Cut(head, []byte{'\n'})
	line = cutHeader(bytes.TrimSpace(line))
	if len(line) == 0 {
		return Graph6
	}
	format := Graph6
	switch line[0] {
	case ':', ';':
		format, line = Sparse6, line[1:]
	case '&', '+':
		format, line = Digraph6, line[1:]
	}
	if firstNonSixBit(line) >= 0 {
		return ""
	}
	return format
}

func isNumber(field []byte) bool {
	_, whole := wholeNumber(field)
	return whole
}
