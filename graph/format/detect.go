package format

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/isoprop/isoprop/internal/textio"
)

// detect settles the format: by a telling extension, else by content.
func (r *Reader) detect() (Format, error) {
	if format := ByExtension(r.parser.file); format != "" {
		return format, nil
	}
	head, err := r.input.Peek(textio.BufferSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", r.readFailure(err)
	}
	whole := err != nil
	head = bytes.TrimSpace(bytes.ReplaceAll(bytes.ReplaceAll(head, []byte("\r\n"), []byte{'\n'}), []byte{'\r'}, []byte{'\n'}))
	switch {
	case len(head) == 0:
		return "", r.parser.fail("the file is empty")
	case bytes.IndexByte(head, 0) >= 0:
		return "", r.parser.fail("binary data; for a MIVIA file give --format arg or --format arg-labelled")
	case bytes.EqualFold(head[:min(len(head), len("*vertices"))], []byte("*vertices")), strings.EqualFold(filepath.Ext(r.parser.file), ".net"):
		return "", r.parser.fail("cannot read Pajek files; if it is in another format, name it with --format")
	}
	if format := bySignature(head); format != "" {
		return format, nil
	}
	return r.detectTable(head, whole)
}

func bySignature(head []byte) Format {
	_, molecule := countsLine(head)
	switch {
	case molecule:
		return Molfile
	case isMatrixMarket(head):
		return MatrixMarket
	case head[0] == '<' && bytes.Contains(bytes.ToLower(head), []byte("graphml")), bytes.HasPrefix(head, []byte("<?xml")):
		return GraphML
	case looksLikeJSON(head):
		return JSON
	case isCanonicalForm(head):
		return Canon
	case looksLikeDIMACS(head):
		return DIMACS
	}
	if format := lineFormat(head); format != "" {
		return format
	}
	return byOpeningWords(head)
}

// byOpeningWords knows the languages by how they start, after comments.
func byOpeningWords(head []byte) Format {
	starts := func(pattern string) bool { return regexp.MustCompile(`(?is)^` + pattern).Match(head) }
	if isDigit(head[0]) {
		return ""
	}
	switch {
	case starts(`(\s|#[^\n]*\n|//[^\n]*\n|/\*.*?\*/)*(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{\[]*)\s*\{`):
		return DOT
	case starts(`(\s|#[^\n]*\n|[a-z]\w*\s+("[^"]*"|[\d.]+\s))*graph\s*\[`):
		return GML
	case starts(`(\s|![^\n]*\n|"[^"]*"|A\w\+?|-?[a-z]\s|\$\s*=?\s*\d+)*n\s*=\s*\d+`):
		return Dreadnaut
	}
	return ""
}

// detectTable chooses among the formats that are only rows of words.
func (r *Reader) detectTable(head []byte, whole bool) (Format, error) {
	var rows [][][]byte
	delimited := 0
	for line := range bytes.Lines(head) {
		const enough = 200
		if fields := bytes.Fields(line); len(fields) > 0 && !isEdgeListComment(fields[0]) {
			if rows = append(rows, fields); isDelimited(fields) {
				delimited++
			}
		}
		if len(rows) > enough {
			whole = false
			break
		}
	}
	verdict := notMatrix
	if whole {
		verdict = judgeMatrix(head)
	}
	switch {
	case verdict == surelyMatrix:
		return Matrix, nil
	case 2*delimited > len(rows):
		return CSV, nil
	case verdict == perhapsMatrix, !whole && len(rows) > 0 && len(rows[0]) > widestEdgeList:
		return "", r.parser.fail("these rows may be a matrix or a list of edges; choose --format matrix or edgelist")
	case len(rows) > 0 && len(rows[0]) == 1 && isNumber(rows[0][0]):
		return "", r.parser.fail("it starts with one number, as a LAD file does; give --format lad, lad-directed, lad-vertex-labelled, lad-labelled or matrix")
	case looksLikeMETIS(head, rows, whole):
		return "", r.parser.fail("these rows may be a METIS file or a list of edges; choose --format metis or edgelist")
	}
	return EdgeList, nil
}

// widestEdgeList is the most columns that pass for edges with attributes.
const widestEdgeList = 50

func isDelimited(fields [][]byte) bool {
	if bytes.ContainsAny(fields[0], ",;") || len(fields) == 1 && bytes.ContainsRune(fields[0], '>') {
		return true
	}
	// A blank in the first name, or before the delimiter.
	return len(fields) > 1 && (fields[1][0] == ',' || fields[1][0] == ';' || fields[0][0] == '"' && bytes.ContainsAny(fields[1], ",;"))
}

// looksLikeMETIS wants a whole file that is valid as one, or numbers in rows of many lengths.
func looksLikeMETIS(head []byte, rows [][][]byte, whole bool) bool {
	if whole {
		graphs, err := parseMETIS(&parser{Options: Options{}.withDefaults()}, head)
		return err == nil && graphs[0].NumEdges() > 0
	}
	lengths := map[int]bool{}
	for _, row := range rows[:max(len(rows)-1, 0)] {
		if lengths[len(row)] = true; !isNumber(row[len(row)-1]) {
			return false
		}
	}
	return len(lengths) > 2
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
