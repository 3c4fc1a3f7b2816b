package networks

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// pajekParser reads one network of a Pajek file.
type pajekParser struct {
	*parse.Draft
	lines *parse.LineScanner
	row   parse.Splitter
	// order is the number of vertices, or -1 before "*Vertices". In a two-mode network,
	// the first firstMode of them make up one side.
	order, firstMode int
	labels           map[int]string
	// section is the keyword that the rows stand under, and relation is its name.
	section  string
	relation []parse.Attribute
	rows     int
}

// LooksLikePajek judges a file by its start.
func LooksLikePajek(head []byte) bool {
	rows := parse.LeadingRows(head)
	return len(rows) > 0 && slices.Contains([]string{"*vertices", "*network"}, strings.ToLower(rows[0][0]))
}

// OpenPajek streams the networks of a Pajek file or project.
func OpenPajek(s *parse.LineScanner) parse.Source {
	return func() (parse.Record, error) {
		if !s.ScanData("%") {
			return s.End()
		}
		s.Hold()
		p := &pajekParser{Draft: parse.NewDraft(s.Parser), lines: s, row: parse.Splitter{Names: math.MaxInt}, order: -1, labels: map[int]string{}}
		return s.Record(p.read())
	}
}

func (p *pajekParser) read() (*graph.Graph, error) {
	for p.Err == nil && p.lines.ScanData("%") {
		fields := p.row.Split(p.lines.Text)
		keyword := ""
		if p.lines.Text[0] == '*' {
			keyword = strings.ToLower(string(fields[0][1:]))
		}
		if keyword == "network" && p.order >= 0 {
			p.lines.Hold()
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
		p.Complain(`the network has no "*Vertices" line`)
	}
	if p.Err != nil {
		return nil, p.Err
	}
	p.completeVertices()
	return p.Build(parse.Habits{FreeAttributes: p.firstMode == 0, EdgeLabels: []string{}})
}

func (p *pajekParser) startSection(keyword string, fields [][]byte) {
	p.endSection()
	switch keyword {
	case "network":
		p.Lose("the names of graphs")
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		p.Drop("Pajek's partitions and vectors")
		keyword = "skipped"
	case "vertices":
		if p.section == "skipped" {
			return
		}
		p.declareVertices(fields)
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		if p.order < 0 {
			p.Complain(`"*Vertices" must come first`)
		}
		p.relation = nil
		if len(fields) > 0 && parse.StartsWithAny(fields[0], ":") {
			name := bytes.TrimPrefix(fields[len(fields)-1], []byte{':'})
			p.relation = []parse.Attribute{{Name: "relation", Value: p.InferValue(string(name))}}
		}
		if len(p.Edges) == 0 {
			p.Directed = strings.HasPrefix(keyword, "arcs")
		}
	default:
		p.Complain(fmt.Sprintf("cannot read the section %q", "*"+keyword))
	}
	p.section = keyword
	p.rows = 0
}

func (p *pajekParser) endSection() {
	rows, _ := p.matrixSize()
	if p.section == "matrix" && p.rows != rows {
		p.Complain(fmt.Sprintf("the matrix has %d rows, where %d are expected", p.rows, rows))
	}
}

func (p *pajekParser) declareVertices(fields [][]byte) {
	var sizes [2]int
	valid := len(fields) == 1 || len(fields) == 2
	for i := 0; valid && i < len(fields); i++ {
		sizes[i], valid = parse.WholeNumber(fields[i])
	}
	if !valid || sizes[1] > sizes[0] || p.order >= 0 {
		p.Complain(`expected one line "*Vertices N", found ` + parse.Excerpt(p.lines.Text))
		return
	}
	p.order, p.firstMode = sizes[0], sizes[1]
	p.Err = p.CheckSize(p.order, 0)
}

// index reads the number of a vertex. Vertices are drafted only as far as rows name them.
func (p *pajekParser) index(field []byte) int {
	number, whole := parse.WholeNumber(field)
	if !whole || number < 1 || number > p.order {
		p.Complain(fmt.Sprintf("expected a vertex in 1..%d, found %s", p.order, parse.Excerpt(field)))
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
			p.Complain("expected two vertices, found " + parse.Excerpt(p.lines.Text))
			return
		}
		p.Edge(p.index(fields[0]), p.index(fields[1]), p.section == "arcs", p.parameters(fields[2:], p.relation, "weight"))
	case "arcslist", "edgeslist":
		for _, field := range fields[1:] {
			p.Edge(p.index(fields[0]), p.index(field), p.section == "arcslist", p.relation)
		}
	case "matrix":
		p.readMatrixRow(fields)
	default:
		p.Complain(`expected "*Vertices", found ` + parse.Excerpt(p.lines.Text))
	}
	p.rows++
}

func (p *pajekParser) readVertex(fields [][]byte) {
	v := p.index(fields[0])
	if _, repeated := p.labels[v]; repeated {
		p.Complain("a second row for vertex " + parse.Excerpt(fields[0]))
	}
	if p.Err != nil || len(fields) < 2 {
		return
	}
	if bytes.Count(p.lines.Text, []byte{'"'}) == 1 && parse.StartsWithAny(fields[1], `"`) {
		p.Complain("a label is never closed")
	}
	p.labels[v] = strings.ReplaceAll(string(fields[1]), "&#34;", `"`)
	p.draftUpTo(v + 1)
	p.Vertices[v].Attributes = p.parameters(fields[2:], nil, "x", "y", "z")
}

// parameters reads up to as many numbers as have names, then a shape, and then pairs of
// a name and a value.
func (p *pajekParser) parameters(fields [][]byte, base []parse.Attribute, numbers ...string) []parse.Attribute {
	list := slices.Clone(base)
	for _, name := range numbers {
		if len(fields) > 0 && parse.IsNumeric(string(fields[0])) {
			list = append(list, parse.Attribute{Name: name, Value: p.InferValue(string(fields[0]))})
			fields = fields[1:]
		}
	}
	if last := len(fields) - 1; last%2 == 0 && parse.StartsWithAny(fields[last], "[") {
		list = append(list, parse.Attribute{Name: "time", Value: graph.Text(string(fields[last]))})
		fields = fields[:last]
	}
	if len(fields)%2 == 1 && p.section == "vertices" {
		list = append(list, parse.Attribute{Name: "shape", Value: graph.Text(string(fields[0]))})
		fields = fields[1:]
	}
	if len(fields)%2 == 1 || len(fields) > parse.MaxAttributes {
		p.Complain("expected pairs of a name and a value at the end of " + parse.Excerpt(p.lines.Text))
		return nil
	}
	for pair := range slices.Chunk(fields, 2) {
		list = parse.SetAttribute(list, parse.Attribute{Name: string(pair[0]), Value: p.InferValue(string(pair[1]))})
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
		p.Complain(fmt.Sprintf("expected a matrix of %d rows and %d columns", rows, columns))
		return
	}
	p.Directed = p.Directed || len(p.Edges) == 0 && p.firstMode == 0
	for column, field := range fields {
		weight, ok := graph.ParseNumber(string(field))
		if !ok {
			p.Complain("expected a number, found " + parse.Excerpt(field))
		} else if weight.String() != "0" {
			p.Edge(p.rows, p.firstMode+column, p.firstMode == 0, append(slices.Clone(p.relation), parse.Attribute{Name: "weight", Value: weight}))
		}
	}
}

func (p *pajekParser) draftUpTo(count int) {
	for len(p.Vertices) < count {
		p.Vertices = append(p.Vertices, parse.DraftVertex{Name: strconv.Itoa(len(p.Vertices) + 1)})
	}
}

// completeVertices names vertices by their labels if each has its own, and marks the sides.
func (p *pajekParser) completeVertices() {
	p.draftUpTo(p.order)
	distinct := map[string]bool{}
	for _, label := range p.labels {
		distinct[label] = true
	}
	for v := range p.Vertices {
		vertex := &p.Vertices[v]
		if label, given := p.labels[v]; len(distinct) == p.order {
			vertex.Name = label
		} else if given {
			vertex.Attributes = parse.SetAttribute(vertex.Attributes, parse.Attribute{Name: "name", Value: graph.Text(label)})
		}
		if p.firstMode > 0 {
			side := 1 + min(v/p.firstMode, 1)
			vertex.Attributes = parse.SetAttribute(vertex.Attributes, parse.Attribute{Name: graph.LabelAttribute, Value: graph.Int(side)})
		}
	}
}
