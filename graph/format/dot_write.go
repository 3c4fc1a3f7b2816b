package format

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

func dotLosses(g *graph.Graph) []string {
	losses := typeLosses(g, func(v graph.Value) bool { return inferValue(v.String()) == v && v.String() != "" })
	if keysRepeat(g) {
		losses = append(losses, "the edge attribute key")
	}
	if someVertex(g, func(v int) bool {
		return needsDOTLabel(g.Name(v)) && g.VertexAttribute(graph.LabelAttribute, v) == graph.Text(g.Name(v))
	}) {
		losses = append(losses, "labels that repeat a name")
	}
	return append(losses, returnLosses(g)...)
}

// keysRepeat reports whether parallel edges share a "key", which in DOT would make them one.
func keysRepeat(g *graph.Graph) bool {
	seen := map[dotEdge]bool{}
	for e := range g.NumEdges() {
		value := g.EdgeAttribute("key", e)
		if value.Kind() == graph.KindMissing {
			continue
		}
		id := dotEdge{key: inferValue(value.String())}
		id.from, id.to = g.Edge(e)
		if !g.Directed() && id.from > id.to {
			id.from, id.to = id.to, id.from
		}
		if seen[id] {
			return true
		}
		seen[id] = true
	}
	return false
}

type dotWriter struct {
	*bufio.Writer
	err error
}

func (w *dotWriter) quote(text string) string {
	quoted, ok := dotName(text)
	if !ok {
		w.err = cmp.Or(w.err, fmt.Errorf("DOT cannot hold the backslashes of %q; use json", text))
	}
	return quoted
}

func (w *dotWriter) finishItem(list []attribute) {
	for i, a := range list {
		w.WriteString([]string{" [", ", "}[min(i, 1)] + w.quote(a.name) + "=")
		if isDOTLabel(a.name, list) {
			w.WriteString(dotLabel(a.value.String()))
		} else {
			w.WriteString(w.quote(a.value.String()))
		}
	}
	w.WriteString([]string{"\n", "]\n"}[min(len(list), 1)])
}

func writeDOT(out *bufio.Writer, g *graph.Graph) error {
	w := &dotWriter{Writer: out}
	kind, operator := dotWords(g.Directed())
	w.WriteString(kind + " {\n")
	vertexNames, edgeNames := g.VertexAttributes(), g.EdgeAttributes()
	if keysRepeat(g) {
		edgeNames = without(edgeNames, []string{"key"})
	}
	for v := range g.NumVertices() {
		name, list := g.Name(v), presentAttributes(vertexNames, v, g.VertexAttribute)
		if needsDOTLabel(name) && !slices.Contains(attributeNames(list), graph.LabelAttribute) {
			list = append(list, attribute{graph.LabelAttribute, graph.Text(name)})
		}
		w.WriteString("  " + w.quote(name))
		w.finishItem(list)
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		w.WriteString("  " + w.quote(g.Name(from)) + " " + operator + " " + w.quote(g.Name(to)))
		w.finishItem(presentAttributes(edgeNames, e, g.EdgeAttribute))
	}
	w.WriteString("}\n")
	return w.err
}
