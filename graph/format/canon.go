package format

import (
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/canontext"
)

// isCanonicalForm looks for "ip", a version and a separator. No graph6 line has
// a digit.
func isCanonicalForm(line []byte) bool {
	if len(line) < len("ip1:") || line[0] != 'i' || line[1] != 'p' {
		return false
	}
	_, end := leadingNumber(line, 2)
	return end > 2 && end < len(line) && (line[end] == ':' || line[end] == '-')
}

func parseCanonicalForm(p *parser, line []byte) (*graph.Graph, error) {
	parsed, err := canontext.Parse(line)
	if err != nil {
		return nil, p.fail(err.Error())
	}
	return p.finish(parsed.Builder, habits{multigraph: true, vertexLabels: parsed.VertexLabels, edgeLabels: parsed.EdgeLabels})
}
