package nauty

import (
	"bufio"
	"fmt"
	"math/bits"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// newMatrixBuilder checks that body holds a matrix of the given number of
// bits, and makes room for its edges.
func newMatrixBuilder(p *parse.Parser, vertices, cells int, body []byte, directed bool) (*graph.Builder, error) {
	if want := (cells + 5) / 6; len(body) < want {
		return nil, p.Fail(fmt.Sprintf("the line is cut short: %d vertices need %d data characters, found %d", vertices, want, len(body)))
	} else if len(body) > want {
		return nil, p.Fail(fmt.Sprintf("the line is too long: %d vertices need %d data characters, found %d", vertices, want, len(body)))
	}
	if spare := 6*len(body) - cells; spare > 0 && (body[len(body)-1]-sixBitBias)&(1<<spare-1) != 0 {
		return nil, p.Fail("the padding bits at the end of the line are not zero")
	}
	edges := 0
	for _, c := range body {
		edges += bits.OnesCount8(c - sixBitBias)
	}
	if err := p.CheckSize(vertices, edges); err != nil {
		return nil, err
	}
	b := graph.NewBuilder(vertices, directed)
	b.Reserve(edges)
	return b, nil
}

func parseGraph6(p *parse.Parser, vertices int, body []byte) (*graph.Graph, error) {
	b, err := newMatrixBuilder(p, vertices, vertices*(vertices-1)/2, body, false)
	if err != nil {
		return nil, err
	}
	column, columnStart := 1, 0
	for at := range setBits(body) {
		for at >= columnStart+column {
			columnStart += column
			column++
		}
		b.AddEdge(at-columnStart, column)
	}
	return p.Finish(b, parse.Habits{})
}

// parseDigraph6 also reads GAP's old dialect, which is transposed.
func parseDigraph6(p *parse.Parser, vertices int, body []byte, transposed bool) (*graph.Graph, error) {
	b, err := newMatrixBuilder(p, vertices, vertices*vertices, body, true)
	if err != nil {
		return nil, err
	}
	for at := range setBits(body) {
		if row, column := at/vertices, at%vertices; transposed {
			b.AddEdge(column, row)
		} else {
			b.AddEdge(row, column)
		}
	}
	return p.Finish(b, parse.Habits{})
}

// maxMatrixOrder keeps a matrix line under 2 GB.
const maxMatrixOrder = 100_000

// WriteGraph6 writes one line.
func WriteGraph6(w *bufio.Writer, g *graph.Graph) error {
	return writeMatrix(w, g.Undirected(), "", func(v int) int { return v })
}

// WriteDigraph6 writes one line.
func WriteDigraph6(w *bufio.Writer, g *graph.Graph) error {
	return writeMatrix(w, g, "&", func(int) int { return g.NumVertices() })
}

// writeMatrix writes the first rowLength(v) entries of each vertex's row.
func writeMatrix(w *bufio.Writer, g *graph.Graph, marker string, rowLength func(v int) int) error {
	if g.NumVertices() > maxMatrixOrder {
		return fmt.Errorf("a matrix of more than %d vertices is too large to write; use sparse6 or dimacs", maxMatrixOrder)
	}
	w.WriteString(marker)
	out := sixBitWriter{out: w}
	out.putOrder(g.NumVertices())
	row := make([]byte, g.NumVertices())
	for v := range g.NumVertices() {
		for _, x := range g.Neighbors(v) {
			row[x] = 1
		}
		for _, bit := range row[:rowLength(v)] {
			out.put(int(bit), 1)
		}
		clear(row)
	}
	out.endLine(0)
	return nil
}
