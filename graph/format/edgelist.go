package format

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

func isEdgeListComment(field []byte) bool { return field[0] == '#' || field[0] == '%' }

// leadingCommentSays looks for a comment before the rows that starts with the word.
func leadingCommentSays(text []byte, word string) bool {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			continue
		}
		if !isEdgeListComment(line) {
			break
		}
		if first, _ := nextField(line[1:]); strings.EqualFold(string(first), word) {
			return true
		}
	}
	return false
}

// saysDirected looks for SNAP's "# Directed graph".
func saysDirected(text []byte) bool { return leadingCommentSays(text, "directed") }

func declaresEdges(text []byte) bool {
	return saysDirected(text) || leadingCommentSays(text, "undirected")
}

// edgeListParser reads rows of two names and perhaps attributes.
type edgeListParser struct {
	*edgeCollector
	layout
	row splitter
	// names holds the attribute of each column that has a heading, and "" for the ends.
	names []string
	// trusted says that the user or the file itself calls it a list of edges, and named that
	// at least its extension does.
	trusted, named bool
	// widths has a bit for each number of fields that a row had.
	widths uint64
	// numbered says that the rows so far, which were many, had numbers as their ends.
	numbered bool
}

func parseEdgeList(p *parser, text []byte) ([]*graph.Graph, error) {
	l := &edgeListParser{edgeCollector: newEdgeCollector(p, saysDirected(text), len(text)), row: chooseSplitter(text)}
	l.trusted = p.Format != "" || p.SourceColumn != "" || declaresEdges(text)
	l.named = l.trusted || ByExtension(p.file) == EdgeList
	if err := l.judge(text); err != nil {
		return nil, err
	}
	l.builder.Reserve(min(bytes.Count(text, []byte{'\n'})+1, len(text)/len("a b"), p.MaxEdges))
	skip := l.header
	for p.line = 0; len(text) > 0 && l.err == nil; {
		var line []byte
		line, text = p.nextLine(text)
		line = skipBlanks(line, 0)
		switch {
		case len(line) == 0 || isEdgeListComment(line):
		case skip:
			skip = false
		default:
			l.readRow(line)
		}
	}
	p.line = 0
	return only(l.buildNoting(habits{merge: true, freeAttributes: true}))
}

func (l *edgeListParser) readRow(line []byte) {
	fields := l.row.split(line)
	if len(fields) <= max(l.ends[0], l.ends[1]) || len(fields[l.ends[0]]) == 0 || len(fields[l.ends[1]]) == 0 {
		l.complain("expected two vertex names, found " + excerpt(line) + "; if rows list neighbours, give --format adjlist")
		return
	}
	from, to := fields[l.ends[0]], fields[l.ends[1]]
	e := l.edge(l.vertex(from), l.vertex(to))
	if len(fields) > 2 {
		l.setColumns(e, fields, l.names)
	}
	if l.row.dictionary != nil {
		l.setDictionary(e, l.row.dictionary)
		if len(fields) > 2 && !l.header {
			l.complain("more than two names come before the dictionary; a name with blanks needs quotes or tabs")
		}
	}
	l.widths |= 1 << min(len(fields), 63)
	if !l.named && (bits.OnesCount64(l.widths) > 2 || l.numbered && len(l.byText) > 0 && (!isNumber(from) || !isNumber(to))) {
		l.complain("this row is unlike those before it; --format edgelist reads it as an edge")
	}
}

// judge settles the layout, and refuses what does not look like a list of edges.
func (l *edgeListParser) judge(text []byte) error {
	rows, dictionaries := l.sampleOf(text)
	l.layout = layout{ends: [2]int{0, 1}}
	l.names = []string{"", ""}
	if len(rows) == 0 {
		return l.checkEmpty()
	}
	if !l.trusted && dictionaries < len(rows) {
		if err := l.checkKind(rows, text); err != nil {
			return err
		}
	}
	if !l.trusted && l.Header == DetectHeader && rows.isSizeRow(text) {
		if len(rows[0]) >= len(rows[1]) && slices.Contains(rows[1:].widths(), len(rows[0])) {
			return l.fail("this row may count the vertices and edges, or be an edge; " + headerFlags)
		}
		l.header = true
		l.note(fmt.Sprintf("line %d read as the numbers of vertices and edges", l.line))
		return nil
	}
	if dictionaries == len(rows) && l.SourceColumn == "" {
		return nil
	}
	var err error
	if l.layout, err = l.layoutOf(rows, text); err != nil {
		return err
	}
	return l.nameColumns(rows)
}

func (l *edgeListParser) checkEmpty() error {
	if l.named {
		return nil
	}
	return l.fail("the file has only comments; --format edgelist reads it as an empty graph")
}

// layoutOf takes a file's own word that its first two columns are the ends.
func (l *edgeListParser) layoutOf(rows sample, text []byte) (layout, error) {
	if !declaresEdges(text) || l.SourceColumn != "" || l.Header != DetectHeader {
		return l.chooseLayout(rows)
	}
	ends, usual := usualEnds(rows[0][:min(len(rows[0]), 2)])
	if usual {
		return layout{true, ends}, nil
	}
	return layout{rows.judgeFirstRow() == surelyHeader, [2]int{0, 1}}, nil
}

func (l *edgeListParser) checkKind(rows sample, text []byte) error {
	if l.Header == WithHeader || l.Header == DetectHeader && (rows.judgeFirstRow() != notHeader || rows.isSizeRow(text)) {
		rows = rows[1:]
	}
	if !l.named && isTGF(text) {
		return l.refuse("a TGF graph")
	}
	if kind := rows.otherKind(l.named); kind != "" {
		return l.refuse(kind)
	}
	l.numbered = len(rows) >= sampleRows-1 && every(slices.Concat(rows.column(0), rows.column(1)), isWhole)
	return nil
}

func (l *edgeListParser) refuse(kind string) error {
	return l.fail("this seems to be " + kind + ", not a list of edges; --format edgelist reads it as one")
}

func (l *edgeListParser) nameColumns(rows sample) error {
	l.names = nil
	if l.header {
		l.note(fmt.Sprintf("line %d read as a header", l.line))
		l.row.keepEmpty = len(rows.headings()) > 2
	}
	if l.header && !every(rows[0], isWhole) {
		l.names = slices.Clone(rows.headings())
	}
	for column := len(l.names); column <= max(l.ends[0], l.ends[1]); column++ {
		l.names = append(l.names, fmt.Sprint("column", column+1))
	}
	l.names[l.ends[0]], l.names[l.ends[1]] = "", ""
	for column, name := range l.names {
		if name != "" && slices.Index(l.names, name) < column {
			return l.fail(fmt.Sprintf("two columns are named %q", name))
		}
	}
	l.numbered = l.numbered && l.ends == [2]int{0, 1}
	return nil
}

// sampleOf splits the first rows, and leaves the parser at the first of them.
func (l *edgeListParser) sampleOf(text []byte) (rows sample, dictionaries int) {
	for line := range bytes.Lines(text) {
		if len(rows) == 0 {
			l.line++
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 || isEdgeListComment(line) {
			continue
		}
		row := []string{}
		for _, field := range l.row.split(line) {
			row = append(row, string(field))
		}
		rows = append(rows, row[:min(len(row), maxAttributes)])
		if l.row.dictionary != nil {
			dictionaries++
		}
		if len(rows) == sampleRows {
			break
		}
	}
	return rows, dictionaries
}
