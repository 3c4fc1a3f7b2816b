package parse

import (
	"fmt"
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// EdgeCollector builds a graph from rows that name the ends of edges. It numbers vertices
// in the order in which they appear, and keeps the first fault.
type EdgeCollector struct {
	*Parser
	Builder *graph.Builder
	// byNumber holds vertex+1 for names that are small plain numbers, which
	// most are; it is several times faster than the map.
	byNumber        []int32
	maxNumber       int
	ByText          map[string]int
	Vertices, Edges int
	attributes      map[string]bool
	Err             error
}

// NewEdgeCollector keeps a table for the numbers up to maxNumber.
func NewEdgeCollector(p *Parser, directed bool, maxNumber int) *EdgeCollector {
	return &EdgeCollector{
		Parser: p, Builder: graph.NewBuilder(0, directed || p.ForceDirected),
		maxNumber: maxNumber, ByText: map[string]int{}, attributes: map[string]bool{},
	}
}

// StreamedMaxNumber bounds that table at 64 MB where the file's size is not known.
const StreamedMaxNumber = 1 << 24

// Complain records a fault, unless there is an earlier one.
func (c *EdgeCollector) Complain(cause string) {
	if c.Err == nil {
		c.Err = c.Fail(cause)
	}
}

// Vertex returns the vertex with a name, which it adds if it is new.
func (c *EdgeCollector) Vertex(name []byte) int {
	number, whole := WholeNumber(name)
	if whole && number <= c.maxNumber && (name[0] != '0' || len(name) == 1) {
		if number >= len(c.byNumber) {
			c.byNumber = append(c.byNumber, make([]int32, number+1-len(c.byNumber))...)
		}
		if c.byNumber[number] == 0 {
			c.byNumber[number] = int32(c.addVertex(string(name))) + 1
		}
		return int(c.byNumber[number]) - 1
	}
	v, known := c.ByText[string(name)]
	if !known {
		text := string(name)
		v = c.addVertex(text)
		c.ByText[text] = v
	}
	return v
}

func (c *EdgeCollector) addVertex(name string) int {
	c.Vertices++
	if c.Vertices > c.MaxVertices && c.Err == nil {
		c.Err = c.CheckSize(c.Vertices, 0)
	}
	return c.Builder.AddVertex(name)
}

// Edge adds an edge and returns its index.
func (c *EdgeCollector) Edge(from, to int) int {
	c.Edges++
	if c.Edges > c.MaxEdges && c.Err == nil {
		c.Err = c.CheckSize(0, c.Edges)
	}
	return c.Builder.AddEdge(from, to)
}

// ColumnName names the attribute in a column without a heading, counting from 0.
func ColumnName(column int) string {
	if column == 2 {
		return "weight"
	}
	return "column" + strconv.Itoa(column+1)
}

// SetColumns gives edge e the fields that have a name. Those past the names get their own.
func (c *EdgeCollector) SetColumns(e int, fields [][]byte, names []string) {
	if len(fields) > MaxAttributes {
		c.Complain(fmt.Sprintf("more than %d columns", MaxAttributes))
		return
	}
	for column, field := range fields {
		switch {
		case len(field) == 0:
		case column >= len(names):
			c.Builder.SetEdgeAttribute(ColumnName(column), e, c.InferValue(string(field)))
		case names[column] != "":
			c.Builder.SetEdgeAttribute(names[column], e, c.InferValue(string(field)))
		}
	}
}

// SetDictionary sets an edge's attributes from a Python dictionary.
func (c *EdgeCollector) SetDictionary(e int, text []byte) {
	list, err := c.dictionary(text)
	if c.Err == nil {
		c.Err = err
	}
	for _, a := range list {
		c.attributes[a.Name] = true
		if len(c.attributes) > MaxAttributes {
			c.Complain(TooManyAttributes)
			return
		}
		c.Builder.SetEdgeAttribute(a.Name, e, a.Value)
	}
}

// Build returns the graph, or the first fault.
func (c *EdgeCollector) Build(h Habits) (*graph.Graph, error) {
	if c.Err != nil {
		return nil, c.Err
	}
	return c.Finish(c.Builder, h)
}

// BuildNoting is build for formats that do not say whether repeats and order matter.
func (c *EdgeCollector) BuildNoting(h Habits) (*graph.Graph, error) {
	g, err := c.Build(h)
	if err == nil && g.NumEdges() < c.Edges {
		c.Note(fmt.Sprintf("merged %d repeated edges; --multi keeps them, --directed tells a b from b a", c.Edges-g.NumEdges()))
	}
	return g, err
}
