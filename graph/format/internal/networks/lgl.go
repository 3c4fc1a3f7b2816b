package networks

import (
	"bytes"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// ReadLGL reads igraph's adjacency list: a row "# vertex", and then a row "neighbour" or
// "neighbour weight" for each edge.
func ReadLGL(s *parse.LineScanner) (*graph.Graph, error) {
	c := parse.NewEdgeCollector(s.Parser, false, parse.StreamedMaxNumber)
	from, columns := -1, []string{"", "weight"}
	for c.Err == nil && s.Scan() {
		rest, isHeading := bytes.CutPrefix(s.Text, []byte{'#'})
		fields := bytes.Fields(rest)
		switch {
		case isHeading && len(fields) == 1:
			from = c.Vertex(fields[0])
		case isHeading || from < 0 || len(fields) > 2:
			c.Complain(`expected "# vertex", or after it a neighbour and perhaps a weight, found ` + parse.Excerpt(s.Text))
		default:
			c.SetColumns(c.Edge(from, c.Vertex(fields[0])), fields, columns)
		}
	}
	return c.BuildNoting(parse.Habits{Merge: true, FreeAttributes: true})
}

// LooksLikeLGL wants headings of one word, and a sign that they are no comments: a row of
// one name, a fraction for a weight, or a heading that is also a neighbour.
func LooksLikeLGL(head []byte) bool {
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
		case len(fields) == 2 && !parse.IsNumeric(string(fields[1])):
			return false
		default:
			neighbours[string(fields[0])] = true
			sure = sure || len(fields) == 1 || parse.IsFraction(string(fields[1])) && !parse.IsFraction(string(fields[0]))
		}
	}
	return sure
}
