package models

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/data/paths"
)

func (c *checker) graphStatement() {
	name := c.name()
	c.expect("=")
	var g *graph.Graph
	chemical := false
	switch {
	case c.accept("load"):
		g, chemical = c.load()
	case c.accept("{"):
		g = c.inlineGraph()
	default:
		c.unexpected(`load("FILE") or a graph in braces`)
	}
	c.define(name, meaning{graph: &namedGraph{Graph: g, name: name.text, chemical: chemical, columns: map[columnKey]*column{}, distances: paths.Distances{Graph: g}}})
}

// loading holds the options of load. record counts from 1, and is 0 for a file's only graph.
type loading struct {
	format.Options
	record int
}

func (c *checker) load() (g *graph.Graph, chemical bool) {
	c.expect("(")
	if c.peek().kind != textToken {
		c.unexpected("a file name in quotes")
	}
	file, options := c.next(), loading{Options: c.program.options.Read}
	for c.accept(",") {
		c.loadOption(&options)
	}
	c.expect(")")
	path := c.resolve(file.text)
	if table, given := options.VertexTables[""]; given {
		options.VertexTables = map[string]string{path: c.resolve(table)}
	}
	if c.program.loaded[file.at] == nil {
		g, err := options.read(path)
		if err != nil {
			c.fail(file.at, err.Error())
		}
		c.program.loaded[file.at] = g
	}
	return c.program.loaded[file.at], options.Chemistry || cmp.Or(options.Format, format.ByExtension(path)) == format.SMILES
}

func (l loading) read(path string) (*graph.Graph, error) {
	if l.record == 0 {
		return format.ReadFile(path, l.Options)
	}
	open := l.Open
	if open == nil {
		open = func(path string) (io.ReadCloser, error) { return os.Open(path) }
	}
	file, err := open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	defer file.Close()
	reader, err := format.NewReader(file, path, l.Options)
	for count := 0; err == nil; {
		var record format.Record
		record, err = reader.Next()
		_, number := record.Molecule()
		switch {
		case errors.Is(err, io.EOF) || number > l.record:
			return nil, fmt.Errorf("%s: has no record %d", path, l.record)
		case err == nil && cmp.Or(number, count+1) == l.record:
			return record.Graph()
		}
		count++
	}
	return nil, err
}

func (c *checker) resolve(name string) string {
	if path := filepath.FromSlash(name); filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(c.directory, filepath.FromSlash(name))
}

func (c *checker) loadOption(options *loading) {
	key := c.name()
	c.expect("=")
	at, value := c.peek().at, c.attributeValue()
	truth := value == graph.Bool(true)
	switch {
	case key.is("format"):
		var err error
		if options.Format, err = format.Parse(value.String()); err != nil {
			c.fail(at, err.Error())
		}
	case key.is("vertices"):
		options.VertexTables = map[string]string{"": value.String()} // load knows the file
	case key.is("source"):
		options.SourceColumn = value.String()
	case key.is("target"):
		options.TargetColumn = value.String()
	case key.is("record"):
		options.record, _ = value.Int()
		if options.record < 1 {
			c.fail(at, "expected a whole number from 1")
		}
	case !slices.ContainsFunc([]string{"directed", "multi", "header", "chemistry"}, key.is):
		c.fail(key.at, fmt.Sprintf("unknown option %q%s", key.text, suggest(key.text, []string{"format", "vertices", "directed", "multi", "header", "source", "target", "record", "chemistry"})))
	case value.Kind() != graph.KindBool:
		c.fail(at, "expected true or false")
	case key.is("chemistry"):
		options.Chemistry = truth
	case key.is("multi"):
		options.Multi = truth
	case key.is("header") && truth:
		options.Header = format.WithHeader
	case key.is("header"):
		options.Header = format.WithoutHeader
	case truth:
		options.Direction = format.Directed
	default:
		options.Direction = format.Undirected
	}
}

// inlineGraph reads up to the closing brace.
func (c *checker) inlineGraph() *graph.Graph {
	directed, start := false, c.peek().at
	for i := 0; c.peekAt(i).kind != endToken && !c.peekAt(i).is("}"); i++ {
		directed = directed || c.peekAt(i).is("->")
	}
	b, numbers := graph.NewBuilder(0, directed), map[string]int{}
	vertex := func() int {
		if c.peek().kind == symbolToken || c.peek().kind == endToken {
			c.unexpected(`the name of a vertex, or "}"`)
		}
		name := c.next().text
		if _, known := numbers[name]; !known {
			numbers[name] = b.AddVertex(name)
		}
		return numbers[name]
	}
	for !c.accept("}") {
		if c.accept(";") || c.accept(",") {
			continue
		}
		v := vertex()
		items, set := []int{v}, b.SetVertexAttribute
		for edges := []int(nil); c.acceptJoint(directed); set = b.SetEdgeAttribute {
			w := vertex()
			edges, v = append(edges, b.AddEdge(v, w)), w
			items = edges
		}
		c.inlineAttributes(items, set)
	}
	g, err := b.Build()
	if err != nil {
		c.fail(start, err.Error())
	}
	if read := c.program.options.Read; read.VertexLabels != nil || read.EdgeLabels != nil {
		vertexLabels, edgeLabels := g.LabelAttributes()
		g = g.WithOptionalLabels(orElse(read.VertexLabels, vertexLabels), orElse(read.EdgeLabels, edgeLabels))
	}
	return g
}

func orElse(names, otherwise []string) []string {
	if names == nil {
		return otherwise
	}
	return names
}

func (c *checker) acceptJoint(directed bool) bool {
	if !c.peek().is("-") {
		return c.accept("->")
	}
	at := c.next().at
	if !c.accept("-") {
		c.fail(at, `write "--" for an edge or "->" for an arc; a name with a hyphen goes in quotes`)
	} else if directed {
		c.fail(at, `this graph has arcs ("->"), so it cannot have edges ("--") too`)
	}
	return true
}

func (c *checker) inlineAttributes(items []int, set func(name string, item int, value graph.Value)) {
	if !c.accept("[") {
		return
	}
	for !c.accept("]") {
		if c.peek().kind != wordToken && c.peek().kind != textToken {
			c.unexpected(`the name of an attribute, or "]"`)
		}
		name := c.next().text
		c.expect("=")
		value := c.attributeValue()
		for _, item := range items {
			set(name, item, value)
		}
		if !c.accept(",") {
			c.accept(";")
		}
	}
}

func (c *checker) attributeValue() graph.Value {
	if c.peek().is("-") && c.peekAt(1).kind == numberToken {
		sign, digits := c.next(), c.next()
		return c.literalValue(token{numberToken, "-" + digits.text, sign.at})
	}
	if c.peek().kind == symbolToken || c.peek().kind == endToken {
		c.unexpected("a value")
	}
	return c.literalValue(c.next())
}

func (c *checker) literalValue(t token) graph.Value {
	switch {
	case t.kind == numberToken:
		number, ok := graph.ParseNumber(t.text)
		if !ok || len(t.text) > maxDigits {
			c.fail(t.at, "the number is too large or too precise")
		}
		return number
	case t.is("true") || t.is("false"):
		return graph.Bool(t.is("true"))
	}
	return graph.Text(t.text)
}

// maxDigits bounds the length of a number that is written out.
const maxDigits = 400
