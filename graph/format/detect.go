package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// detect settles the format: by a telling extension, else by content.
func (r *Reader) detect() (Format, error) {
	named := ByExtension(r.parser.file)
	if named != "" && named != EdgeList && named != CSV {
		return named, nil
	}
	head, err := r.input.Peek(textio.BufferSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", r.parser.readFailure(err)
	}
	head = bytes.TrimSpace(head)
	if _, _, found := konectHeader(head); found {
		return KONECT, nil
	}
	switch {
	case len(head) == 0:
		return "", r.parser.fail("the file is empty")
	case named != "":
		return named, nil
	case bytes.IndexByte(head, 0) >= 0:
		return "", r.parser.fail("binary data; for a MIVIA file give --format arg or --format arg-labelled")
	case r.parser.tuCompanion("graph_indicator") != "":
		return TU, nil
	}
	if format := bySignature(head); format != "" {
		return format, nil
	}
	if kind := foreignKind(r.parser.file, head); kind != "" {
		return "", r.parser.fail(fmt.Sprintf("this seems to be %s, which isoprop does not read; --format names a format to read it as", kind))
	}
	if format := cmp.Or(lineFormat(head), byOpening(head)); format != "" {
		return format, nil
	}
	text, err := r.readWhole()
	if err != nil {
		return "", err
	}
	r.whole = text
	return r.parser.detectTable(text)
}

// bySignature knows the formats whose start no other file has.
func bySignature(head []byte) Format {
	_, molecule := countsLine(head)
	switch {
	case molecule:
		return Molfile
	case isMatrixMarket(head):
		return MatrixMarket
	case looksLikeNTriples(head):
		return NTriples
	case xmlRoot(head) == "graphml":
		return GraphML
	case xmlRoot(head) == "gexf":
		return GEXF
	case looksLikeJSON(head):
		return JSON
	case isCanonicalForm(head):
		return Canon
	case looksLikeDIMACS(head):
		return DIMACS
	}
	return ""
}

// byOpening knows formats by their first rows.
func byOpening(head []byte) Format {
	switch {
	case looksLikeTVE(head):
		return TVE
	case looksLikePajek(head):
		return Pajek
	case hasNetworkXStamp(head):
		return AdjacencyList
	case looksLikeLGL(head):
		return LGL
	}
	return byOpeningWords(head)
}

// sampleRows is how many rows are looked at to judge a file.
const sampleRows = 1000

// leadingRows splits the first lines that are no comments at their blanks.
func leadingRows(head []byte) (rows [][]string) {
	if len(head) > textio.BufferSize/2 && head[len(head)-1] != '\n' {
		head = head[:cmp.Or(bytes.LastIndexByte(head, '\n')+1, len(head))] // the last line may be cut
	}
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && !isEdgeListComment(line) {
			rows = append(rows, strings.Fields(string(line)))
		}
		if len(rows) == sampleRows {
			break
		}
	}
	return rows
}

// byOpeningWords knows the languages by how they start, after comments.
func byOpeningWords(head []byte) Format {
	starts := func(pattern string) bool { return regexp.MustCompile(`(?is)^` + pattern).Match(head) }
	if isDigit(head[0]) {
		return ""
	}
	switch {
	case starts(`(\s|#[^\n]*\n|//[^\n]*\n|/\*.*?\*/)*(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{\[,]*)\s*\{\s*($|[^'])`):
		return DOT
	case starts(`(\s|#[^\n]*\n|[a-z]\w*\s+("[^"]*"|[\d.]+\s))*graph\s*\[`):
		return GML
	case starts(`(\s|![^\n]*\n|"[^"]*"|A\w\+?|-?[a-z]\s|\$\s*=?\s*\d+)*n\s*=\s*\d+`):
		return Dreadnaut
	}
	return ""
}

// detectTable chooses among the formats that are only rows of words. The reader of edge
// lists still wants evidence for one.
func (p *parser) detectTable(text []byte) (Format, error) {
	rows, delimited := leadingRows(text), 0
	for _, row := range rows {
		if isDelimited(row) {
			delimited++
		}
	}
	verdict := judgeMatrix(text)
	switch {
	case len(rows) == 0:
		return EdgeList, nil
	case verdict == surelyMatrix:
		return Matrix, nil
	case 2*delimited > len(rows) && !declaresEdges(text) && !endsInDictionary(rows[0]):
		return CSV, nil
	case verdict == perhapsMatrix:
		return "", p.fail("these rows may be a matrix or a list of edges; choose --format matrix or edgelist")
	case len(rows[0]) == 1 && isWhole(rows[0][0]):
		return "", p.fail("it starts with one number, as a LAD file does; give --format lad, lad-directed, lad-vertex-labelled, lad-labelled, matrix or adjlist")
	case !isMETIS(text, rows[0]):
		return EdgeList, nil
	case strings.HasSuffix(strings.TrimSuffix(p.file, ".gz"), ".graph"):
		return METIS, nil
	}
	return "", p.fail("these rows may be a METIS file or a list of edges; choose --format metis or edgelist")
}

func isDelimited(fields []string) bool {
	if startsWithAny([]byte(fields[0]), "([") || len(fields) > 1 && hasInnerComma(fields[0]) && hasInnerComma(fields[1]) && !strings.Contains(fields[0], `"`) && isNumeric(fields[0][:1]) {
		return false // names such as (0, 1) or 0,1
	}
	if strings.ContainsAny(fields[0], ",;") || len(fields) == 1 && strings.Contains(fields[0], ">") {
		return true
	}
	// A blank in the first name, or before the delimiter.
	return len(fields) > 1 && (fields[1][0] == ',' || fields[1][0] == ';' || fields[0][0] == '"' && strings.Contains(fields[1], `",`))
}

// isMETIS wants the whole text to be valid as one, with each edge at both its ends.
func isMETIS(text []byte, first []string) bool {
	vertices, whole := wholeNumber([]byte(first[0]))
	if !whole || len(first) < 2 || !isWhole(first[1]) || countRows(text, vertices+2) > vertices+1 {
		return false
	}
	graphs, err := parseMETIS(&parser{Options: Options{}.withDefaults()}, text)
	return err == nil && graphs[0].NumEdges() > 0
}

// countRows counts the lines that are no comments, up to a limit.
func countRows(text []byte, limit int) (rows int) {
	for line := range bytes.Lines(text) {
		line = skipBlanks(line, 0)
		if len(line) > 0 && !isEdgeListComment(line) {
			rows++
		}
		if rows == limit {
			break
		}
	}
	return rows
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
