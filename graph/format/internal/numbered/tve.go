package numbered

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/internal/huge"
)

// tveParser reads one graph of a t/v/e file.
type tveParser struct {
	*parse.LineScanner
	// sizes are the numbers of the "t" line, which is titleLine.
	sizes     []int
	titleLine int

	// The vertices that come first and count up from first need no names. Their labels
	// wait in labels until there is a builder. named holds all others.
	first, counted int
	labels         []int32
	named          map[string]int
	builder        *graph.Builder

	degrees []int32 // as declared, or -1
	edges   int
	table   *labelTable
	row     parse.Splitter
}

// LooksLikeTVE wants a numbered vertex after any "t" lines, and without one, only
// vertices and then edges.
func LooksLikeTVE(head []byte) bool {
	titled, vertices := false, 0
	for _, row := range parse.LeadingRows(head) {
		numbered := len(row) >= 2 && parse.IsWhole(row[1])
		switch {
		case row[0] == "t" && len(row) >= 3 && (numbered && parse.IsWhole(row[2]) || row[1] == "#"):
			titled = true
			if row[1] == "#" || row[1] == "0" && row[2] == "0" {
				return true
			}
		case row[0] == "v" && titled:
			return true
		case row[0] == "v" && numbered && len(row) == 3:
			vertices++
		default:
			return row[0] == "e" && len(row) >= 3 && vertices > 0
		}
	}
	return vertices >= parse.SampleRows
}

// OpenTVE streams the graphs of a t/v/e file.
func OpenTVE(s *parse.LineScanner) parse.Source {
	table := &labelTable{Parser: s.Parser}
	return func() (parse.Record, error) {
		if !s.ScanData("#%") {
			return s.End()
		}
		table.trim()
		t := &tveParser{LineScanner: s, table: table, row: parse.Splitter{Names: 3}}
		fields := t.row.Split(s.Text)
		if len(fields) == 3 && string(fields[0]) == "t" && string(fields[2]) == "-1" {
			return t.afterEnd()
		}
		return s.Record(t.read(fields))
	}
}

// afterEnd checks that nothing follows gSpan's "t # -1".
func (t *tveParser) afterEnd() (parse.Record, error) {
	if t.ScanData("#%") {
		return parse.Record{}, t.Fail(`the file goes on after "t # -1"`)
	}
	return t.End()
}

func (t *tveParser) read(title [][]byte) (*graph.Graph, error) {
	if err := t.readTitle(title); err != nil {
		return nil, err
	}
	for t.ScanData("#%") {
		var err error
		switch fields := t.row.Split(t.Text); string(fields[0]) {
		case "t":
			t.Hold()
			return t.build()
		case "v":
			err = t.vertex(fields[1:])
			t.InBulk(t.plainVertices)
		case "e":
			err = t.edge(fields[1:])
			t.InBulk(t.plainEdges)
		case "x", "x:":
			t.Lose("the lists of graphs that hold each pattern")
		default:
			err = t.Fail("a t/v/e line starts with t, v or e, not " + parse.Excerpt(fields[0]))
		}
		if err != nil {
			return nil, err
		}
	}
	return t.build()
}

func (t *tveParser) readTitle(fields [][]byte) error {
	t.titleLine = t.Line
	if string(fields[0]) != "t" {
		t.Hold()
		return nil
	}
	if len(fields) > 1 && bytes.HasPrefix(fields[1], []byte("#")) {
		return nil
	}
	for _, field := range fields[1:] {
		number, whole := parse.WholeNumber(field)
		if !whole || len(fields) > 4 {
			return t.Fail(`expected "t VERTICES EDGES", "t ID VERTICES" or "t # ID", found ` + parse.Excerpt(t.Text))
		}
		t.sizes = append(t.sizes, number)
	}
	if len(t.sizes) == 2 && t.Graphs == 0 {
		vertices := t.sizes[0]
		if vertices <= 1 {
			vertices = t.sizes[1] // the first is an id
		}
		vertices = min(vertices, t.SizeHint/len("v 1 1\n"))
		t.labels = huge.Make[int32](vertices)[:0]
		t.degrees = huge.Make[int32](vertices)[:0]
	}
	return nil
}

func (t *tveParser) vertex(fields [][]byte) error {
	degree, whole := -1, true
	if len(fields) == 3 {
		degree, whole = parse.WholeNumber(fields[2])
	}
	if len(fields) == 0 || len(fields) > 3 || !whole || degree > t.MaxEdges {
		return t.Fail(`expected "v ID LABEL" and perhaps a degree, found ` + parse.Excerpt(t.Text))
	}
	label := int32(0)
	if len(fields) > 1 {
		label = t.table.code(fields[1])
	}
	if _, repeated := t.find(fields[0]); repeated {
		return t.Fail("a second vertex named " + parse.Excerpt(fields[0]))
	}
	t.degrees = append(t.degrees, int32(degree))
	number, whole := parse.WholeNumber(fields[0])
	if whole && len(t.degrees) == 1 && number <= 1 {
		t.first = number
	}
	if whole && t.builder == nil && number == t.first+t.counted {
		t.labels = append(t.labels, label)
		t.counted++
	} else {
		t.startBuilder()
		v := t.builder.AddVertex(string(fields[0]))
		t.named[string(fields[0])] = v
		t.builder.SetVertexAttribute(graph.LabelAttribute, v, t.table.values[label])
	}
	return t.CheckSize(len(t.degrees), 0)
}

func (t *tveParser) startBuilder() {
	if t.builder != nil {
		return
	}
	t.named = map[string]int{}
	t.builder = graph.NewBuilder(t.counted, t.ForceDirected)
	t.builder.NumberFrom(t.first)
	for v, label := range t.labels {
		t.builder.SetVertexAttribute(graph.LabelAttribute, v, t.table.values[label])
	}
	t.labels = nil
	t.builder.Reserve(t.expectedEdges())
}

// expectedEdges trusts a declared number only as far as the size of the file allows. A
// large graph without one is taken to fill its file.
func (t *tveParser) expectedEdges() int {
	const large, densest = 1_000, 200
	rest := max(t.SizeHint-int(t.Size), 0)
	switch {
	case len(t.sizes) == 2 && t.sizes[0] == t.counted:
		return min(t.sizes[1], max(rest/len("e 1 2\n"), t.counted))
	case t.counted >= large && t.Graphs == 0:
		return min(rest/(len("e  \n")+2*len(strconv.Itoa(t.counted))-2), densest*t.counted)
	}
	return t.counted
}

func (t *tveParser) find(name []byte) (v int, known bool) {
	number, whole := parse.WholeNumber(name)
	if whole && number >= t.first && number-t.first < t.counted {
		return number - t.first, true
	}
	v, known = t.named[string(name)]
	return v, known
}

func (t *tveParser) edge(fields [][]byte) error {
	t.startBuilder()
	if len(fields) < 2 || len(fields) > 3 {
		return t.Fail(`expected "e A B" and perhaps a label, found ` + parse.Excerpt(t.Text))
	}
	var ends [2]int
	for i := range ends {
		v, known := t.find(fields[i])
		if !known {
			return t.Fail(fmt.Sprintf("an edge ends at %s, which no line before it declares", parse.Excerpt(fields[i])))
		}
		ends[i] = v
	}
	e := t.builder.AddEdge(ends[0], ends[1])
	if len(fields) == 3 {
		t.builder.SetEdgeAttribute(graph.LabelAttribute, e, t.InferValue(string(fields[2])))
	}
	t.edges++
	return t.CheckSize(0, t.edges)
}

func (t *tveParser) build() (*graph.Graph, error) {
	t.startBuilder()
	listed, err := t.builder.Build()
	if err != nil {
		return nil, t.Fail(err.Error())
	}
	// A file may list both directions of an edge and count it once.
	if cause := t.contradiction(listed); cause != "" && t.contradiction(listed.Undirected().MergeParallel()) != "" {
		return nil, &parse.Error{File: t.File, Line: t.titleLine, Cause: cause}
	}
	return t.ApplyOptions(listed, parse.Habits{Merge: true})
}

// contradiction compares a graph with the sizes and degrees that were declared for it.
func (t *tveParser) contradiction(g *graph.Graph) string {
	n, m := g.NumVertices(), g.NumEdges()
	if !t.sizesFit(n, m) {
		return fmt.Sprintf("the sizes on this line do not fit the %d vertices and %d edges that follow; is the file cut short?", n, m)
	}
	for v, degree := range t.degrees {
		if degree >= 0 && int(degree) != g.Degree(v) && int(degree) != len(g.Neighbors(v)) {
			return fmt.Sprintf("vertex %s is declared with degree %d, and has %d", strconv.Quote(g.Name(v)), degree, g.Degree(v))
		}
	}
	return ""
}

func (t *tveParser) sizesFit(n, m int) bool {
	switch len(t.sizes) {
	case 2:
		// "t 4 4" on the first graph is a size twice, since ids start at 0 or 1.
		hasID := t.sizes[0] != n || n <= 1 || t.Graphs > 0
		return slices.Equal(t.sizes, []int{n, m}) || hasID && t.sizes[1] == n
	case 3:
		return t.sizes[1] == n && (t.sizes[2] == m || t.sizes[2] == 2*m)
	}
	return true
}
