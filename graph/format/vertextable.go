package format

import (
	"cmp"
	"errors"
	"os"

	"github.com/isoprop/isoprop/internal/textio"
)

// readVertexTable declares the vertices of the table that goes with this file, if any.
func (d *draft) readVertexTable() error {
	path := d.VertexTables[d.file]
	if path == "" {
		return nil
	}
	own, r := d.parser, &Reader{parser: parser{Options: d.Options, file: path}}
	defer func() { d.parser = own }()
	d.parser = &r.parser
	file, err := os.Open(path)
	if err != nil {
		return d.fail(errors.Unwrap(err).Error())
	}
	defer file.Close()
	if r.input, r.sizeHint, err = textio.Unpack(file); err != nil {
		return r.readFailure(err)
	}
	r.input = textio.Decode(r.input)
	text, err := r.readWhole()
	if err != nil {
		return err
	}
	t, err := readTable(d.parser, text)
	if err != nil {
		return err
	}
	return t.declareVertices(d)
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
