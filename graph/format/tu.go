package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// A TU data set is NAME_A.txt, with an arc a line, and files beside it with a line for each
// vertex or arc. Vertices count from 1 through all graphs.

// tuCompanion returns the path of another file of the data set, or "" if there is none.
func (p *parser) tuCompanion(part string) string {
	prefix, found := strings.CutSuffix(strings.TrimSuffix(p.file, ".gz"), "_A.txt")
	if !found {
		return ""
	}
	for _, ending := range []string{".txt", ".txt.gz"} {
		if file, err := p.open(prefix + "_" + part + ending); err == nil {
			file.Close()
			return prefix + "_" + part + ending
		}
	}
	return ""
}

// tuSet holds a data set as numbers, since arcs need not come in the order of their graphs.
type tuSet struct {
	*lineScanner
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

func openTU(s *lineScanner) graphSource {
	set := &tuSet{lineScanner: s}
	err := set.load()
	next := 0
	return func() (Record, error) {
		if err != nil {
			return Record{}, err
		}
		if next == len(set.arcsOf) {
			return s.end()
		}
		next++
		g, err := set.graph(next - 1)
		return Record{graph: g}, err
	}
}

func (t *tuSet) load() error {
	path := t.tuCompanion("graph_indicator")
	if path == "" {
		return t.fail("a TU data set is a file NAME_A.txt with NAME_graph_indicator.txt beside it")
	}
	if err := t.withFile(path, t.readIndicator); err != nil {
		return err
	}
	if err := t.readArcs(); err != nil {
		return err
	}
	t.line = 0
	if t.tuCompanion("graph_labels") != "" || t.tuCompanion("graph_attributes") != "" {
		t.lose("the attributes of graphs")
	}
	var vertexErr, arcErr error
	t.vertexValues, vertexErr = t.readValues("node", t.starts[len(t.starts)-1])
	t.arcValues, arcErr = t.readValues("edge", len(t.arcs))
	return cmp.Or(vertexErr, arcErr, t.checkMirrored())
}

func (t *tuSet) readIndicator(s *lineScanner) error {
	vertices, last := 0, -1
	for ; s.scan(); vertices++ {
		number, whole := wholeNumber(s.text)
		if !whole || number < last {
			return s.fail("expected the number of a graph, in rising order, found " + excerpt(s.text))
		}
		if number > last {
			t.starts = append(t.starts, vertices)
		}
		last = number
		if err := s.checkSize(vertices+1-t.starts[len(t.starts)-1], 0); err != nil {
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
	row, vertices := splitter{separator: ',', names: 2}, t.starts[len(t.starts)-1]
	for t.scan() {
		fields := row.split(t.text)
		if len(fields) != 2 {
			return t.fail("expected two vertices, found " + excerpt(t.text))
		}
		var ends [2]int32
		for i, field := range fields {
			number, whole := wholeNumber(field)
			if !whole || number < 1 || number > vertices {
				return t.fail(fmt.Sprintf("expected a vertex in 1..%d, found %s", vertices, excerpt(field)))
			}
			ends[i] = int32(number - 1)
		}
		owner := t.graphOf(int(ends[0]))
		if owner != t.graphOf(int(ends[1])) {
			return t.fail("this edge joins two graphs")
		}
		t.arcsOf[owner] = append(t.arcsOf[owner], int32(len(t.arcs)))
		t.arcs = append(t.arcs, ends)
		if err := t.checkSize(0, len(t.arcsOf[owner])/2); err != nil {
			return err
		}
	}
	return t.failure
}

// checkMirrored refuses to guess at an arc without its opposite.
func (t *tuSet) checkMirrored() error {
	if t.Direction != AsStored {
		return nil
	}
	for _, own := range t.arcsOf {
		present := make(map[[2]int32]bool, len(own))
		for _, a := range own {
			present[t.arcs[a]] = true
		}
		for _, a := range own {
			if from, to := t.arcs[a][0], t.arcs[a][1]; !present[[2]int32{to, from}] {
				return t.fail(fmt.Sprintf("%d, %d is listed in one direction only; choose --directed or --undirected", from+1, to+1))
			}
		}
	}
	return nil
}

// readValues reads the labels and attributes of the nodes or edges, where there are any.
func (t *tuSet) readValues(owner string, items int) (all []tuColumn, err error) {
	for _, kind := range []string{graph.LabelAttribute, "attribute"} {
		path := t.tuCompanion(owner + "_" + kind + "s")
		if path == "" || err != nil {
			continue
		}
		err = t.withFile(path, func(s *lineScanner) error {
			columns, err := readTUColumns(s, kind, items)
			all = append(all, columns...)
			return err
		})
	}
	return all, err
}

// readTUColumns makes a whole line the label, and each of its fields an attribute.
func readTUColumns(s *lineScanner, kind string, items int) (columns []tuColumn, err error) {
	rows := 0
	for ; s.scan(); rows++ {
		fields := bytes.Split(bytes.ReplaceAll(s.text, []byte{' '}, nil), []byte{','})
		if kind == graph.LabelAttribute {
			fields = [][]byte{bytes.Join(fields, []byte{','})}
		}
		for rows == 0 && len(columns) < min(len(fields), maxAttributes) {
			columns = append(columns, tuColumn{name: kind + strconv.Itoa(len(columns)+1)})
		}
		if len(fields) != len(columns) || rows == items {
			return nil, s.fail(fmt.Sprintf("expected %d lines of %d values each", items, len(columns)))
		}
		for i, field := range fields {
			columns[i].values = append(columns[i].values, s.inferValue(string(field)))
		}
	}
	if rows < items {
		return nil, s.fail(fmt.Sprintf("the file ends after %d of %d lines", rows, items))
	}
	if len(columns) == 1 {
		columns[0].name = kind
	}
	return columns, nil
}

func (t *tuSet) graph(index int) (*graph.Graph, error) {
	first, end := t.starts[index], t.starts[index+1]
	b := graph.NewBuilder(end-first, t.Direction == Directed)
	b.NumberFrom(first + 1)
	for _, column := range t.vertexValues {
		for v, value := range column.values[first:end] {
			b.SetVertexAttribute(column.name, v, value)
		}
	}
	for _, a := range t.arcsOf[index] {
		from, to := int(t.arcs[a][0]), int(t.arcs[a][1])
		if from > to && t.Direction == AsStored && t.Multi {
			continue // its opposite is the edge
		}
		e := b.AddEdge(from-first, to-first)
		for _, column := range t.arcValues {
			b.SetEdgeAttribute(column.name, e, column.values[a])
		}
	}
	return t.finish(b, habits{merge: true, listsBothEnds: true})
}
