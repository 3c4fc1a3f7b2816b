package format

import (
	"bufio"
	"errors"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// guarded keeps a spreadsheet from running text as a formula.
func guarded(text string) string {
	if startsFormula(text) {
		return "'" + text
	}
	return text
}

func csvCell(text string) string {
	if text = guarded(text); strings.ContainsAny(text, "\",;|\t\r\n") || strings.Contains(text, "\u00a0") || strings.TrimSpace(text) != text {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func csvColumns(g *graph.Graph) []string {
	return slices.DeleteFunc(g.EdgeAttributes(), func(name string) bool {
		return name != strings.ToLower(name) || hasLineEnd(name) || isNeo4jEnd(name) || slices.Contains([]string{"", "source", "target", "direction"}, plainHeading(name))
	})
}

func csvLosses(g *graph.Graph) (losses []string) {
	if names := g.VertexAttributes(); len(names) > 0 {
		losses = append(losses, "vertex attributes "+strings.Join(names, ", "))
	}
	if names := without(g.EdgeAttributes(), csvColumns(g)); len(names) > 0 {
		losses = append(losses, "edge attributes "+strings.Join(names, ", "))
	}
	if g.Directed() && g.NumVertices() == 0 {
		losses = append(losses, "edge directions")
	}
	reader := table{parser: &parser{}, warned: true, delimiter: ';'}
	losses = append(losses, typeLosses(g, func(v graph.Value) bool { return reader.value(guarded(v.String())) == v })...)
	return append(losses, returnLosses(g)...)
}

func writeCSV(w *bufio.Writer, g *graph.Graph) error {
	if someVertex(g, func(v int) bool { return g.Name(v) == "" }) {
		return errors.New("CSV cannot hold a vertex with an empty name; use json")
	}
	columns := csvColumns(g)
	// An attribute named "type" could pass for the direction, unless that has its own column.
	heading, typed := "type", findHeading(columns, "type") >= 0
	if typed {
		heading = "direction"
	}
	writeRow := func(from, to, direction string, cell func(column string) string) {
		w.WriteString(csvCell(from) + "," + csvCell(to))
		if g.Directed() || typed {
			w.WriteString("," + direction)
		}
		for _, column := range columns {
			w.WriteString("," + csvCell(cell(column)))
		}
		w.WriteByte('\n')
	}
	source := "source"
	for tries := 0; someVertex(g, func(v int) bool { return g.Name(v) == source }); tries++ {
		source = "Source" + strings.Repeat("_", tries) // so that no edge repeats the header
	}
	writeRow(source, "target", heading, func(column string) string { return column })
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		writeRow(g.Name(from), g.Name(to), directionWord(g), func(column string) string { return g.EdgeAttribute(column, e).String() })
	}
	for v := range g.NumVertices() {
		if g.Degree(v) == 0 {
			writeRow(g.Name(v), "", directionWord(g), func(string) string { return "" })
		}
	}
	return nil
}
