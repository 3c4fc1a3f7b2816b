package networks

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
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
	// added holds the rows of a dynamic network, or nil for one that is removed. present lists the others by their ends.
	added   [][]byte
	present map[[2]int][]int
}

func (k *konectParser) add(fields [][]byte) {
	k.SetColumns(k.Edge(k.end(0, fields[0]), k.end(1, fields[1])), fields, []string{"", ""})
}

// addRepeated adds as many edges as the third column says, each of weight 1.
func (k *konectParser) addRepeated(fields [][]byte) {
	value, _ := graph.ParseNumber(string(fields[2]))
	count, whole := value.Int()
	if !whole || count < 1 {
		k.Complain(`under "positive", expected a number of edges, found ` + parse.Excerpt(fields[2]))
		return
	}
	k.Err = k.CheckSize(k.Vertices, k.Edges+min(count, math.MaxInt-k.Edges))
	fields[2] = []byte{'1'}
	for ; count > 0 && k.Err == nil; count-- {
		k.add(fields)
	}
}

// change adds an edge to a dynamic network, or with -1 removes the newest between its ends.
func (k *konectParser) change(fields [][]byte, directed bool) {
	ends := [2]int{k.end(0, fields[0]), k.end(1, fields[1])}
	if !directed {
		slices.Sort(ends[:])
	}
	switch rows := k.present[ends]; {
	case len(fields) < 3 || string(fields[2]) != "-1":
		k.present[ends] = append(rows, len(k.added))
		k.added = append(k.added, bytes.Join(fields, []byte{' '}))
		k.Err = cmp.Or(k.Err, k.CheckSize(k.Vertices, len(k.added)))
	case len(rows) == 0:
		k.NoteOnce("some rows remove an edge that is not there, and are passed over")
	default:
		k.added[rows[len(rows)-1]], k.present[ends] = nil, rows[:len(rows)-1]
		k.NoteOnce("the network changes over time; it is read as its last row leaves it")
	}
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
	k := &konectParser{EdgeCollector: parse.NewEdgeCollector(s.Parser, structure == "asym", parse.StreamedMaxNumber), bipartite: structure == "bip", present: map[[2]int][]int{}}
	row, rows := parse.Splitter{Separator: ',', Names: 2}, 0
	for ; k.Err == nil && s.ScanData("%#"); rows++ {
		fields := row.Split(s.Text)
		switch {
		case len(fields) < 2 || !parse.IsNumber(fields[0]) || !parse.IsNumber(fields[1]):
			return nil, s.Fail("expected the numbers of two vertices, found " + parse.Excerpt(s.Text))
		case weights == "dynamic":
			k.change(fields, structure == "asym")
		case weights == "positive" && len(fields) > 2:
			k.addRepeated(fields)
		default:
			k.add(fields)
		}
	}
	if max(rows, k.Edges) < sizes[0] {
		k.Complain(fmt.Sprintf("the file ends after %d of the %d edges that it declares", rows, sizes[0]))
	}
	for _, text := range k.added {
		if text != nil {
			k.add(row.Split(text))
		}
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
