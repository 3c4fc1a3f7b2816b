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
	// HasParallels looks at the graph once.
	HasParallels func() bool
}

// Map is a map of the model.
type Map struct {
	Name           string
	Number, At     int
	Source, Target *Graph
	// Subgraph says that a pattern of some mode posts it.
	Subgraph  bool
	Mode      gip.Mode
	WithEdges bool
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
	// Chooses says that it is then an unknown which one. Otherwise the edges pair up in any way that keeps the rules on each.
	Chooses bool
}

// KeepsEdges reports that every edge has an image.
func (f *Map) KeepsEdges() bool {
	return f.Partial == nil && f.Mode != gip.Injective && f.Mode != gip.Function
}

// IsOneToOne reports that no two vertices share an image.
func (f *Map) IsOneToOne() bool { return f.Mode != gip.Homomorphism && f.Mode != gip.Function }

// TakesTables reports whether the map has tables for its vertices, or for its edges.
func (f *Map) TakesTables(sort Type) bool {
	return f.Partial == nil && (sort == VertexType || f.KeepsEdges() && !f.Chooses)
}

// ColumnKey names an attribute of vertices or of edges.
type ColumnKey struct {
	Owner   Type
	Name    string
	Reading Reading
}

// Reading is how the values of an attribute are taken.
type Reading uint8

// The readings.
const (
	AsTyped Reading = iota
	AsSymbol
	// AsNumber takes the number that a text spells. Any other value is missing.
	AsNumber
	AsList
)

// Column holds an attribute of every vertex or edge as integers.
type Column struct {
	ColumnKey
	Graph *Graph
	Type  Type
	decimal.Column
	Low, High  *big.Int
	Missing    []bool // nil if none is
	HasNumbers bool
	// Unspelled is a value that spells no number, if there is one.
	Unspelled graph.Value
	// Lists holds sorted symbols, for each symbol that is a value. Only AsList has them.
	Lists map[int][]int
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
