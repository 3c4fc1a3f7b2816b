package format

import (
	"cmp"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// readVertexTable passes on the table that goes with this file, if any.
func (d *draft) readVertexTable(declare func(*table, *draft) error) error {
	path := d.VertexTables[d.file]
	if path == "" {
		return nil
	}
	own := d.parser
	defer func() { d.parser = own }()
	return own.withFile(path, func(s *lineScanner) error {
		d.parser = s.parser
		text, err := textio.ReadAll(s.input, 0, s.MaxBytes)
		if err != nil {
			return s.readFailure(err)
		}
		t, err := readTable(s.parser, s.decode(text))
		if err != nil {
			return err
		}
		return declare(t, d)
	})
}

func (t *table) declareVertices(d *draft) error {
	for headerRow, header := range t.rows[:min(len(t.rows), maxTitleRows)] {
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
			if t.line = row.line; row.cell(id) == "" {
				return t.fail("this row names no vertex")
			}
			v := d.declare(cellText(row.cell(id)))
			if d.vertices[v].attributes, err = t.attributes(row, names); err != nil {
				return err
			}
		}
		return d.err
	}
	t.line = t.rows[0].line
	return t.fail("a vertex table needs a column named id, name, node or vertex")
}
