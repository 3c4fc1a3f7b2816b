package nodelink

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/losses"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// Write writes node-link data.
func Write(w *bufio.Writer, g *graph.Graph) error {
	vertexAttributes, edgeAttributes := g.VertexAttributes(), g.EdgeAttributes()
	if slices.Contains(vertexAttributes, "id") || slices.Contains(edgeAttributes, "source") || slices.Contains(edgeAttributes, "target") {
		return fmt.Errorf("node-link JSON reserves the attribute names %q, %q and %q", "id", "source", "target")
	}
	var item []byte
	finishItem := func(i int, names []string, attribute func(string, int) graph.Value) {
		for _, name := range names {
			if value := attribute(name, i); value.Kind() != graph.KindMissing {
				item = append(parse.AppendQuoted(append(item, ", "...), name), ": "+parse.DescribeID(value)...)
			}
		}
		if i > 0 {
			w.WriteByte(',')
		}
		w.Write(append(item, '}'))
	}
	fmt.Fprintf(w, `{"directed": %t, `, g.Directed())
	// In a declared multigraph, "key" only numbers the parallel edges. Without the word they are kept too.
	if multigraph := losses.HasParallelEdges(g); !multigraph || !slices.Contains(edgeAttributes, "key") {
		fmt.Fprintf(w, `"multigraph": %t, `, multigraph)
	}
	w.WriteString(`"graph": {}, "nodes": [`)
	for v := range g.NumVertices() {
		item = parse.AppendQuoted(append(item[:0], "\n  {\"id\": "...), g.Name(v))
		finishItem(v, vertexAttributes, g.VertexAttribute)
	}
	w.WriteString("\n], \"edges\": [")
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		item = parse.AppendQuoted(append(item[:0], "\n  {\"source\": "...), g.Name(from))
		item = parse.AppendQuoted(append(item, `, "target": `...), g.Name(to))
		finishItem(e, edgeAttributes, g.EdgeAttribute)
	}
	w.WriteString("\n]}\n")
	return nil
}
