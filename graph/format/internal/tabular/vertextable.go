package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// readVertexTable passes on the table that goes with this file, if any.
func readVertexTable(d *parse.Draft, declare func(*table, *parse.Draft) error) error {
	path := d.VertexTables[d.File]
	if path == "" {
		return nil
	}
	own := d.Parser
	defer func() { d.Parser = own }()
	return own.WithFile(path, func(s *parse.LineScanner) error {
		d.Parser = s.Parser
		text, err := textio.ReadAll(s.Input, 0, s.MaxBytes, s.AdmitText)
		if err != nil {
			return s.ReadFailure(err)
		}
		t, err := readTable(s.Parser, s.Decode(text))
		if err != nil {
			return err
		}
		return declare(t, d)
	})
}

func (t *table) declareVertices(d *parse.Draft) error {
	for headerRow, header := range t.rows[:min(len(t.rows), parse.MaxTitleRows)] {
		id := cmp.Or(header.column("id")+1, header.column("name")+1, header.column("node")+1, header.column("vertex")+1) - 1
		if id < 0 {
			continue
		}
		names, err := t.cutHeader(headerRow, t.VertexLabels)
		if err != nil {
			return err
		}
		names[id] = ""
		t.findDecimalMarks()
		for _, row := range t.rows {
			t.Line = row.line
			if row.cell(id) == "" {
				return t.Fail("this row names no vertex")
			}
			if isSummary(strings.ToLower(strings.TrimSuffix(row.cell(id), ":"))) {
				t.Note(fmt.Sprintf("line %d: the row %s is read as a vertex, but may sum up the others", row.line, row.cell(id)))
			}
			v := d.Declare(cellText(row.cell(id)))
			d.Vertices[v].Attributes, err = t.appendAttributes(nil, row, names)
			if err != nil {
				return err
			}
		}
		return d.Err
	}
	t.Line = t.rows[0].line
	return t.Fail("a vertex table needs a column named id, name, node or vertex")
}

func isSummary(name string) bool {
	return slices.Contains([]string{"total", "totals", "grand total", "subtotal", "sum", "average", "mean"}, name)
}
