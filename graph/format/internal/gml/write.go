package gml

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/losses"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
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
		!strings.ContainsFunc(name, func(r rune) bool { return r > '~' || !parse.IsWordByte(byte(r)) })
}

// Losses lists what reading a written graph back would not restore.
func Losses(g *graph.Graph) (lost []string) {
	if slices.Contains(g.VertexAttributes(), graph.LabelAttribute) && (losses.HasOwnNames(g) || labelsDiffer(g)) {
		lost = append(lost, "vertex names (the key label holds the attribute)")
	}
	if odd := slices.DeleteFunc(slices.Concat(g.VertexAttributes(), g.EdgeAttributes()), isGMLKey); len(odd) > 0 {
		lost = append(lost, "the attributes "+strings.Join(odd, ", "))
	}
	return append(lost, losses.OfTypes(g, func(v graph.Value) bool { return v.Kind() != graph.KindBool })...)
}

// Write writes a graph with its attributes.
func Write(w *bufio.Writer, g *graph.Graph) error {
	finishItem := func(list []parse.Attribute) {
		for _, a := range list {
			if isGMLKey(a.Name) {
				w.WriteString(" " + a.Name + " " + gmlValue(a.Value))
			}
		}
		w.WriteString(" ]\n")
	}
	w.WriteString("graph [\n")
	if g.Directed() {
		w.WriteString("  directed 1\n")
	}
	if losses.HasParallelEdges(g) {
		w.WriteString("  multigraph 1\n")
	}
	vertexNames, edgeNames := g.VertexAttributes(), g.EdgeAttributes()
	for v := range g.NumVertices() {
		fmt.Fprintf(w, "  node [ id %d", v)
		if !slices.Contains(vertexNames, graph.LabelAttribute) {
			w.WriteString(" label " + gmlValue(graph.Text(g.Name(v))))
		}
		finishItem(parse.PresentAttributes(vertexNames, v, g.VertexAttribute))
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		fmt.Fprintf(w, "  edge [ source %d target %d", from, to)
		finishItem(parse.PresentAttributes(edgeNames, e, g.EdgeAttribute))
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
	return len(labels) == g.NumVertices() && losses.SomeVertex(g, func(v int) bool { return g.VertexAttribute(graph.LabelAttribute, v).String() != g.Name(v) })
}
