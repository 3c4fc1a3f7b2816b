package numbered

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// ParseARG reads the binary format of the MIVIA database.
func ParseARG(p *parse.Parser, data []byte) ([]*graph.Graph, error) {
	return parseWords(p, data, false)
}

// ParseLabelledARG reads its variant with labels on vertices and edges.
func ParseLabelledARG(p *parse.Parser, data []byte) ([]*graph.Graph, error) {
	return parseWords(p, data, true)
}

// parseWords reads the MIVIA format: little-endian 16-bit words.
func parseWords(p *parse.Parser, data []byte, labelled bool) ([]*graph.Graph, error) {
	at := 0
	fail := func(cause string) ([]*graph.Graph, error) {
		if !labelled {
			cause += " (a file with labels needs --format arg-labelled)"
		}
		return nil, p.Fail(fmt.Sprintf("byte %d: %s", min(at, len(data)), cause))
	}
	word := func() int {
		at += 2
		if at > len(data) {
			return 0
		}
		return int(binary.LittleEndian.Uint16(data[at-2:]))
	}
	vertices := word()
	b := graph.NewBuilder(vertices, true)
	for v := 0; labelled && v < vertices; v++ {
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(word()))
	}
	for v := 0; v < vertices && at <= len(data); v++ {
		for range word() {
			to := word()
			if to >= vertices {
				return fail(fmt.Sprintf("vertex %d is outside 0..%d", to, vertices-1))
			}
			if e := b.AddEdge(v, to); labelled {
				b.SetEdgeAttribute(graph.LabelAttribute, e, graph.Int(word()))
			}
		}
	}
	if at > len(data) {
		return fail("the file is cut short")
	}
	if at < len(data) {
		return fail(fmt.Sprintf("%d bytes are left after the last vertex", len(data)-at))
	}
	return p.FinishOnly(b, parse.Habits{})
}

// WriteARG writes the variant without labels.
func WriteARG(w *bufio.Writer, g *graph.Graph) error {
	largest := 0
	put := func(word int) {
		largest = max(largest, word)
		w.Write(binary.LittleEndian.AppendUint16(w.AvailableBuffer(), uint16(word)))
	}
	put(g.NumVertices())
	for v := range g.NumVertices() {
		put(len(g.Neighbors(v)))
		if largest > math.MaxUint16 {
			return fmt.Errorf("an ARG file holds at most %d vertices, and as many arcs at each", math.MaxUint16)
		}
		for _, to := range g.Neighbors(v) {
			put(int(to))
		}
	}
	return nil
}
