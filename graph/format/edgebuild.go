package format

import (
	"fmt"
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// edgeCollector builds a graph from rows that name the ends of edges. It numbers vertices
// in the order in which they appear, and keeps the first fault.
type edgeCollector struct {
	*parser
	builder *graph.Builder
	// byNumber holds vertex+1 for names that are small plain numbers, which
	// most are; it is several times faster than the map.
	byNumber        []int32
	maxNumber       int
	byText          map[string]int
	vertices, edges int
	attributes      map[string]bool
	err             error
}

// newEdgeCollector keeps a table for the numbers up to maxNumber.
func newEdgeCollector(p *parser, directed bool, maxNumber int) *edgeCollector {
	return &edgeCollector{
		parser: p, builder: graph.NewBuilder(0, directed || p.Direction == Directed),
		maxNumber: maxNumber, byText: map[string]int{}, attributes: map[string]bool{},
	}
}

// streamedMaxNumber bounds that table at 64 MB where the file's size is not known.
const streamedMaxNumber = 1 << 24

func (c *edgeCollector) complain(cause string) {
	if c.err == nil {
		c.err = c.fail(cause)
	}
}

func (c *edgeCollector) vertex(name []byte) int {
	number, whole := wholeNumber(name)
	if whole && number <= c.maxNumber && (name[0] != '0' || len(name) == 1) {
		if number >= len(c.byNumber) {
			c.byNumber = append(c.byNumber, make([]int32, number+1-len(c.byNumber))...)
		}
		if c.byNumber[number] == 0 {
			c.byNumber[number] = int32(c.addVertex(string(name))) + 1
		}
		return int(c.byNumber[number]) - 1
	}
	v, known := c.byText[string(name)]
	if !known {
		text := string(name)
		v = c.addVertex(text)
		c.byText[text] = v
	}
	return v
}

func (c *edgeCollector) addVertex(name string) int {
	c.vertices++
	if c.vertices > c.MaxVertices && c.err == nil {
		c.err = c.checkSize(c.vertices, 0)
	}
	return c.builder.AddVertex(name)
}

func (c *edgeCollector) edge(from, to int) int {
	c.edges++
	if c.edges > c.MaxEdges && c.err == nil {
		c.err = c.checkSize(0, c.edges)
	}
	return c.builder.AddEdge(from, to)
}

// columnName names the attribute in a column without a heading, counting from 0.
func columnName(column int) string {
	if column == 2 {
		return "weight"
	}
	return "column" + strconv.Itoa(column+1)
}

// setColumns gives edge e the fields that have a name. Those past the names get their own.
func (c *edgeCollector) setColumns(e int, fields [][]byte, names []string) {
	if len(fields) > maxAttributes {
		c.complain(fmt.Sprintf("more than %d columns", maxAttributes))
		return
	}
	for column, field := range fields {
		switch {
		case len(field) == 0:
		case column >= len(names):
			c.builder.SetEdgeAttribute(columnName(column), e, c.inferValue(string(field)))
		case names[column] != "":
			c.builder.SetEdgeAttribute(names[column], e, c.inferValue(string(field)))
		}
	}
}

func (c *edgeCollector) setDictionary(e int, text []byte) {
	list, err := c.dictionary(text)
	if c.err == nil {
		c.err = err
	}
	for _, a := range list {
		c.attributes[a.name] = true
		if len(c.attributes) > maxAttributes {
			c.complain(tooManyAttributes)
			return
		}
		c.builder.SetEdgeAttribute(a.name, e, a.value)
	}
}

func (c *edgeCollector) build(h habits) (*graph.Graph, error) {
	if c.err != nil {
		return nil, c.err
	}
	return c.finish(c.builder, h)
}

// buildNoting is build for formats that do not say whether repeats and order matter.
func (c *edgeCollector) buildNoting(h habits) (*graph.Graph, error) {
	g, err := c.build(h)
	if err == nil && g.NumEdges() < c.edges {
		c.note(fmt.Sprintf("merged %d repeated edges; --multi keeps them, --directed tells a b from b a", c.edges-g.NumEdges()))
	}
	return g, err
}
