package format

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// tveParser reads one graph of a t/v/e file.
type tveParser struct {
	*lineScanner
	// sizes are the numbers of the "t" line, which is titleLine.
	sizes     []int
	titleLine int

	// The vertices that come first and count up from first need no names. Their labels
	// wait in labels until there is a builder. named holds all others.
	first, counted int
	labels         []graph.Value
	named          map[string]int
	builder        *graph.Builder

	degrees []int32 // as declared, or -1
	edges   int
	values  *smallNumbers
	row     splitter
}

// smallNumbers holds the values of the usual labels, made on first use.
type smallNumbers [1024]graph.Value

func (n *smallNumbers) value(number int) graph.Value {
	if number >= len(n) {
		return graph.Int(number)
	}
	if n[number].Kind() == graph.KindMissing {
		n[number] = graph.Int(number)
	}
	return n[number]
}

// looksLikeTVE wants a numbered vertex after any "t" lines, and without one, only
// vertices and then edges.
func looksLikeTVE(head []byte) bool {
	titled, vertices := false, 0
	for _, row := range leadingRows(head) {
		numbered := len(row) >= 2 && isWhole(row[1])
		switch {
		case row[0] == "t" && len(row) >= 3 && (numbered && isWhole(row[2]) || row[1] == "#"):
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
	return vertices >= sampleRows
}

func openTVE(s *lineScanner) graphSource {
	values := &smallNumbers{}
	return func() (Record, error) {
		if !s.scanData("#%") {
			return s.end()
		}
		t := &tveParser{lineScanner: s, values: values, row: splitter{names: 3}}
		fields := t.row.split(s.text)
		if len(fields) == 3 && string(fields[0]) == "t" && string(fields[2]) == "-1" {
			return t.afterEnd()
		}
		return s.record(t.read(fields))
	}
}

// afterEnd checks that nothing follows gSpan's "t # -1".
func (t *tveParser) afterEnd() (Record, error) {
	if t.scanData("#%") {
		return Record{}, t.fail(`the file goes on after "t # -1"`)
	}
	return t.end()
}

func (t *tveParser) read(title [][]byte) (*graph.Graph, error) {
	if err := t.readTitle(title); err != nil {
		return nil, err
	}
	for t.scanData("#%") {
		var err error
		switch fields := t.row.split(t.text); string(fields[0]) {
		case "t":
			t.hold()
			return t.build()
		case "v":
			err = t.vertex(fields[1:])
			t.inBulk(t.plainVertices)
		case "e":
			err = t.edge(fields[1:])
			t.inBulk(t.plainEdges)
		case "x", "x:":
			t.lose("the lists of graphs that hold each pattern")
		default:
			err = t.fail("a t/v/e line starts with t, v or e, not " + excerpt(fields[0]))
		}
		if err != nil {
			return nil, err
		}
	}
	return t.build()
}

func (t *tveParser) readTitle(fields [][]byte) error {
	t.titleLine = t.line
	if string(fields[0]) != "t" {
		t.hold()
		return nil
	}
	if len(fields) > 1 && bytes.HasPrefix(fields[1], []byte("#")) {
		return nil
	}
	for _, field := range fields[1:] {
		number, whole := wholeNumber(field)
		if !whole || len(fields) > 4 {
			return t.fail(`expected "t VERTICES EDGES", "t ID VERTICES" or "t # ID", found ` + excerpt(t.text))
		}
		t.sizes = append(t.sizes, number)
	}
	return nil
}

func (t *tveParser) vertex(fields [][]byte) error {
	degree, whole := -1, true
	if len(fields) == 3 {
		degree, whole = wholeNumber(fields[2])
	}
	if len(fields) == 0 || len(fields) > 3 || !whole || degree > t.MaxEdges {
		return t.fail(`expected "v ID LABEL" and perhaps a degree, found ` + excerpt(t.text))
	}
	var label graph.Value
	if len(fields) > 1 {
		label = t.inferValue(string(fields[1]))
	}
	if _, repeated := t.find(fields[0]); repeated {
		return t.fail("a second vertex named " + excerpt(fields[0]))
	}
	t.degrees = append(t.degrees, int32(degree))
	number, whole := wholeNumber(fields[0])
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
		t.builder.SetVertexAttribute(graph.LabelAttribute, v, label)
	}
	return t.checkSize(len(t.degrees), 0)
}

func (t *tveParser) startBuilder() {
	if t.builder != nil {
		return
	}
	t.named = map[string]int{}
	t.builder = graph.NewBuilder(t.counted, t.Direction == Directed)
	t.builder.NumberFrom(t.first)
	for v, label := range t.labels {
		t.builder.SetVertexAttribute(graph.LabelAttribute, v, label)
	}
	t.labels = nil
	t.builder.Reserve(t.expectedEdges())
}

// expectedEdges trusts the file only as far as the vertices that it has listed.
func (t *tveParser) expectedEdges() int {
	const usual, most = 2, 32
	if len(t.sizes) == 2 && t.sizes[0] == t.counted {
		return min(t.sizes[1], most*t.counted)
	}
	return usual * t.counted
}

func (t *tveParser) find(name []byte) (v int, known bool) {
	number, whole := wholeNumber(name)
	if whole && number >= t.first && number-t.first < t.counted {
		return number - t.first, true
	}
	v, known = t.named[string(name)]
	return v, known
}

func (t *tveParser) edge(fields [][]byte) error {
	t.startBuilder()
	if len(fields) < 2 || len(fields) > 3 {
		return t.fail(`expected "e A B" and perhaps a label, found ` + excerpt(t.text))
	}
	var ends [2]int
	for i := range ends {
		v, known := t.find(fields[i])
		if !known {
			return t.fail(fmt.Sprintf("an edge ends at %s, which no line before it declares", excerpt(fields[i])))
		}
		ends[i] = v
	}
	e := t.builder.AddEdge(ends[0], ends[1])
	if len(fields) == 3 {
		t.builder.SetEdgeAttribute(graph.LabelAttribute, e, t.inferValue(string(fields[2])))
	}
	t.edges++
	return t.checkSize(0, t.edges)
}

// plainLine reads a line of the exact form "TAG A B" or "TAG A B C" with short plain
// numbers. C is -1 if absent. The size is 0 for any other line.
func plainLine(text []byte, tag byte) (a, b, c, size int) {
	const longest = len("e 123456789 123456789 123456789\r\n")
	if len(text) < longest || text[0] != tag || text[1] != ' ' {
		return 0, 0, 0, 0
	}
	line := text[:longest-2]
	a, gap := leadingNumber(line, 2)
	b, end := leadingNumber(line, gap+1)
	if gap == 2 || end == gap+1 || text[gap] != ' ' || end > maxDigits+len("e  ") {
		return 0, 0, 0, 0
	}
	c = -1
	if text[end] == ' ' && isDigit(text[end+1]) {
		gap = end
		c, end = leadingNumber(line, gap+1)
	}
	if text[gap+1] == '0' && end > gap+2 || end-gap > maxDigits {
		return 0, 0, 0, 0
	}
	if text[end] == '\r' {
		end++
	}
	if text[end] != '\n' {
		return 0, 0, 0, 0
	}
	return a, b, c, end + 1
}

// plainVertices and plainEdges take the lines that make up nearly all of a large file.
func (t *tveParser) plainVertices(text []byte) (taken, lines int) {
	for t.builder == nil && t.counted < t.MaxVertices {
		id, label, degree, size := plainLine(text[taken:], 'v')
		if size == 0 || id != t.first+t.counted || degree > t.MaxEdges {
			break
		}
		t.labels = append(t.labels, t.values.value(label))
		t.degrees = append(t.degrees, int32(degree))
		t.counted++
		taken += size
		lines++
	}
	return taken, lines
}

func (t *tveParser) plainEdges(text []byte) (taken, lines int) {
	for t.edges < t.MaxEdges {
		from, to, label, size := plainLine(text[taken:], 'e')
		from, to = from-t.first, to-t.first
		if size == 0 || uint(from) >= uint(t.counted) || uint(to) >= uint(t.counted) {
			break
		}
		e := t.builder.AddEdge(from, to)
		if label >= 0 {
			t.builder.SetEdgeAttribute(graph.LabelAttribute, e, t.values.value(label))
		}
		t.edges++
		taken += size
		lines++
	}
	return taken, lines
}

func (t *tveParser) build() (*graph.Graph, error) {
	t.startBuilder()
	listed, err := t.builder.Build()
	if err != nil {
		return nil, t.fail(err.Error())
	}
	// A file may list both directions of an edge and count it once.
	if cause := t.contradiction(listed); cause != "" && t.contradiction(listed.Undirected().MergeParallel()) != "" {
		return nil, &Error{File: t.file, Line: t.titleLine, Cause: cause}
	}
	return t.applyOptions(listed, habits{merge: true})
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
		hasID := t.sizes[0] != n || n <= 1 || t.graphs > 0
		return slices.Equal(t.sizes, []int{n, m}) || hasID && t.sizes[1] == n
	case 3:
		return t.sizes[1] == n && (t.sizes[2] == m || t.sizes[2] == 2*m)
	}
	return true
}
