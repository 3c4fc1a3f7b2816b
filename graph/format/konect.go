package format

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// konectHeader returns the words of a first line such as "% asym positive".
func konectHeader(head []byte) (structure, weights string, found bool) {
	line, _, _ := bytes.Cut(head, []byte{'\n'})
	line, isComment := bytes.CutPrefix(line, []byte{'%'})
	words := strings.Fields(strings.ToLower(string(line)))
	if !isComment || len(words) == 0 || !slices.Contains([]string{"sym", "asym", "bip"}, words[0]) {
		return "", "", false
	}
	return words[0], strings.Join(words[1:], " "), true
}

// konectSizes reads the optional second line: edges, and the vertices of each column.
func konectSizes(s *lineScanner) (sizes [3]int) {
	if !s.scan() {
		return sizes
	}
	s.hold()
	words := bytes.Fields(s.text[1:])
	if s.text[0] != '%' || len(words) != len(sizes) {
		return sizes
	}
	for i, word := range words {
		number, whole := wholeNumber(word)
		if !whole {
			return [3]int{}
		}
		sizes[i] = number
	}
	return sizes
}

type konectParser struct {
	*edgeCollector
	bipartite bool
	name      []byte
}

// end returns the vertex that a column names. The sides of a bipartite graph each count
// from 1, so their names get a letter.
func (k *konectParser) end(column int, name []byte) int {
	if !k.bipartite {
		return k.vertex(name)
	}
	k.name = append(append(k.name[:0], "LR"[column]), name...)
	v := k.vertex(k.name)
	k.builder.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(column+1))
	return v
}

func readKONECT(s *lineScanner) (*graph.Graph, error) {
	s.scan()
	structure, weights, found := konectHeader(s.text)
	if !found {
		return nil, s.fail(`expected a first line such as "% sym unweighted", found ` + excerpt(s.text))
	}
	sizes := konectSizes(s)
	if err := s.checkSize(max(sizes[1], sizes[2]), sizes[0]); err != nil {
		return nil, err
	}
	k := &konectParser{edgeCollector: newEdgeCollector(s.parser, structure == "asym", streamedMaxNumber), bipartite: structure == "bip"}
	row, ends := splitter{separator: ',', names: 2}, []string{"", ""}
	for k.err == nil && s.scanData("%#") {
		fields := row.split(s.text)
		if len(fields) < 2 || !isNumber(fields[0]) || !isNumber(fields[1]) {
			return nil, s.fail("expected the numbers of two vertices, found " + excerpt(s.text))
		}
		e := k.edge(k.end(0, fields[0]), k.end(1, fields[1]))
		k.setColumns(e, fields, ends)
	}
	if k.edges < sizes[0] {
		k.complain(fmt.Sprintf("the file ends after %d of the %d edges that it declares", k.edges, sizes[0]))
	}
	k.addLoneVertices(sizes[1], sizes[2])
	if weights == "positive" || weights == "dynamic" || strings.HasPrefix(weights, "multi") {
		return k.build(habits{multigraph: true})
	}
	return k.buildNoting(habits{merge: true})
}

// addLoneVertices completes the declared vertices with the numbers that no edge named.
func (k *konectParser) addLoneVertices(left, right int) {
	if !k.bipartite {
		left, right = max(left, right), 0
	}
	for column, count := range []int{left, right} {
		for number := 1; number <= count && k.vertices < left+right && k.err == nil; number++ {
			k.end(column, strconv.AppendInt(nil, int64(number), 10))
		}
	}
}
