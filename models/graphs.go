package models

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/paths"
)

// namedGraph is a graph of the model, with all that the model reads of it.
type namedGraph struct {
	*graph.Graph
	name string
	// chemical says that it was read as a chemist would.
	chemical  bool
	reads     gip.Reads
	columns   map[columnKey]*column
	distances paths.Distances
}

// namedMap is a map of the model.
type namedMap struct {
	name           string
	at             int
	source, target *namedGraph
	subgraph       bool
	mode           gip.Mode
	// partial is nil unless vertices may stay unmapped. measure then holds what gip.PostPartial returns.
	partial *gip.Partial
	measure *array
	// vertexLabels and edgeLabels replace the graphs' own unless nil.
	vertexLabels, edgeLabels []string
	// alsoVertex and alsoEdge are kept as well, because a requirement says so.
	alsoVertex, alsoEdge   []string
	sourceRole, targetRole role

	// labelled are the graphs with those labels, once posted.
	labelled [2]*graph.Graph
	// matchTarget is the target as a pattern needs it, which for molecules has more labels.
	matchTarget *graph.Graph
	posted      *gip.Map
	tables      table.Poster
	// ambiguous says that f(e) can be one of several parallel edges.
	ambiguous bool
}

type columnKey struct {
	owner    valueType
	name     string
	asSymbol bool
}

// column holds an attribute of every vertex or edge as integers.
type column struct {
	columnKey
	graph *namedGraph
	typ   valueType
	decimal.Column
	low, high  *big.Int
	missing    []bool // nil if none is
	hasNumbers bool
}

func (g *namedGraph) count(owner valueType) int {
	if owner == edgeType {
		return g.NumEdges()
	}
	return g.NumVertices()
}

func (g *namedGraph) attributes(owner valueType) []string {
	if owner == edgeType {
		return g.EdgeAttributes()
	}
	return g.VertexAttributes()
}

func (g *namedGraph) describe(owner valueType, item int) string {
	if owner == vertexType {
		return fmt.Sprintf("vertex %q of %s", g.Name(item), g.name)
	}
	from, to := g.Edge(item)
	return fmt.Sprintf("the edge from %q to %q of %s", g.Name(from), g.Name(to), g.name)
}

// values reads an attribute, and notes that the model does.
func (g *namedGraph) values(key columnKey) []graph.Value {
	read := g.VertexAttribute
	switch {
	case key.owner == edgeType:
		read, g.reads.EdgeAttributes = g.EdgeAttribute, append(g.reads.EdgeAttributes, key.name)
	case key.name == nameField:
		read, g.reads.All = func(_ string, v int) graph.Value { return graph.Text(g.Name(v)) }, true
	default:
		g.reads.VertexAttributes = append(g.reads.VertexAttributes, key.name)
	}
	values := make([]graph.Value, g.count(key.owner))
	for i := range values {
		values[i] = read(key.name, i)
	}
	// DIMACS calls no colour 0.
	if key.name == graph.LabelAttribute && onlyKind(values, graph.KindNumber) {
		for i, value := range values {
			values[i] = cmp.Or(value, graph.Int(0))
		}
	}
	return values
}

// nameField is the field that gives a vertex's name. In quotes it is an attribute,
// so it has a spelling here that no attribute can have.
const nameField = "\x00name"

func onlyKind(values []graph.Value, kind graph.Kind) bool {
	return !slices.ContainsFunc(values, func(v graph.Value) bool { return v.Kind() != kind && v.Kind() != graph.KindMissing })
}

func (c *checker) column(g *namedGraph, key columnKey) *column {
	if known := g.columns[key]; known != nil {
		return known
	}
	values := g.values(key)
	col := &column{columnKey: key, graph: g, typ: symbolType, low: integer(0), high: integer(0)}
	g.columns[key] = col
	if slices.Contains(values, graph.Value{}) {
		for _, value := range values {
			col.missing = append(col.missing, value == graph.Value{})
		}
	}
	switch {
	case !key.asSymbol && onlyKind(values, graph.KindNumber):
		numbers := make([]decimal.Number, len(values))
		for i, value := range values {
			numbers[i] = decimal.Number(cmp.Or(value.String(), "0"))
		}
		col.typ, col.Column = numberType, decimal.NewColumn(numbers)
	case !key.asSymbol && onlyKind(values, graph.KindBool):
		col.typ = truthType
		for _, value := range values {
			col.Small = append(col.Small, asInt(value == graph.Bool(true)))
		}
	default:
		for _, value := range values {
			col.Small = append(col.Small, c.symbol(value))
			col.hasNumbers = col.hasNumbers || value.Kind() == graph.KindNumber
		}
	}
	if col.Large != nil {
		col.low, col.high = least(col.Large...), greatest(col.Large...)
	} else if len(values) > 0 {
		col.low, col.high = integer(slices.Min(col.Small)), integer(slices.Max(col.Small))
	}
	return col
}

func (c *checker) symbol(value graph.Value) int {
	id, known := c.symbols[value]
	if !known {
		id = len(c.symbols)
		c.symbols[value] = id
	}
	return id
}

func asInt(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

func (f *namedMap) vars() []cp.Var {
	vars := make([]cp.Var, f.source.NumVertices())
	for u := range vars {
		vars[u] = f.posted.Var(u)
	}
	return vars
}
