package format

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/losses"
	"github.com/isoprop/isoprop/graph/format/internal/numbered"
	"github.com/isoprop/isoprop/graph/format/internal/tabular"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
	"github.com/isoprop/isoprop/internal/fault"
)

// feature is something in a graph that a format may be unable to store.
type feature uint16

const (
	direction feature = 1 << iota
	loops
	parallelEdges
	loneVertices
	names
	numberedVertexLabels
	edgeColumns
	freeAttributes

	everything = ^feature(0)
)

// Write writes g in the given format. What the format cannot hold is left out;
// see Losses. A *bufio.Writer is written to directly and not flushed.
func Write(w io.Writer, g *graph.Graph, format Format) (err error) {
	defer fault.Catch(&err)
	write := format.codec().write
	if write == nil {
		return fmt.Errorf("cannot write the format %q", format)
	}
	if buffered, ok := w.(*bufio.Writer); ok {
		return write(buffered, g)
	}
	buffered := bufio.NewWriterSize(w, textio.BufferSize)
	if err := write(buffered, g); err != nil {
		return err
	}
	return buffered.Flush()
}

// Losses lists, in words, what reading g back from the format would not restore.
func Losses(g *graph.Graph, format Format) []string {
	c := format.codec()
	var lost []string
	lose := func(f feature, what string, present func(*graph.Graph) bool) {
		if c.holds&f == 0 && present(g) {
			lost = append(lost, what)
		}
	}
	lose(direction, "edge directions", (*graph.Graph).Directed)
	lose(loops, "loops", losses.HasLoops)
	lose(parallelEdges, "parallel edges", losses.HasParallelEdges)
	lose(loneVertices, "vertices without edges", losses.HasLoneVertices)
	lose(names, "vertex names", losses.HasOwnNames)
	if c.merges && losses.HasParallelEdges(g) {
		lost = append(lost, "parallel edges, unless read with --multi")
	}
	if c.losses != nil {
		lost = append(lost, c.losses(g)...)
	}
	if c.holds&freeAttributes != 0 {
		return lost
	}
	vertexAttributes, edgeAttributes := g.VertexAttributes(), g.EdgeAttributes()
	if c.holds&numberedVertexLabels != 0 {
		labels, _ := g.LabelAttributes()
		vertexAttributes = losses.Without(vertexAttributes, labels)
		if _, faithful := numbered.NumberLabels(g); !faithful {
			lost = append(lost, "the values of vertex labels (they are numbered)")
		}
	}
	if c.holds&edgeColumns != 0 {
		edgeAttributes = losses.Without(edgeAttributes, tabular.WritableColumns(g))
	}
	if len(vertexAttributes) > 0 {
		lost = append(lost, "vertex attributes "+strings.Join(vertexAttributes, ", "))
	}
	if len(edgeAttributes) > 0 {
		lost = append(lost, "edge attributes "+strings.Join(edgeAttributes, ", "))
	}
	return lost
}
