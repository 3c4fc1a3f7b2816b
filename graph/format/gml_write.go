package format

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

func gmlValue(value graph.Value) string {
	if value.Kind() == graph.KindNumber {
		return value.String()
	}
	var text strings.Builder
	for _, r := range value.String() {
		if r < ' ' || r > '~' || r == '"' || r == '&' {
			fmt.Fprintf(&text, "&#%d;", r)
		} else {
			text.WriteRune(r)
		}
	}
	return `"` + text.String() + `"`
}

func isGMLKey(name string) bool {
	lower := strings.ToLower(name)
	return name != "" && (name[0]|' ')-'a' < 26 && !isGMLKeyword(lower) && (lower != graph.LabelAttribute || name == lower) &&
		!strings.ContainsFunc(name, func(r rune) bool { return r > '~' || !isWordByte(byte(r)) })
}

func gmlLosses(g *graph.Graph) (losses []string) {
	if slices.Contains(g.VertexAttributes(), graph.LabelAttribute) && (hasOwnNames(g) || labelsDiffer(g)) {
		losses = append(losses, "vertex names (the key label holds the attribute)")
	}
	if odd := slices.DeleteFunc(slices.Concat(g.VertexAttributes(), g.EdgeAttributes()), isGMLKey); len(odd) > 0 {
		losses = append(losses, "the attributes "+strings.Join(odd, ", "))
	}
	return append(losses, typeLosses(g, func(v graph.Value) bool { return v.Kind() != graph.KindBool })...)
}

func writeGML(w *bufio.Writer, g *graph.Graph) error {
	finishItem := func(list []attribute) {
		for _, a := range list {
			if isGMLKey(a.name) {
				w.WriteString(" " + a.name + " " + gmlValue(a.value))
			}
		}
		w.WriteString(" ]\n")
	}
	if w.WriteString("graph [\n"); g.Directed() {
		w.WriteString("  directed 1\n")
	}
	if hasParallelEdges(g) {
		w.WriteString("  multigraph 1\n")
	}
	vertexNames, edgeNames := g.VertexAttributes(), g.EdgeAttributes()
	for v := range g.NumVertices() {
		if fmt.Fprintf(w, "  node [ id %d", v); !slices.Contains(vertexNames, graph.LabelAttribute) {
			w.WriteString(" label " + gmlValue(graph.Text(g.Name(v))))
		}
		finishItem(presentAttributes(vertexNames, v, g.VertexAttribute))
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		fmt.Fprintf(w, "  edge [ source %d target %d", from, to)
		finishItem(presentAttributes(edgeNames, e, g.EdgeAttribute))
	}
	w.WriteString("]\n")
	return nil
}

// labelsDiffer reports whether reading would take the attribute "label" for the names.
func labelsDiffer(g *graph.Graph) bool {
	labels := map[string]bool{}
	for v := range g.NumVertices() {
		if value := g.VertexAttribute(graph.LabelAttribute, v); value.Kind() != graph.KindMissing {
			labels[value.String()] = true
		}
	}
	return len(labels) == g.NumVertices() && someVertex(g, func(v int) bool { return g.VertexAttribute(graph.LabelAttribute, v).String() != g.Name(v) })
}
