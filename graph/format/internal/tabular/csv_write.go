package tabular

import (
	"bufio"
	"errors"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/losses"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// guarded keeps a spreadsheet from running text as a formula.
func guarded(text string) string {
	if startsFormula(text) {
		return "'" + text
	}
	return text
}

func csvCell(text string) string {
	text = guarded(text)
	if strings.ContainsAny(text, "\",;|\t\r\n") || strings.Contains(text, "\u00a0") || strings.TrimSpace(text) != text {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func csvColumns(g *graph.Graph) []string {
	return slices.DeleteFunc(g.EdgeAttributes(), func(name string) bool {
		return name != strings.ToLower(name) || parse.HasLineEnd(name) || isNeo4jEnd(name) || slices.Contains([]string{"", "source", "target", "direction"}, plainHeading(name))
	})
}

// CSVLosses lists what reading a written graph back would not restore.
func CSVLosses(g *graph.Graph) (lost []string) {
	if names := g.VertexAttributes(); len(names) > 0 {
		lost = append(lost, "vertex attributes "+strings.Join(names, ", "))
	}
	if names := losses.Without(g.EdgeAttributes(), csvColumns(g)); len(names) > 0 {
		lost = append(lost, "edge attributes "+strings.Join(names, ", "))
	}
	if g.Directed() && g.NumVertices() == 0 {
		lost = append(lost, "edge directions")
	}
	reader := table{Parser: &parse.Parser{}, warned: true, delimiter: ';'}
	lost = append(lost, losses.OfTypes(g, func(v graph.Value) bool { return reader.value(guarded(v.String())) == v })...)
	return append(lost, losses.OfReturns(g)...)
}

// WriteCSV writes a header, a row for each edge, and one for each vertex without edges.
func WriteCSV(w *bufio.Writer, g *graph.Graph) error {
	if losses.SomeVertex(g, func(v int) bool { return g.Name(v) == "" }) {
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
	for tries := 0; losses.SomeVertex(g, func(v int) bool { return g.Name(v) == source }); tries++ {
		source = "Source" + strings.Repeat("_", tries) // so that no edge repeats the header
	}
	writeRow(source, "target", heading, func(column string) string { return column })
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		writeRow(g.Name(from), g.Name(to), losses.DirectionWord(g), func(column string) string { return g.EdgeAttribute(column, e).String() })
	}
	for v := range g.NumVertices() {
		if g.Degree(v) == 0 {
			writeRow(g.Name(v), "", losses.DirectionWord(g), func(string) string { return "" })
		}
	}
	return nil
}
