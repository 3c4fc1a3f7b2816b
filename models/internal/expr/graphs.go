package expr

import (
	"fmt"
	"math/big"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
)

// Graph is a graph of the model, with all that the model reads of it.
type Graph struct {
	*graph.Graph
	Name   string
	Number int
	// Chemical says that it was read as a chemist would.
	Chemical bool
	Reads    gip.Reads
	Columns  map[ColumnKey]*Column
}

// Map is a map of the model.
type Map struct {
	Name           string
	Number, At     int
	Source, Target *Graph
	Subgraph       bool
	Mode           gip.Mode
	// Partial is nil unless vertices may stay unmapped. Measure then holds what gip.PostPartial returns.
	Partial *gip.Partial
	Measure *Array
	// VertexLabels and EdgeLabels replace the graphs' own unless nil.
	VertexLabels, EdgeLabels []string
	SourceRole, TargetRole   Role

	// ComparesSides says that the model relates its vertices to its images, so that permuting one side alone is no symmetry.
	ComparesSides bool
	// Kept holds the attributes of vertices and of edges that a requirement, as written, keeps equal.
	Kept [2][]string
	// Labelled are the graphs with the labels that tell which edge is the image of another.
	Labelled [2]*graph.Graph
	// Ambiguous says that f(e) can be one of several parallel edges.
	Ambiguous bool
}

// ColumnKey names an attribute of vertices or of edges.
type ColumnKey struct {
	Owner    Type
	Name     string
	AsSymbol bool
}

// Column holds an attribute of every vertex or edge as integers.
type Column struct {
	ColumnKey
	Graph *Graph
	Type  Type
	decimal.Column
	Low, High  *big.Int
	Missing    []bool // nil if none is
	HasNumbers bool
}

// Count returns the number of vertices or of edges.
func (g *Graph) Count(owner Type) int {
	if owner == EdgeType {
		return g.NumEdges()
	}
	return g.NumVertices()
}

// Attributes returns the names of the attributes of vertices or of edges.
func (g *Graph) Attributes(owner Type) []string {
	if owner == EdgeType {
		return g.EdgeAttributes()
	}
	return g.VertexAttributes()
}

// Describe names a vertex or an edge for a message.
func (g *Graph) Describe(owner Type, item int) string {
	if owner == VertexType {
		return fmt.Sprintf("vertex %q of %s", g.Graph.Name(item), g.Name)
	}
	from, to := g.Edge(item)
	return fmt.Sprintf("the edge from %q to %q of %s", g.Graph.Name(from), g.Graph.Name(to), g.Name)
}

// NameField is the field that gives a vertex's name. In quotes it is an attribute,
// so it has a spelling here that no attribute can have.
const NameField = "\x00name"
