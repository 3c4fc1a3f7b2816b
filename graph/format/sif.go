package format

import (
	"bytes"

	"github.com/isoprop/isoprop/graph"
)

func openSIF(s *lineScanner) graphSource {
	tabbed := hasInnerTab(s.head())
	return oneGraph(func(s *lineScanner) (*graph.Graph, error) { return readSIF(s, tabbed) })(s)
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
func readSIF(s *lineScanner, tabbed bool) (*graph.Graph, error) {
	c := newEdgeCollector(s.parser, false, streamedMaxNumber)
	for c.err == nil && s.scan() {
		fields := sifFields(s.text, tabbed)
		switch {
		case !tabbed && bytes.IndexByte(s.text, '\t') >= 0:
			c.complain("a tab, where the rows before it are separated by blanks")
		case len(fields) == 2:
			c.complain(`expected "source type target" or one name, found ` + excerpt(s.text))
		}
		from := c.vertex(fields[0])
		for _, target := range fields[min(2, len(fields)):] {
			e := c.edge(from, c.vertex(target))
			c.builder.SetEdgeAttribute(graph.LabelAttribute, e, c.inferValue(string(fields[1])))
		}
	}
	return c.buildNoting(habits{merge: true})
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
