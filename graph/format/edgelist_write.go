package format

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// writableColumns returns the edge attributes that an edge list holds
// faithfully: every edge has one, and it reads back as the same value.
func writableColumns(g *graph.Graph) []string {
	fits := func(text string) bool { return text != "" && !hasLineEnd(text) }
	columns := slices.DeleteFunc(g.EdgeAttributes(), func(name string) bool {
		for e := range g.NumEdges() {
			if value := g.EdgeAttribute(name, e); !fits(value.String()) || inferValue(value.String()) != value {
				return true
			}
		}
		return !fits(name)
	})
	return columns[:min(len(columns), maxAttributes-2)]
}

func writeEdgeList(w *bufio.Writer, g *graph.Graph) error {
	if g.Directed() {
		w.WriteString("# Directed graph\n")
	} else {
		w.WriteString("# Undirected graph\n")
	}
	columns := writableColumns(g)
	row := func(e int) []string {
		from, to := g.Edge(e)
		cells := []string{g.Name(from), g.Name(to)}
		for _, name := range columns {
			cells = append(cells, g.EdgeAttribute(name, e).String())
		}
		return cells
	}
	var first sample
	for e := range min(g.NumEdges(), sampleRows) {
		first = append(first, row(e))
	}
	if len(first) > 0 && needsHeader(first, columns) {
		writeFields(w, append([]string{"source", "target"}, columns...))
	}
	for e := range g.NumEdges() {
		cells := row(e)
		if hasLineEnd(cells[0]) || hasLineEnd(cells[1]) || cells[0] == "" || cells[1] == "" {
			return fmt.Errorf("an edge list cannot hold the names of edge %q to %q; use json", cells[0], cells[1])
		}
		writeFields(w, cells)
	}
	return nil
}

// needsHeader reports whether the columns need names, or the first edge would pass for a header.
func needsHeader(rows sample, columns []string) bool {
	_, usual := usualEnds(rows[0][:2])
	return usual || rows.judgeFirstRow() == surelyHeader || len(columns) > 0 && !slices.Equal(columns, []string{columnName(2)})
}

func writeFields(w *bufio.Writer, cells []string) {
	for i, cell := range cells {
		cells[i] = quoteField(cell)
	}
	w.WriteString(strings.Join(cells, " "))
	w.WriteByte('\n')
}
