package tabular

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// matrixRows splits at a delimiter, else at blanks, else into single digits.
func matrixRows(p *parse.Parser, text []byte) (*table, error) {
	t := &table{Parser: p}
	if bytes.ContainsAny(text[:min(len(text), 1<<16)], ",;\t") && !bytes.HasPrefix(text, []byte("#")) {
		return readTable(p, text)
	}
	for p.Line = 0; len(text) > 0; {
		var line []byte
		line, text = p.NextLine(text)
		cells := strings.Fields(string(line))
		if len(cells) == 1 && strings.Trim(cells[0], "01") == "" {
			cells = strings.Split(cells[0], "")
		}
		if len(cells) > 0 && !parse.IsEdgeListComment([]byte(cells[0])) {
			t.rows = append(t.rows, tableRow{p.Line, cells})
		}
	}
	return t, nil
}

// matrix is a square of values, perhaps with the names of its rows.
type matrix struct {
	names   []string
	entries [][]graph.Value
}

func (t *table) matrixNames() (names []string) {
	isTitle := func(r tableRow) bool {
		return strings.Join(r.cells[1:], "") == "" && t.value(r.cells[0]).Kind() == graph.KindText
	}
	for len(t.rows) > 2 && isTitle(t.rows[0]) {
		t.rows = t.rows[1:]
	}
	if last := len(t.rows); last > 0 && len(t.rows[0].cells) > last && t.rows[0].cells[len(t.rows[0].cells)-1] == "" {
		for i, r := range t.rows { // each ends in a delimiter
			if r.cells[len(r.cells)-1] == "" && len(r.cells) > 1 {
				t.rows[i].cells = r.cells[:len(r.cells)-1]
			}
		}
	}
	if n := len(t.rows) - 1; n > 0 {
		first := t.rows[0].cells
		switch {
		case len(first) == 1 && first[0] == strconv.Itoa(n):
			t.rows = t.rows[1:]
		case len(first) == n, len(first) == n+1 && t.value(first[0]).Kind() != graph.KindNumber:
			names, t.rows = first[len(first)-n:], t.rows[1:]
		}
	}
	return names
}

func readMatrix(p *parse.Parser, text []byte) (m matrix, err error) {
	t, err := matrixRows(p, text)
	if err != nil {
		return m, err
	}
	m.names = t.matrixNames()
	if len(slices.Compact(slices.Sorted(slices.Values(m.names)))) < len(m.names) {
		p.Line = max(t.rows[0].line-1, 1)
		return m, p.Fail("the matrix is not square, or two columns have the same name")
	}
	for i, row := range t.rows {
		cells := row.cells
		p.Line = row.line
		if m.names != nil && len(cells) == len(t.rows)+1 {
			cells = cells[1:]
			if !strings.EqualFold(row.cells[0], m.names[i]) {
				return m, p.Fail(fmt.Sprintf("this row is named %q, and its column %q", row.cells[0], m.names[i]))
			}
			m.names[i] = row.cells[0]
		}
		if len(cells) != len(t.rows) {
			return m, p.Fail(fmt.Sprintf("%d entries in a matrix of %d rows; it must be square", len(cells), len(t.rows)))
		}
		values := make([]graph.Value, len(cells))
		for j, cell := range cells {
			values[j] = t.value(cmp.Or(cell, "0"))
			if values[j].Kind() != graph.KindNumber {
				return m, p.Fail("expected a number, found " + parse.Excerpt([]byte(cell)))
			}
		}
		m.entries = append(m.entries, values)
	}
	return m, nil
}

func (m matrix) some(holds func(i, j int, value graph.Value) bool) bool {
	for i, row := range m.entries {
		for j, value := range row {
			if holds(i, j, value) {
				return true
			}
		}
	}
	return false
}

func (m matrix) weighted() bool {
	return m.some(func(_, _ int, value graph.Value) bool { return value.String() != "0" && value.String() != "1" })
}

// ParseMatrix reads an adjacency matrix.
func ParseMatrix(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	m, err := readMatrix(p, text)
	if err != nil {
		return nil, err
	}
	directed, weighted := m.some(func(i, j int, value graph.Value) bool { return value != m.entries[j][i] }), m.weighted()
	b := graph.NewBuilder(len(m.entries)-len(m.names), directed)
	for _, name := range m.names {
		b.AddVertex(cellText(name))
	}
	for i, row := range m.entries {
		for j, value := range row {
			if value.String() != "0" && (directed || i <= j) {
				if e := b.AddEdge(i, j); weighted {
					b.SetEdgeAttribute("weight", e, value)
				}
			}
		}
	}
	p.Line = 0
	return p.FinishOnly(b, parse.Habits{FreeAttributes: true})
}

// MatrixVerdict says whether rows are a matrix.
type MatrixVerdict int

// The verdicts, by rising certainty.
const (
	notMatrix MatrixVerdict = iota
	PerhapsMatrix
	SurelyMatrix
)

// JudgeMatrix tells a matrix from a list of edges. A few weighted edges make a square
// too, but hardly one of only 0 and 1, or with a zero diagonal.
func JudgeMatrix(text []byte) MatrixVerdict {
	lines := bytes.Count(text, []byte{'\n'})
	if len(text) < lines*lines/16 {
		return notMatrix
	}
	m, err := readMatrix(&parse.Parser{}, text)
	switch {
	case err != nil || len(m.entries) < 3:
		return notMatrix
	case m.names != nil && (tableRow{cells: m.names}).namesEnds():
		return notMatrix
	case !m.weighted():
		return SurelyMatrix
	case len(m.entries) > 3 || !m.some(func(i, j int, value graph.Value) bool { return i == j && value.String() != "0" }):
		return PerhapsMatrix
	}
	return notMatrix
}

func (r tableRow) namesEnds() bool {
	_, found := usualEnds(r.cells)
	return found
}
