package numbered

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

// A TU data set is NAME_A.txt, with an arc a line, and files beside it with a line for each
// vertex or arc. Vertices count from 1 through all graphs.

// TUCompanion returns the path of another file of the data set, or "" if there is none.
func TUCompanion(p *parse.Parser, part string) string {
	prefix, found := strings.CutSuffix(strings.TrimSuffix(p.File, ".gz"), "_A.txt")
	if !found {
		return ""
	}
	for _, ending := range []string{".txt", ".txt.gz"} {
		if file, err := p.OpenFile(prefix + "_" + part + ending); err == nil {
			file.Close()
			return prefix + "_" + part + ending
		}
	}
	return ""
}

// tuSet holds a data set as numbers, since arcs need not come in the order of their graphs.
type tuSet struct {
	*parse.LineScanner
	// starts holds the first vertex of each graph, and then the number of vertices.
	starts []int
	arcs   [][2]int32
	// arcsOf lists the arcs of each graph.
	arcsOf                  [][]int32
	vertexValues, arcValues []tuColumn
}

type tuColumn struct {
	name   string
	values []graph.Value
}

// OpenTU streams the graphs of a TU data set, whose other files lie beside this one.
func OpenTU(s *parse.LineScanner) parse.Source {
	set := &tuSet{LineScanner: s}
	err := set.load()
	next := 0
	return func() (parse.Record, error) {
		if err != nil {
			return parse.Record{}, err
		}
		if next == len(set.arcsOf) {
			return s.End()
		}
		next++
		g, err := set.graph(next - 1)
		return parse.Record{Graph: g}, err
	}
}

func (t *tuSet) load() error {
	path := TUCompanion(t.Parser, "graph_indicator")
	if path == "" {
		return t.Fail("a TU data set is a file NAME_A.txt with NAME_graph_indicator.txt beside it")
	}
	if err := t.WithFile(path, t.readIndicator); err != nil {
		return err
	}
	if err := t.readArcs(); err != nil {
		return err
	}
	t.Line = 0
	if TUCompanion(t.Parser, "graph_labels") != "" || TUCompanion(t.Parser, "graph_attributes") != "" {
		t.Lose("the attributes of graphs")
	}
	var vertexErr, arcErr error
	t.vertexValues, vertexErr = t.readValues("node", t.starts[len(t.starts)-1])
	t.arcValues, arcErr = t.readValues("edge", len(t.arcs))
	return cmp.Or(vertexErr, arcErr, t.checkMirrored())
}

func (t *tuSet) readIndicator(s *parse.LineScanner) error {
	vertices, last := 0, -1
	for ; s.Scan(); vertices++ {
		number, whole := parse.WholeNumber(s.Text)
		if !whole || number < last {
			return s.Fail("expected the number of a graph, in rising order, found " + parse.Excerpt(s.Text))
		}
		if number > last {
			t.starts = append(t.starts, vertices)
		}
		last = number
		if err := s.CheckSize(vertices+1-t.starts[len(t.starts)-1], 0); err != nil {
			return err
		}
	}
	t.arcsOf = make([][]int32, len(t.starts))
	t.starts = append(t.starts, vertices)
	return nil
}

func (t *tuSet) graphOf(v int) int {
	after, _ := slices.BinarySearch(t.starts, v+1)
	return after - 1
}

func (t *tuSet) readArcs() error {
	row, vertices := parse.Splitter{Separator: ',', Names: 2}, t.starts[len(t.starts)-1]
	for t.Scan() {
		fields := row.Split(t.Text)
		if len(fields) != 2 {
			return t.Fail("expected two vertices, found " + parse.Excerpt(t.Text))
		}
		var ends [2]int32
		for i, field := range fields {
			number, whole := parse.WholeNumber(field)
			if !whole || number < 1 || number > vertices {
				return t.Fail(fmt.Sprintf("expected a vertex in 1..%d, found %s", vertices, parse.Excerpt(field)))
			}
			ends[i] = int32(number - 1)
		}
		owner := t.graphOf(int(ends[0]))
		if owner != t.graphOf(int(ends[1])) {
			return t.Fail("this edge joins two graphs")
		}
		t.arcsOf[owner] = append(t.arcsOf[owner], int32(len(t.arcs)))
		t.arcs = append(t.arcs, ends)
		if err := t.CheckSize(0, len(t.arcsOf[owner])/2); err != nil {
			return err
		}
	}
	return t.Failure
}

// checkMirrored refuses to guess at an arc without its opposite.
func (t *tuSet) checkMirrored() error {
	if !t.AsStored() {
		return nil
	}
	for _, own := range t.arcsOf {
		present := make(map[[2]int32]bool, len(own))
		for _, a := range own {
			present[t.arcs[a]] = true
		}
		for _, a := range own {
			if from, to := t.arcs[a][0], t.arcs[a][1]; !present[[2]int32{to, from}] {
				return t.Fail(fmt.Sprintf("%d, %d is listed in one direction only; choose --directed or --undirected", from+1, to+1))
			}
		}
	}
	return nil
}

// readValues reads the labels and attributes of the nodes or edges, where there are any.
func (t *tuSet) readValues(owner string, items int) (all []tuColumn, err error) {
	for _, kind := range []string{graph.LabelAttribute, "attribute"} {
		path := TUCompanion(t.Parser, owner+"_"+kind+"s")
		if path == "" || err != nil {
			continue
		}
		err = t.WithFile(path, func(s *parse.LineScanner) error {
			columns, err := readTUColumns(s, kind, items)
			all = append(all, columns...)
			return err
		})
	}
	return all, err
}

// readTUColumns makes a whole line the label, and each of its fields an attribute.
func readTUColumns(s *parse.LineScanner, kind string, items int) (columns []tuColumn, err error) {
	rows := 0
	for ; s.Scan(); rows++ {
		fields := bytes.Split(bytes.ReplaceAll(s.Text, []byte{' '}, nil), []byte{','})
		if kind == graph.LabelAttribute {
			fields = [][]byte{bytes.Join(fields, []byte{','})}
		}
		for rows == 0 && len(columns) < min(len(fields), parse.MaxAttributes) {
			columns = append(columns, tuColumn{name: kind + strconv.Itoa(len(columns)+1)})
		}
		if len(fields) != len(columns) || rows == items {
			return nil, s.Fail(fmt.Sprintf("expected %d lines of %d values each", items, len(columns)))
		}
		for i, field := range fields {
			columns[i].values = append(columns[i].values, s.InferValue(string(field)))
		}
	}
	if rows < items {
		return nil, s.Fail(fmt.Sprintf("the file ends after %d of %d lines", rows, items))
	}
	if len(columns) == 1 {
		columns[0].name = kind
	}
	return columns, nil
}

func (t *tuSet) graph(index int) (*graph.Graph, error) {
	first, end := t.starts[index], t.starts[index+1]
	b := graph.NewBuilder(end-first, t.ForceDirected)
	b.NumberFrom(first + 1)
	for _, column := range t.vertexValues {
		for v, value := range column.values[first:end] {
			b.SetVertexAttribute(column.name, v, value)
		}
	}
	for _, a := range t.arcsOf[index] {
		from, to := int(t.arcs[a][0]), int(t.arcs[a][1])
		if from > to && t.AsStored() && t.Multi {
			continue // its opposite is the edge
		}
		e := b.AddEdge(from-first, to-first)
		for _, column := range t.arcValues {
			b.SetEdgeAttribute(column.name, e, column.values[a])
		}
	}
	return t.Finish(b, parse.Habits{Merge: true, ListsBothEnds: true})
}
