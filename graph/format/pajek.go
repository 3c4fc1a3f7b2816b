package format

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// pajekParser reads one network of a Pajek file.
type pajekParser struct {
	*draft
	lines *lineScanner
	row   splitter
	// order is the number of vertices, or -1 before "*Vertices". In a two-mode network,
	// the first firstMode of them make up one side.
	order, firstMode int
	labels           map[int]string
	// section is the keyword that the rows stand under, and relation is its name.
	section  string
	relation []attribute
	rows     int
}

func looksLikePajek(head []byte) bool {
	rows := leadingRows(head)
	return len(rows) > 0 && slices.Contains([]string{"*vertices", "*network"}, strings.ToLower(rows[0][0]))
}

func openPajek(s *lineScanner) graphSource {
	return func() (Record, error) {
		if !s.scanData("%") {
			return s.end()
		}
		s.hold()
		p := &pajekParser{draft: newDraft(s.parser), lines: s, row: splitter{names: math.MaxInt}, order: -1, labels: map[int]string{}}
		return s.record(p.read())
	}
}

func (p *pajekParser) read() (*graph.Graph, error) {
	for p.err == nil && p.lines.scanData("%") {
		fields := p.row.split(p.lines.text)
		keyword := ""
		if p.lines.text[0] == '*' {
			keyword = strings.ToLower(string(fields[0][1:]))
		}
		if keyword == "network" && p.order >= 0 {
			p.lines.hold()
			break
		}
		if keyword != "" {
			p.startSection(keyword, fields[1:])
		} else {
			p.readRow(fields)
		}
	}
	p.endSection()
	if p.order < 0 {
		p.complain(`the network has no "*Vertices" line`)
	}
	if p.err != nil {
		return nil, p.err
	}
	p.completeVertices()
	return p.build(habits{freeAttributes: p.firstMode == 0, edgeLabels: []string{}})
}

func (p *pajekParser) startSection(keyword string, fields [][]byte) {
	p.endSection()
	switch keyword {
	case "network":
		p.lose("the names of graphs")
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		p.lose("Pajek's partitions and vectors")
		keyword = "skipped"
	case "vertices":
		if p.section == "skipped" {
			return
		}
		p.declareVertices(fields)
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		if p.order < 0 {
			p.complain(`"*Vertices" must come first`)
		}
		p.relation = nil
		if len(fields) > 0 && startsWithAny(fields[0], ":") {
			name := bytes.TrimPrefix(fields[len(fields)-1], []byte{':'})
			p.relation = []attribute{{"relation", p.inferValue(string(name))}}
		}
		if len(p.edges) == 0 {
			p.directed = strings.HasPrefix(keyword, "arcs")
		}
	default:
		p.complain(fmt.Sprintf("cannot read the section %q", "*"+keyword))
	}
	p.section = keyword
	p.rows = 0
}

func (p *pajekParser) endSection() {
	rows, _ := p.matrixSize()
	if p.section == "matrix" && p.rows != rows {
		p.complain(fmt.Sprintf("the matrix has %d rows, where %d are expected", p.rows, rows))
	}
}

func (p *pajekParser) declareVertices(fields [][]byte) {
	var sizes [2]int
	valid := len(fields) == 1 || len(fields) == 2
	for i := 0; valid && i < len(fields); i++ {
		sizes[i], valid = wholeNumber(fields[i])
	}
	if !valid || sizes[1] > sizes[0] || p.order >= 0 {
		p.complain(`expected one line "*Vertices N", found ` + excerpt(p.lines.text))
		return
	}
	p.order, p.firstMode = sizes[0], sizes[1]
	p.err = p.checkSize(p.order, 0)
}

// index reads the number of a vertex. Vertices are drafted only as far as rows name them.
func (p *pajekParser) index(field []byte) int {
	number, whole := wholeNumber(field)
	if !whole || number < 1 || number > p.order {
		p.complain(fmt.Sprintf("expected a vertex in 1..%d, found %s", p.order, excerpt(field)))
	}
	return number - 1
}

func (p *pajekParser) readRow(fields [][]byte) {
	switch p.section {
	case "skipped":
	case "vertices":
		p.readVertex(fields)
	case "arcs", "edges":
		if len(fields) < 2 {
			p.complain("expected two vertices, found " + excerpt(p.lines.text))
			return
		}
		p.edge(p.index(fields[0]), p.index(fields[1]), p.section == "arcs", p.parameters(fields[2:], p.relation, "weight"))
	case "arcslist", "edgeslist":
		for _, field := range fields[1:] {
			p.edge(p.index(fields[0]), p.index(field), p.section == "arcslist", p.relation)
		}
	case "matrix":
		p.readMatrixRow(fields)
	default:
		p.complain(`expected "*Vertices", found ` + excerpt(p.lines.text))
	}
	p.rows++
}

func (p *pajekParser) readVertex(fields [][]byte) {
	v := p.index(fields[0])
	if _, repeated := p.labels[v]; repeated {
		p.complain("a second row for vertex " + excerpt(fields[0]))
	}
	if p.err != nil || len(fields) < 2 {
		return
	}
	if bytes.Count(p.lines.text, []byte{'"'}) == 1 && startsWithAny(fields[1], `"`) {
		p.complain("a label is never closed")
	}
	p.labels[v] = strings.ReplaceAll(string(fields[1]), "&#34;", `"`)
	p.draftUpTo(v + 1)
	p.vertices[v].attributes = p.parameters(fields[2:], nil, "x", "y", "z")
}

// parameters reads up to as many numbers as have names, then a shape, and then pairs of
// a name and a value.
func (p *pajekParser) parameters(fields [][]byte, base []attribute, numbers ...string) []attribute {
	list := slices.Clone(base)
	for _, name := range numbers {
		if len(fields) > 0 && isNumeric(string(fields[0])) {
			list = append(list, attribute{name, p.inferValue(string(fields[0]))})
			fields = fields[1:]
		}
	}
	if last := len(fields) - 1; last%2 == 0 && startsWithAny(fields[last], "[") {
		list = append(list, attribute{"time", graph.Text(string(fields[last]))})
		fields = fields[:last]
	}
	if len(fields)%2 == 1 && p.section == "vertices" {
		list = append(list, attribute{"shape", graph.Text(string(fields[0]))})
		fields = fields[1:]
	}
	if len(fields)%2 == 1 || len(fields) > maxAttributes {
		p.complain("expected pairs of a name and a value at the end of " + excerpt(p.lines.text))
		return nil
	}
	for pair := range slices.Chunk(fields, 2) {
		list = setAttribute(list, attribute{string(pair[0]), p.inferValue(string(pair[1]))})
	}
	return list
}

func (p *pajekParser) matrixSize() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.order - p.firstMode
	}
	return p.order, p.order
}

func (p *pajekParser) readMatrixRow(fields [][]byte) {
	rows, columns := p.matrixSize()
	if len(fields) != columns || p.rows == rows {
		p.complain(fmt.Sprintf("expected a matrix of %d rows and %d columns", rows, columns))
		return
	}
	p.directed = p.directed || len(p.edges) == 0 && p.firstMode == 0
	for column, field := range fields {
		weight, ok := graph.ParseNumber(string(field))
		if !ok {
			p.complain("expected a number, found " + excerpt(field))
		} else if weight.String() != "0" {
			p.edge(p.rows, p.firstMode+column, p.firstMode == 0, append(slices.Clone(p.relation), attribute{"weight", weight}))
		}
	}
}

func (p *pajekParser) draftUpTo(count int) {
	for len(p.vertices) < count {
		p.vertices = append(p.vertices, draftVertex{name: strconv.Itoa(len(p.vertices) + 1)})
	}
}

// completeVertices names vertices by their labels if each has its own, and marks the sides.
func (p *pajekParser) completeVertices() {
	p.draftUpTo(p.order)
	distinct := map[string]bool{}
	for _, label := range p.labels {
		distinct[label] = true
	}
	for v := range p.vertices {
		vertex := &p.vertices[v]
		if label, given := p.labels[v]; len(distinct) == p.order {
			vertex.name = label
		} else if given {
			vertex.attributes = setAttribute(vertex.attributes, attribute{"name", graph.Text(label)})
		}
		if p.firstMode > 0 {
			side := 1 + min(v/p.firstMode, 1)
			vertex.attributes = setAttribute(vertex.attributes, attribute{graph.LabelAttribute, graph.Int(side)})
		}
	}
}
