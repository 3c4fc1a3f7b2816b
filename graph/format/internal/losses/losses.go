// Package losses tests a graph for what a format may be unable to store.
package losses

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// OfTypes names the attributes with a value that would be read back as another.
func OfTypes(g *graph.Graph, survives func(graph.Value) bool) []string {
	var changed []string
	check := func(names []string, items int, get func(string, int) graph.Value) {
		for item := range items {
			for _, a := range parse.PresentAttributes(names, item, get) {
				if !survives(a.Value) && !slices.Contains(changed, a.Name) {
					changed = append(changed, a.Name)
				}
			}
		}
	}
	check(g.VertexAttributes(), g.NumVertices(), g.VertexAttribute)
	check(g.EdgeAttributes(), g.NumEdges(), g.EdgeAttribute)
	if changed == nil {
		return nil
	}
	return []string{"the types of some values of " + strings.Join(changed, ", ")}
}

// Without deletes the unwanted names, in place.
func Without(all, unwanted []string) []string {
	return slices.DeleteFunc(all, func(name string) bool { return slices.Contains(unwanted, name) })
}

// SomeVertex reports whether a condition holds for a vertex.
func SomeVertex(g *graph.Graph, holds func(v int) bool) bool {
	for v := range g.NumVertices() {
		if holds(v) {
			return true
		}
	}
	return false
}

// HasLoops reports whether an edge joins a vertex to itself.
func HasLoops(g *graph.Graph) bool {
	return !g.Simple() && SomeVertex(g, func(v int) bool { return slices.Contains(g.Neighbors(v), int32(v)) })
}

// HasParallelEdges reports whether two edges have the same ends, whatever their labels.
func HasParallelEdges(g *graph.Graph) bool {
	return !g.Simple() && g.WithLabels(nil, nil).MergeParallel().NumEdges() < g.NumEdges()
}

// HasLoneVertices reports whether a vertex has no edge.
func HasLoneVertices(g *graph.Graph) bool {
	return SomeVertex(g, func(v int) bool { return g.Degree(v) == 0 })
}

// HasOwnNames reports whether names are more than a count from 0 or 1.
func HasOwnNames(g *graph.Graph) bool {
	first := 0
	if g.NumVertices() > 0 && g.Name(0) == "1" {
		first = 1
	}
	return SomeVertex(g, func(v int) bool { return g.Name(v) != strconv.Itoa(first+v) })
}

// OfReturns warns of a carriage return without a line feed, which reading takes for a line end.
func OfReturns(g *graph.Graph) []string {
	bare := func(text string) bool { return strings.Contains(strings.ReplaceAll(text, "\r\n", ""), "\r") }
	if SomeVertex(g, func(v int) bool { return bare(g.Name(v)) }) || OfTypes(g, func(v graph.Value) bool { return !bare(v.String()) }) != nil {
		return []string{"carriage returns"}
	}
	return nil
}

// DirectionWord returns "directed" or "undirected".
func DirectionWord(g *graph.Graph) string {
	if g.Directed() {
		return "directed"
	}
	return "undirected"
}
