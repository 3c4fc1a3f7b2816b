package types

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

func (c *checker) graphStatement() {
	name := c.Name()
	c.Expect("=")
	var g *graph.Graph
	chemical := false
	switch {
	case c.Accept("load"):
		g, chemical = c.load()
	case c.Accept("smarts"):
		g, chemical = c.smarts(), true
	case c.Accept("{"):
		g = c.inlineGraph()
	default:
		c.Unexpected(`load("FILE") or a graph in braces`)
	}
	named := &expr.Graph{Graph: g, Name: name.Text, Number: len(c.program.Graphs), Chemical: chemical, Columns: map[expr.ColumnKey]*expr.Column{}}
	named.HasParallels = sync.OnceValue(func() bool { return paths.LargestBundle(g.WithLabels([]string{}, []string{})) > 1 })
	c.define(name, meaning{graph: named})
	c.program.Graphs = append(c.program.Graphs, named)
}

// loading holds the options of load. record counts from 1, and is 0 for a file's only graph.
type loading struct {
	format.Options
	record int
}

func (c *checker) load() (g *graph.Graph, chemical bool) {
	c.Expect("(")
	if c.Peek().Kind != syntax.TextToken {
		c.Unexpected("a file name in quotes")
	}
	file, options := c.Next(), loading{Options: c.read}
	for c.Accept(",") {
		c.loadOption(&options)
	}
	c.Expect(")")
	path := c.resolve(file.Text)
	if table, given := options.VertexTables[""]; given {
		options.VertexTables = map[string]string{path: c.resolve(table)}
	}
	g, err := options.read(path)
	if err != nil {
		c.Fail(file.At, err.Error())
	}
	named := cmp.Or(options.Format, format.ByExtension(path))
	return g, options.Chemistry || named == format.SMILES || named == format.SMARTS
}

func (c *checker) smarts() *graph.Graph {
	c.Expect("(")
	if c.Peek().Kind != syntax.TextToken {
		c.Unexpected("a pattern in quotes")
	}
	pattern := c.Next()
	c.Expect(")")
	if strings.ContainsFunc(pattern.Text, unicode.IsSpace) {
		c.Fail(pattern.At, "a pattern in SMARTS has no blanks")
	}
	g, err := format.Read(strings.NewReader(pattern.Text), "smarts", format.Options{Format: format.SMARTS, Note: c.read.Note})
	if fault := (*format.Error)(nil); errors.As(err, &fault) {
		c.Fail(pattern.At, "in this pattern, "+fault.Cause)
	} else if err != nil {
		c.Fail(pattern.At, err.Error())
	}
	return g
}

func (l loading) read(path string) (*graph.Graph, error) {
	if l.record == 0 {
		return format.ReadFile(path, l.Options)
	}
	file, err := openFile(path, l.Options)
	if err != nil {
		return nil, err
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
	key := c.Name()
	c.Expect("=")
	at, value := c.Peek().At, c.attributeValue()
	truth := value == graph.Bool(true)
	switch {
	case key.Is("format"):
		var err error
		options.Format, err = format.Parse(value.String())
		if err != nil {
			c.Fail(at, err.Error())
		}
	case key.Is("vertices"):
		options.VertexTables = map[string]string{"": value.String()} // load knows the file
	case key.Is("source"):
		options.SourceColumn = value.String()
	case key.Is("target"):
		options.TargetColumn = value.String()
	case key.Is("record"):
		options.record, _ = value.Int()
		if options.record < 1 {
			c.Fail(at, "expected a whole number from 1")
		}
	case !slices.ContainsFunc([]string{"directed", "multi", "header", "chemistry", "ports"}, key.Is):
		c.Fail(key.At, fmt.Sprintf("unknown option %q%s", key.Text, syntax.Suggest(key.Text, []string{"format", "vertices", "directed", "multi", "header", "source", "target", "record", "chemistry", "ports"})))
	case value.Kind() != graph.KindBool:
		c.Fail(at, "expected true or false")
	case key.Is("chemistry"):
		options.Chemistry = truth
	case key.Is("ports"):
		options.Ports = truth
	case key.Is("multi"):
		options.Multi = truth
	case key.Is("header") && truth:
		options.Header = format.WithHeader
	case key.Is("header"):
		options.Header = format.WithoutHeader
	case truth:
		options.Direction = format.Directed
	default:
		options.Direction = format.Undirected
	}
}
