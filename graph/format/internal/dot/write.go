package dot

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/losses"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// Losses lists what reading a written graph back would not restore.
func Losses(g *graph.Graph) []string {
	lost := losses.OfTypes(g, func(v graph.Value) bool { return parse.InferValue(v.String()) == v && v.String() != "" })
	if keysRepeat(g) {
		lost = append(lost, "the edge attribute key")
	}
	if losses.SomeVertex(g, func(v int) bool {
		return needsDOTLabel(g.Name(v)) && g.VertexAttribute(graph.LabelAttribute, v) == graph.Text(g.Name(v))
	}) {
		lost = append(lost, "labels that repeat a name")
	}
	return append(lost, losses.OfReturns(g)...)
}

// keysRepeat reports whether parallel edges share a "key", which in DOT would make them one.
func keysRepeat(g *graph.Graph) bool {
	seen := map[dotEdge]bool{}
	for e := range g.NumEdges() {
		value := g.EdgeAttribute("key", e)
		if value.Kind() == graph.KindMissing {
			continue
		}
		id := dotEdge{key: parse.InferValue(value.String())}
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

func (w *dotWriter) finishItem(list []parse.Attribute) {
	for i, a := range list {
		w.WriteString([]string{" [", ", "}[min(i, 1)] + w.quote(a.Name) + "=")
		if isDOTLabel(a.Name, list) {
			w.WriteString(dotLabel(a.Value.String()))
		} else {
			w.WriteString(w.quote(a.Value.String()))
		}
	}
	w.WriteString([]string{"\n", "]\n"}[min(len(list), 1)])
}

// Write writes a graph with its attributes.
func Write(out *bufio.Writer, g *graph.Graph) error {
	w := &dotWriter{Writer: out}
	kind, operator := dotWords(g.Directed())
	w.WriteString(kind + " {\n")
	vertexNames, edgeNames := g.VertexAttributes(), g.EdgeAttributes()
	if keysRepeat(g) {
		edgeNames = losses.Without(edgeNames, []string{"key"})
	}
	for v := range g.NumVertices() {
		name, list := g.Name(v), parse.PresentAttributes(vertexNames, v, g.VertexAttribute)
		if needsDOTLabel(name) && !slices.Contains(parse.AttributeNames(list), graph.LabelAttribute) {
			list = append(list, parse.Attribute{Name: graph.LabelAttribute, Value: graph.Text(name)})
		}
		w.WriteString("  " + w.quote(name))
		w.finishItem(list)
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		w.WriteString("  " + w.quote(g.Name(from)) + " " + operator + " " + w.quote(g.Name(to)))
		w.finishItem(parse.PresentAttributes(edgeNames, e, g.EdgeAttribute))
	}
	w.WriteString("}\n")
	return w.err
}
