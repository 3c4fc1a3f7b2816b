package format

import (
	"bufio"
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// vertexNamer numbers vertices in the order in which their names appear.
type vertexNamer struct {
	builder *graph.Builder
	// byNumber holds vertex+1 for names that are small plain numbers, which
	// most are; it is several times faster than the map.
	byNumber  []int32
	maxNumber int
	byText    map[string]int
}

func (n *vertexNamer) vertex(name []byte) int {
	if number, whole := wholeNumber(name); whole && number <= n.maxNumber && (name[0] != '0' || len(name) == 1) {
		if number >= len(n.byNumber) {
			n.byNumber = append(n.byNumber, make([]int32, number+1-len(n.byNumber))...)
		}
		if n.byNumber[number] == 0 {
			n.byNumber[number] = int32(n.builder.AddVertex(string(name))) + 1
		}
		return int(n.byNumber[number]) - 1
	}
	v, known := n.byText[string(name)]
	if !known {
		text := string(name)
		v = n.builder.AddVertex(text)
		n.byText[text] = v
	}
	return v
}

// columnName names the attribute in the given column after the two ends.
func columnName(extra int) string {
	if extra == 0 {
		return "weight"
	}
	return "column" + strconv.Itoa(extra+3)
}

func isEdgeListComment(field []byte) bool { return field[0] == '#' || field[0] == '%' }

// saysDirected looks for SNAP's "# Directed graph" among the leading comments.
func saysDirected(text []byte) bool {
	for line := range bytes.Lines(text) {
		if line = bytes.TrimSpace(line); len(line) == 0 {
			continue
		}
		if !isEdgeListComment(line) {
			break
		}
		if word, _ := nextField(line[1:]); bytes.EqualFold(word, []byte("directed")) {
			return true
		}
	}
	return false
}

func isHeader(first, second []byte) bool {
	return slices.Contains(endHeadings(), [2]string{strings.ToLower(string(first)), strings.ToLower(string(second))})
}

func parseEdgeList(p *parser, text []byte) ([]*graph.Graph, error) {
	b := graph.NewBuilder(0, p.Direction == Directed || saysDirected(text))
	b.Reserve(min(bytes.Count(text, []byte{'\n'})+1, len(text)/len("a b"), p.MaxEdges))
	namer := vertexNamer{builder: b, maxNumber: len(text), byText: map[string]int{}}
	var columns []string
	listed := 0
	for len(text) > 0 {
		var line []byte
		line, text = p.nextLine(text)
		first, rest := nextField(line)
		if len(first) == 0 || isEdgeListComment(first) {
			continue
		}
		second, rest := nextField(rest)
		if len(second) == 0 {
			return nil, p.fail("expected two vertex names separated by blanks, found " + excerpt(line))
		}
		if listed == 0 && columns == nil && isHeader(first, second) {
			p.note(fmt.Sprintf("line %d read as a header", p.line))
			columns = append([]string{}, strings.Fields(string(rest))...)
			continue
		}
		from, to := namer.vertex(first), namer.vertex(second)
		e := b.AddEdge(from, to)
		listed++
		if err := p.checkSize(max(from, to)+1, listed); err != nil {
			return nil, err
		}
		if len(rest) > 0 {
			if err := setColumns(p, b, e, rest, columns); err != nil {
				return nil, err
			}
		}
	}
	p.line = 0
	graphs, err := p.finishOnly(b, habits{merge: true, freeAttributes: true})
	if err == nil && graphs[0].NumEdges() < listed {
		p.note(fmt.Sprintf("merged %d repeated edges; --multi keeps them, --directed tells a b from b a", listed-graphs[0].NumEdges()))
	}
	return graphs, err
}

func setColumns(p *parser, b *graph.Builder, e int, line []byte, header []string) error {
	for extra := 0; ; extra++ {
		field, rest := nextField(line)
		if len(field) == 0 || field[0] == '#' || string(field) == "{}" {
			return nil
		}
		if extra == maxAttributes {
			return p.fail(fmt.Sprintf("more than %d columns", maxAttributes))
		}
		if field[0] == '{' { // networkx ends a line with one dictionary
			field, rest = bytes.TrimSpace(line), nil
		}
		name := columnName(extra)
		if extra < len(header) {
			name = header[extra]
		}
		b.SetEdgeAttribute(name, e, inferValue(string(field)))
		line = rest
	}
}

func fitsField(text string) bool {
	return text != "" && !strings.ContainsAny(text, " \t\r\n") && !strings.ContainsAny(text[:1], "#%{")
}

// writableColumns returns the edge attributes that an edge list holds
// faithfully: every edge has one, and it reads back as the same value.
func writableColumns(g *graph.Graph) []string {
	return slices.DeleteFunc(g.EdgeAttributes(), func(name string) bool {
		for e := range g.NumEdges() {
			if value := g.EdgeAttribute(name, e); !fitsField(value.String()) || inferValue(value.String()) != value {
				return true
			}
		}
		return !fitsField(name)
	})
}

func writeEdgeList(w *bufio.Writer, g *graph.Graph) error {
	if g.Directed() {
		w.WriteString("# Directed graph\n")
	} else {
		w.WriteString("# Undirected graph\n")
	}
	columns := writableColumns(g)
	needsHeader := len(columns) > 0 && !slices.Equal(columns, []string{columnName(0)})
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		tail, head := g.Name(from), g.Name(to)
		if !fitsField(tail) || !fitsField(head) {
			return fmt.Errorf("an edge list cannot hold the names of edge %q to %q; use json", tail, head)
		}
		if e == 0 && (needsHeader || isHeader([]byte(tail), []byte(head))) {
			w.WriteString(strings.Join(append([]string{"source", "target"}, columns...), " ") + "\n")
		}
		w.WriteString(tail + " " + head)
		for _, name := range columns {
			w.WriteString(" " + g.EdgeAttribute(name, e).String())
		}
		w.WriteByte('\n')
	}
	return nil
}
