package networks

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// KONECTHeader returns the words of a first line such as "% asym positive".
func KONECTHeader(head []byte) (structure, weights string, found bool) {
	line, _, _ := bytes.Cut(head, []byte{'\n'})
	line, isComment := bytes.CutPrefix(line, []byte{'%'})
	words := strings.Fields(strings.ToLower(string(line)))
	if !isComment || len(words) == 0 || !slices.Contains([]string{"sym", "asym", "bip"}, words[0]) {
		return "", "", false
	}
	return words[0], strings.Join(words[1:], " "), true
}

// konectSizes reads the optional second line: edges, and the vertices of each column.
func konectSizes(s *parse.LineScanner) (sizes [3]int) {
	if !s.Scan() {
		return sizes
	}
	s.Hold()
	words := bytes.Fields(s.Text[1:])
	if s.Text[0] != '%' || len(words) != len(sizes) {
		return sizes
	}
	for i, word := range words {
		number, whole := parse.WholeNumber(word)
		if !whole {
			return [3]int{}
		}
		sizes[i] = number
	}
	return sizes
}

type konectParser struct {
	*parse.EdgeCollector
	bipartite bool
	name      []byte
}

// end returns the vertex that a column names. The sides of a bipartite graph each count
// from 1, so their names get a letter.
func (k *konectParser) end(column int, name []byte) int {
	if !k.bipartite {
		return k.Vertex(name)
	}
	k.name = append(append(k.name[:0], "LR"[column]), name...)
	v := k.Vertex(k.name)
	k.Builder.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(column+1))
	return v
}

// ReadKONECT reads a file of the KONECT collection, whose first line says what kind of network it is.
func ReadKONECT(s *parse.LineScanner) (*graph.Graph, error) {
	s.Scan()
	structure, weights, found := KONECTHeader(s.Text)
	if !found {
		return nil, s.Fail(`expected a first line such as "% sym unweighted", found ` + parse.Excerpt(s.Text))
	}
	sizes := konectSizes(s)
	if err := s.CheckSize(max(sizes[1], sizes[2]), sizes[0]); err != nil {
		return nil, err
	}
	k := &konectParser{EdgeCollector: parse.NewEdgeCollector(s.Parser, structure == "asym", parse.StreamedMaxNumber), bipartite: structure == "bip"}
	row, ends := parse.Splitter{Separator: ',', Names: 2}, []string{"", ""}
	for k.Err == nil && s.ScanData("%#") {
		fields := row.Split(s.Text)
		if len(fields) < 2 || !parse.IsNumber(fields[0]) || !parse.IsNumber(fields[1]) {
			return nil, s.Fail("expected the numbers of two vertices, found " + parse.Excerpt(s.Text))
		}
		e := k.Edge(k.end(0, fields[0]), k.end(1, fields[1]))
		k.SetColumns(e, fields, ends)
	}
	if k.Edges < sizes[0] {
		k.Complain(fmt.Sprintf("the file ends after %d of the %d edges that it declares", k.Edges, sizes[0]))
	}
	k.addLoneVertices(sizes[1], sizes[2])
	if weights == "positive" || weights == "dynamic" || strings.HasPrefix(weights, "multi") {
		return k.Build(parse.Habits{Multigraph: true})
	}
	return k.BuildNoting(parse.Habits{Merge: true})
}

// addLoneVertices completes the declared vertices with the numbers that no edge named.
func (k *konectParser) addLoneVertices(left, right int) {
	if !k.bipartite {
		left, right = max(left, right), 0
	}
	for column, count := range []int{left, right} {
		for number := 1; number <= count && k.Vertices < left+right && k.Err == nil; number++ {
			k.end(column, strconv.AppendInt(nil, int64(number), 10))
		}
	}
}
