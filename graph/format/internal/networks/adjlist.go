// Package networks streams the formats of network analysis: adjacency lists, KONECT, LGL, N-Triples, Pajek and
// SIF.
package networks

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// HasNetworkXStamp looks for the comments that networkx starts its adjacency lists with.
func HasNetworkXStamp(head []byte) bool {
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != '#' {
			break
		}
		if bytes.HasPrefix(line, []byte("# GMT ")) {
			return true
		}
	}
	return false
}

// adjacencyParser reads rows of a vertex and its neighbours, or networkx's multi-line
// form: a row "vertex degree", and then a row "neighbour {attributes}" for each edge.
type adjacencyParser struct {
	*parse.EdgeCollector
	lines *parse.LineScanner
	row   parse.Splitter
	// complete says that networkx wrote the file, so that each vertex has its row.
	complete, multiline bool
	listed              map[int]bool
}

// OpenAdjacencyList streams rows of a vertex and its neighbours.
func OpenAdjacencyList(s *parse.LineScanner) parse.Source {
	head := s.Head()
	a := &adjacencyParser{lines: s, row: parse.Splitter{Names: 1}, complete: HasNetworkXStamp(bytes.TrimSpace(head)), listed: map[int]bool{}}
	a.EdgeCollector = parse.NewEdgeCollector(s.Parser, parse.SaysDirected(head), parse.StreamedMaxNumber)
	rows := parse.LeadingRows(head)
	hasDictionary := func(row []string) bool { return len(row) > 1 && parse.EndsInDictionary(row) }
	hasNeighbours := func(row []string) bool { return len(row) != 2 || row[1] != "0" }
	a.multiline = slices.ContainsFunc(rows, hasDictionary) || a.complete && !slices.ContainsFunc(rows, hasNeighbours)
	if hasInnerTab(head) {
		a.row.Separator, a.row.Strict = '\t', a.complete
	} else if slices.ContainsFunc(rows, func(row []string) bool {
		return len(row) == 1 && !parse.OpensGroup(row[0][0]) && strings.Contains(row[0], ",")
	}) && !a.complete {
		a.row.Separator = ','
	}
	return parse.OneGraph(a.read)(s)
}

func (a *adjacencyParser) read(s *parse.LineScanner) (*graph.Graph, error) {
	for a.Err == nil && s.ScanData("#%") {
		fields := a.row.Split(s.Text)
		if !a.complete {
			fields = withoutPunctuation(fields)
		}
		if len(fields) == 0 {
			return nil, a.Fail("this row names no vertex")
		}
		v := a.Vertex(fields[0])
		if a.complete && a.listed[v] {
			a.Complain(fmt.Sprintf("a second row for %s; do the names hold blanks?", parse.Excerpt(fields[0])))
		}
		a.listed[v] = true
		if a.multiline {
			a.readNeighbourRows(v, fields)
			continue
		}
		for _, name := range fields[1:] {
			a.Edge(v, a.Vertex(name))
		}
	}
	if a.complete && len(a.listed) < a.Vertices {
		a.Complain(fmt.Sprintf("only %d of %d vertices have a row; is the file cut short, or do the names hold blanks?", len(a.listed), a.Vertices))
	}
	return a.BuildNoting(parse.Habits{Merge: true, FreeAttributes: true})
}

// withoutPunctuation turns "a: b, c", "a : b c" and "a -> b c" into "a b c".
func withoutPunctuation(fields [][]byte) (names [][]byte) {
	for i, field := range fields {
		if i == 0 {
			name, rest, found := bytes.Cut(append(bytes.Clone(field), ' '), []byte(": "))
			if found && len(name) > 0 {
				names = append(names, name)
				field = bytes.TrimSpace(rest)
			}
		}
		field = bytes.TrimSuffix(field, []byte{','})
		if len(field) > 0 && (i != 1 || string(field) != ":" && string(field) != "->") {
			names = append(names, field)
		}
	}
	return names
}

func (a *adjacencyParser) readNeighbourRows(v int, fields [][]byte) {
	degree, whole := parse.WholeNumber(fields[len(fields)-1])
	if len(fields) != 2 || !whole {
		a.Complain("expected a vertex and its degree, found " + parse.Excerpt(a.lines.Text))
	}
	for ; degree > 0 && a.Err == nil; degree-- {
		if !a.lines.ScanData("#") {
			a.Complain("the file is cut short: expected a neighbour")
			return
		}
		fields = a.row.Split(a.lines.Text)
		if len(fields) != 1 {
			a.Complain("expected a neighbour and its attributes, found " + parse.Excerpt(a.lines.Text))
			return
		}
		e := a.Edge(v, a.Vertex(fields[0]))
		if a.row.Dictionary != nil {
			a.SetDictionary(e, a.row.Dictionary)
		}
	}
}
