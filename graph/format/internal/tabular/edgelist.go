package tabular

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// DeclaresEdges reports whether a leading comment says "directed" or "undirected".
func DeclaresEdges(text []byte) bool {
	return parse.SaysDirected(text) || parse.LeadingCommentSays(text, "undirected")
}

// edgeListParser reads rows of two names and perhaps attributes.
type edgeListParser struct {
	*parse.EdgeCollector
	layout
	row parse.Splitter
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

// ParseEdgeList reads an edge a line.
func ParseEdgeList(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	l := &edgeListParser{EdgeCollector: parse.NewEdgeCollector(p, parse.SaysDirected(text), len(text)), row: chooseSplitter(text)}
	l.trusted = p.FormatGiven || p.SourceColumn != "" || DeclaresEdges(text)
	l.named = l.trusted || p.FormatNamed
	if err := l.judge(text); err != nil {
		return nil, err
	}
	l.Builder.Reserve(min(bytes.Count(text, []byte{'\n'})+1, len(text)/len("a b"), p.MaxEdges))
	skip := l.header
	for p.Line = 0; len(text) > 0 && l.Err == nil; {
		var line []byte
		line, text = p.NextLine(text)
		line = parse.SkipBlanks(line, 0)
		switch {
		case len(line) == 0 || parse.IsEdgeListComment(line):
		case skip:
			skip = false
		default:
			l.readRow(line)
		}
	}
	p.Line = 0
	return parse.Only(l.BuildNoting(parse.Habits{Merge: true, FreeAttributes: true}))
}

func (l *edgeListParser) readRow(line []byte) {
	fields := l.row.Split(line)
	if len(fields) <= max(l.ends[0], l.ends[1]) || len(fields[l.ends[0]]) == 0 || len(fields[l.ends[1]]) == 0 {
		l.Complain("expected two vertex names, found " + parse.Excerpt(line) + "; if rows list neighbours, give --format adjlist")
		return
	}
	from, to := fields[l.ends[0]], fields[l.ends[1]]
	e := l.Edge(l.Vertex(from), l.Vertex(to))
	if len(fields) > 2 {
		l.SetColumns(e, fields, l.names)
	}
	if l.row.Dictionary != nil {
		l.SetDictionary(e, l.row.Dictionary)
		if len(fields) > 2 && !l.header {
			l.Complain("more than two names come before the dictionary; a name with blanks needs quotes or tabs")
		}
	}
	l.widths |= 1 << min(len(fields), 63)
	if !l.named && (bits.OnesCount64(l.widths) > 2 || l.numbered && len(l.ByText) > 0 && (!parse.IsNumber(from) || !parse.IsNumber(to))) {
		l.Complain("this row is unlike those before it; --format edgelist reads it as an edge")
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
	if !l.trusted && l.DetectsHeader() && rows.isSizeRow(text) {
		if len(rows[0]) >= len(rows[1]) && slices.Contains(rows[1:].widths(), len(rows[0])) {
			return l.Fail("this row may count the vertices and edges, or be an edge; " + headerFlags)
		}
		l.header = true
		l.Note(fmt.Sprintf("line %d read as the numbers of vertices and edges", l.Line))
		return nil
	}
	if dictionaries == len(rows) && l.SourceColumn == "" {
		return nil
	}
	var err error
	l.layout, err = l.layoutOf(rows, text)
	if err != nil {
		return err
	}
	return l.nameColumns(rows)
}

func (l *edgeListParser) checkEmpty() error {
	if l.named {
		return nil
	}
	return l.Fail("the file has only comments; --format edgelist reads it as an empty graph")
}

// layoutOf takes a file's own word that its first two columns are the ends.
func (l *edgeListParser) layoutOf(rows sample, text []byte) (layout, error) {
	if !DeclaresEdges(text) || l.SourceColumn != "" || !l.DetectsHeader() {
		return chooseLayout(l.Parser, rows)
	}
	ends, usual := usualEnds(rows[0][:min(len(rows[0]), 2)])
	if usual {
		return layout{true, ends}, nil
	}
	return layout{rows.judgeFirstRow() == surelyHeader, [2]int{0, 1}}, nil
}

func (l *edgeListParser) checkKind(rows sample, text []byte) error {
	if l.WithHeader || l.DetectsHeader() && (rows.judgeFirstRow() != notHeader || rows.isSizeRow(text)) {
		rows = rows[1:]
	}
	if !l.named && isTGF(text) {
		return l.refuse("a TGF graph")
	}
	if kind := rows.otherKind(l.named); kind != "" {
		return l.refuse(kind)
	}
	l.numbered = len(rows) >= parse.SampleRows-1 && every(slices.Concat(rows.column(0), rows.column(1)), parse.IsWhole)
	return nil
}

func (l *edgeListParser) refuse(kind string) error {
	return l.Fail("this seems to be " + kind + ", not a list of edges; --format edgelist reads it as one")
}

func (l *edgeListParser) nameColumns(rows sample) error {
	l.names = nil
	if l.header {
		l.Note(fmt.Sprintf("line %d read as a header", l.Line))
		l.row.KeepEmpty = len(rows.headings()) > 2
	}
	if l.header && !every(rows[0], parse.IsWhole) {
		l.names = slices.Clone(rows.headings())
	}
	for column := len(l.names); column <= max(l.ends[0], l.ends[1]); column++ {
		l.names = append(l.names, fmt.Sprint("column", column+1))
	}
	l.names[l.ends[0]], l.names[l.ends[1]] = "", ""
	for column, name := range l.names {
		if name != "" && slices.Index(l.names, name) < column {
			return l.Fail(fmt.Sprintf("two columns are named %q", name))
		}
	}
	l.numbered = l.numbered && l.ends == [2]int{0, 1}
	return nil
}

// sampleOf splits the first rows, and leaves the parser at the first of them.
func (l *edgeListParser) sampleOf(text []byte) (rows sample, dictionaries int) {
	for line := range bytes.Lines(text) {
		if len(rows) == 0 {
			l.Line++
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 || parse.IsEdgeListComment(line) {
			continue
		}
		row := []string{}
		for _, field := range l.row.Split(line) {
			row = append(row, string(field))
		}
		rows = append(rows, row[:min(len(row), parse.MaxAttributes)])
		if l.row.Dictionary != nil {
			dictionaries++
		}
		if len(rows) == parse.SampleRows {
			break
		}
	}
	return rows, dictionaries
}
