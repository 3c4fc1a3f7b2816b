package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// hasNetworkXStamp looks for the comments that networkx starts its adjacency lists with.
func hasNetworkXStamp(head []byte) bool {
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
	*edgeCollector
	lines *lineScanner
	row   splitter
	// complete says that networkx wrote the file, so that each vertex has its row.
	complete, multiline bool
	listed              map[int]bool
}

func openAdjacencyList(s *lineScanner) graphSource {
	head := s.head()
	a := &adjacencyParser{lines: s, row: splitter{names: 1}, complete: hasNetworkXStamp(bytes.TrimSpace(head)), listed: map[int]bool{}}
	a.edgeCollector = newEdgeCollector(s.parser, saysDirected(head), streamedMaxNumber)
	rows := leadingRows(head)
	hasDictionary := func(row []string) bool { return len(row) > 1 && endsInDictionary(row) }
	hasNeighbours := func(row []string) bool { return len(row) != 2 || row[1] != "0" }
	a.multiline = slices.ContainsFunc(rows, hasDictionary) || a.complete && !slices.ContainsFunc(rows, hasNeighbours)
	if hasInnerTab(head) {
		a.row.separator, a.row.strict = '\t', a.complete
	} else if slices.ContainsFunc(rows, func(row []string) bool {
		return len(row) == 1 && !opensGroup(row[0][0]) && strings.Contains(row[0], ",")
	}) && !a.complete {
		a.row.separator = ','
	}
	return oneGraph(a.read)(s)
}

func (a *adjacencyParser) read(s *lineScanner) (*graph.Graph, error) {
	for a.err == nil && s.scanData("#%") {
		fields := a.row.split(s.text)
		if !a.complete {
			fields = withoutPunctuation(fields)
		}
		if len(fields) == 0 {
			return nil, a.fail("this row names no vertex")
		}
		v := a.vertex(fields[0])
		if a.complete && a.listed[v] {
			a.complain(fmt.Sprintf("a second row for %s; do the names hold blanks?", excerpt(fields[0])))
		}
		a.listed[v] = true
		if a.multiline {
			a.readNeighbourRows(v, fields)
			continue
		}
		for _, name := range fields[1:] {
			a.edge(v, a.vertex(name))
		}
	}
	if a.complete && len(a.listed) < a.vertices {
		a.complain(fmt.Sprintf("only %d of %d vertices have a row; is the file cut short, or do the names hold blanks?", len(a.listed), a.vertices))
	}
	return a.buildNoting(habits{merge: true, freeAttributes: true})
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
	degree, whole := wholeNumber(fields[len(fields)-1])
	if len(fields) != 2 || !whole {
		a.complain("expected a vertex and its degree, found " + excerpt(a.lines.text))
	}
	for ; degree > 0 && a.err == nil; degree-- {
		if !a.lines.scanData("#") {
			a.complain("the file is cut short: expected a neighbour")
			return
		}
		fields = a.row.split(a.lines.text)
		if len(fields) != 1 {
			a.complain("expected a neighbour and its attributes, found " + excerpt(a.lines.text))
			return
		}
		e := a.edge(v, a.vertex(fields[0]))
		if a.row.dictionary != nil {
			a.setDictionary(e, a.row.dictionary)
		}
	}
}
