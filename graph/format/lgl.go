package format

import (
	"bytes"

	"github.com/isoprop/isoprop/graph"
)

// readLGL reads igraph's adjacency list: a row "# vertex", and then a row "neighbour" or
// "neighbour weight" for each edge.
func readLGL(s *lineScanner) (*graph.Graph, error) {
	c := newEdgeCollector(s.parser, false, streamedMaxNumber)
	from, columns := -1, []string{"", "weight"}
	for c.err == nil && s.scan() {
		rest, isHeading := bytes.CutPrefix(s.text, []byte{'#'})
		fields := bytes.Fields(rest)
		switch {
		case isHeading && len(fields) == 1:
			from = c.vertex(fields[0])
		case isHeading || from < 0 || len(fields) > 2:
			c.complain(`expected "# vertex", or after it a neighbour and perhaps a weight, found ` + excerpt(s.text))
		default:
			c.setColumns(c.edge(from, c.vertex(fields[0])), fields, columns)
		}
	}
	return c.buildNoting(habits{merge: true, freeAttributes: true})
}

// looksLikeLGL wants headings of one word, and a sign that they are no comments: a row of
// one name, a fraction for a weight, or a heading that is also a neighbour.
func looksLikeLGL(head []byte) bool {
	headings, neighbours, sure := map[string]bool{}, map[string]bool{}, false
	for line := range bytes.Lines(head) {
		fields := bytes.Fields(line)
		switch {
		case len(fields) == 0:
		case len(fields) == 2 && string(fields[0]) == "#":
			headings[string(fields[1])] = true
			sure = sure || neighbours[string(fields[1])]
		case len(headings) == 0, len(fields) > 2, fields[0][0] == '#', bytes.ContainsAny(line, ",;>"):
			return false
		case len(fields) == 2 && !isNumeric(string(fields[1])):
			return false
		default:
			neighbours[string(fields[0])] = true
			sure = sure || len(fields) == 1 || isFraction(string(fields[1])) && !isFraction(string(fields[0]))
		}
	}
	return sure
}
