package format

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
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
	var losses []string
	lose := func(f feature, what string, present func(*graph.Graph) bool) {
		if c.holds&f == 0 && present(g) {
			losses = append(losses, what)
		}
	}
	lose(direction, "edge directions", (*graph.Graph).Directed)
	lose(loops, "loops", hasLoops)
	lose(parallelEdges, "parallel edges", hasParallelEdges)
	lose(loneVertices, "vertices without edges", hasLoneVertices)
	lose(names, "vertex names", hasOwnNames)
	if c.merges && hasParallelEdges(g) {
		losses = append(losses, "parallel edges, unless read with --multi")
	}
	if c.losses != nil {
		losses = append(losses, c.losses(g)...)
	}
	if c.holds&freeAttributes != 0 {
		return losses
	}
	vertexAttributes, edgeAttributes := g.VertexAttributes(), g.EdgeAttributes()
	if c.holds&numberedVertexLabels != 0 {
		labels, _ := g.LabelAttributes()
		vertexAttributes = without(vertexAttributes, labels)
		if _, faithful := numberLabels(g); !faithful {
			losses = append(losses, "the values of vertex labels (they are numbered)")
		}
	}
	if c.holds&edgeColumns != 0 {
		edgeAttributes = without(edgeAttributes, writableColumns(g))
	}
	if len(vertexAttributes) > 0 {
		losses = append(losses, "vertex attributes "+strings.Join(vertexAttributes, ", "))
	}
	if len(edgeAttributes) > 0 {
		losses = append(losses, "edge attributes "+strings.Join(edgeAttributes, ", "))
	}
	return losses
}

// typeLosses names the attributes with a value that would be read back as another.
func typeLosses(g *graph.Graph, survives func(graph.Value) bool) []string {
	var changed []string
	check := func(names []string, items int, get func(string, int) graph.Value) {
		for item := range items {
			for _, a := range presentAttributes(names, item, get) {
				if !survives(a.value) && !slices.Contains(changed, a.name) {
					changed = append(changed, a.name)
				}
			}
		}
	}
	check(g.VertexAttributes(), g.NumVertices(), g.VertexAttribute)
	if check(g.EdgeAttributes(), g.NumEdges(), g.EdgeAttribute); changed == nil {
		return nil
	}
	return []string{"the types of some values of " + strings.Join(changed, ", ")}
}

func without(all, unwanted []string) []string {
	return slices.DeleteFunc(all, func(name string) bool { return slices.Contains(unwanted, name) })
}

func someVertex(g *graph.Graph, holds func(v int) bool) bool {
	for v := range g.NumVertices() {
		if holds(v) {
			return true
		}
	}
	return false
}

func hasLoops(g *graph.Graph) bool {
	return !g.Simple() && someVertex(g, func(v int) bool { return slices.Contains(g.Neighbors(v), int32(v)) })
}

func hasParallelEdges(g *graph.Graph) bool {
	return !g.Simple() && g.WithLabels(nil, nil).MergeParallel().NumEdges() < g.NumEdges()
}

func hasLoneVertices(g *graph.Graph) bool {
	return someVertex(g, func(v int) bool { return g.Degree(v) == 0 })
}

// hasOwnNames reports whether names are more than a count from 0 or 1.
func hasOwnNames(g *graph.Graph) bool {
	first := 0
	if g.NumVertices() > 0 && g.Name(0) == "1" {
		first = 1
	}
	return someVertex(g, func(v int) bool { return g.Name(v) != strconv.Itoa(first+v) })
}

// returnLosses warns of a carriage return without a line feed, which reading takes for a line end.
func returnLosses(g *graph.Graph) []string {
	bare := func(text string) bool { return strings.Contains(strings.ReplaceAll(text, "\r\n", ""), "\r") }
	if someVertex(g, func(v int) bool { return bare(g.Name(v)) }) || typeLosses(g, func(v graph.Value) bool { return !bare(v.String()) }) != nil {
		return []string{"carriage returns"}
	}
	return nil
}
