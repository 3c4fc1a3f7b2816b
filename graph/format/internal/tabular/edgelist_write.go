package tabular

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// WritableColumns returns the edge attributes that an edge list holds
// faithfully: every edge has one, and it reads back as the same value.
func WritableColumns(g *graph.Graph) []string {
	fits := func(text string) bool { return text != "" && !parse.HasLineEnd(text) }
	columns := slices.DeleteFunc(g.EdgeAttributes(), func(name string) bool {
		for e := range g.NumEdges() {
			if value := g.EdgeAttribute(name, e); !fits(value.String()) || parse.InferValue(value.String()) != value {
				return true
			}
		}
		return !fits(name)
	})
	return columns[:min(len(columns), parse.MaxAttributes-2)]
}

// WriteEdgeList writes an edge a line, with the attributes that fit in columns.
func WriteEdgeList(w *bufio.Writer, g *graph.Graph) error {
	if g.Directed() {
		w.WriteString("# Directed graph\n")
	} else {
		w.WriteString("# Undirected graph\n")
	}
	columns := WritableColumns(g)
	row := func(e int) []string {
		from, to := g.Edge(e)
		cells := []string{g.Name(from), g.Name(to)}
		for _, name := range columns {
			cells = append(cells, g.EdgeAttribute(name, e).String())
		}
		return cells
	}
	var first sample
	for e := range min(g.NumEdges(), parse.SampleRows) {
		first = append(first, row(e))
	}
	if len(first) > 0 && needsHeader(first, columns) {
		writeFields(w, append([]string{"source", "target"}, columns...))
	}
	for e := range g.NumEdges() {
		cells := row(e)
		if parse.HasLineEnd(cells[0]) || parse.HasLineEnd(cells[1]) || cells[0] == "" || cells[1] == "" {
			return fmt.Errorf("an edge list cannot hold the names of edge %q to %q; use json", cells[0], cells[1])
		}
		writeFields(w, cells)
	}
	return nil
}

// needsHeader reports whether the columns need names, or the first edge would pass for a header.
func needsHeader(rows sample, columns []string) bool {
	_, usual := usualEnds(rows[0][:2])
	return usual || rows.judgeFirstRow() == surelyHeader || len(columns) > 0 && !slices.Equal(columns, []string{parse.ColumnName(2)})
}

func writeFields(w *bufio.Writer, cells []string) {
	for i, cell := range cells {
		cells[i] = parse.QuoteField(cell)
	}
	w.WriteString(strings.Join(cells, " "))
	w.WriteByte('\n')
}
