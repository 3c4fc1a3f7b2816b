package format

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

func writeJSON(w *bufio.Writer, g *graph.Graph) error {
	vertexAttributes, edgeAttributes := g.VertexAttributes(), g.EdgeAttributes()
	if slices.Contains(vertexAttributes, "id") || slices.Contains(edgeAttributes, "source") || slices.Contains(edgeAttributes, "target") {
		return fmt.Errorf("node-link JSON reserves the attribute names %q, %q and %q", "id", "source", "target")
	}
	var item []byte
	finishItem := func(i int, names []string, attribute func(string, int) graph.Value) {
		for _, name := range names {
			if value := attribute(name, i); value.Kind() != graph.KindMissing {
				item = append(appendQuoted(append(item, ", "...), name), ": "+describeID(value)...)
			}
		}
		if i > 0 {
			w.WriteByte(',')
		}
		w.Write(append(item, '}'))
	}
	fmt.Fprintf(w, `{"directed": %t, `, g.Directed())
	// In a declared multigraph, "key" only numbers the parallel edges. Without the word they are kept too.
	if multigraph := hasParallelEdges(g); !multigraph || !slices.Contains(edgeAttributes, "key") {
		fmt.Fprintf(w, `"multigraph": %t, `, multigraph)
	}
	w.WriteString(`"graph": {}, "nodes": [`)
	for v := range g.NumVertices() {
		item = appendQuoted(append(item[:0], "\n  {\"id\": "...), g.Name(v))
		finishItem(v, vertexAttributes, g.VertexAttribute)
	}
	w.WriteString("\n], \"edges\": [")
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		item = appendQuoted(append(item[:0], "\n  {\"source\": "...), g.Name(from))
		item = appendQuoted(append(item, `, "target": `...), g.Name(to))
		finishItem(e, edgeAttributes, g.EdgeAttribute)
	}
	w.WriteString("\n]}\n")
	return nil
}

func appendQuoted(dst []byte, text string) []byte { return graph.Text(text).AppendJSON(dst) }
