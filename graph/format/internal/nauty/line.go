// Package nauty reads and writes nauty's formats: graph6, sparse6, digraph6 and dreadnaut. It also reads canonical
// forms, which are such lines with labels.
package nauty

import (
	"bytes"
	"fmt"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// CutHeader takes a header such as ">>graph6<<" off a line.
func CutHeader(line []byte) []byte {
	if len(line) > 0 && line[0] == '>' {
		for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
			line = bytes.TrimPrefix(line, []byte(header))
		}
	}
	return line
}

// ParseLine reads one non-empty line; base is the graph of the line before.
func ParseLine(p *parse.Parser, line []byte, base *graph.Graph) (*graph.Graph, error) {
	if IsCanonicalForm(line) {
		return parseCanonicalForm(p, line)
	}
	marker, body := line[0], line
	if marker < sixBitBias {
		body = line[1:]
	}
	if at := FirstNonSixBit(body); at >= 0 {
		return nil, p.Fail(fmt.Sprintf("%q in column %d is not a graph6 character", body[at], at+1+len(line)-len(body)))
	}
	if marker == ';' {
		return parseIncrement(p, body, base)
	}
	vertices, body, ok := cutOrder(body)
	if !ok {
		return nil, p.Fail("the line is cut short within the number of vertices")
	}
	if err := p.CheckSize(vertices, 0); err != nil {
		return nil, err
	}
	switch {
	case marker == ':':
		return parseSparse6(p, vertices, body)
	case marker == '&' || marker == '+':
		return parseDigraph6(p, vertices, body, marker == '+')
	case marker >= sixBitBias:
		return parseGraph6(p, vertices, body)
	}
	return nil, p.Fail(fmt.Sprintf("a graph6, sparse6 or digraph6 line cannot start with %q", marker))
}
