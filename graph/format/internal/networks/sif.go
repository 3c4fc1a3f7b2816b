package networks

import (
	"bytes"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// OpenSIF streams Cytoscape's simple interaction format.
func OpenSIF(s *parse.LineScanner) parse.Source {
	tabbed := hasInnerTab(s.Head())
	return parse.OneGraph(func(s *parse.LineScanner) (*graph.Graph, error) { return readSIF(s, tabbed) })(s)
}

func hasInnerTab(text []byte) bool {
	for line := range bytes.Lines(text) {
		if bytes.IndexByte(bytes.TrimSpace(line), '\t') >= 0 {
			return true
		}
	}
	return false
}

// readSIF reads Cytoscape's rows of "source type target...".
func readSIF(s *parse.LineScanner, tabbed bool) (*graph.Graph, error) {
	c := parse.NewEdgeCollector(s.Parser, false, parse.StreamedMaxNumber)
	for c.Err == nil && s.Scan() {
		fields := sifFields(s.Text, tabbed)
		switch {
		case !tabbed && bytes.IndexByte(s.Text, '\t') >= 0:
			c.Complain("a tab, where the rows before it are separated by blanks")
		case len(fields) == 2:
			c.Complain(`expected "source type target" or one name, found ` + parse.Excerpt(s.Text))
		}
		from := c.Vertex(fields[0])
		for _, target := range fields[min(2, len(fields)):] {
			e := c.Edge(from, c.Vertex(target))
			c.Builder.SetEdgeAttribute(graph.LabelAttribute, e, c.InferValue(string(fields[1])))
		}
	}
	return c.BuildNoting(parse.Habits{Merge: true})
}

// sifFields splits a row. In a file with tabs, blanks are part of the names.
func sifFields(line []byte, tabbed bool) (fields [][]byte) {
	if !tabbed {
		return bytes.Fields(line)
	}
	for field := range bytes.SplitSeq(line, []byte{'\t'}) {
		field = bytes.TrimSpace(field)
		if len(field) > 0 {
			fields = append(fields, field)
		}
	}
	return fields
}
