// Package subgraph holds the domain stores and filters of subgraph matching. Dense
// keeps a bit set for each pattern vertex; Sparse takes candidates from the
// neighbours of matched vertices, in memory linear in the graphs.
//
// Every filter here is sound for plain and induced matching on all graphs, since it
// looks only at the underlying simple graph or at whole bundles of edges.
package subgraph

import (
	"sync"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/store/candidates"
)

// Pattern is a graph prepared for matching. It is safe to share.
type Pattern struct {
	Induced bool
	shape

	sharedOnce sync.Once
	// shared[u*n+w] is the number of common neighbours, up to maxShared.
	shared     []uint8
	mostShared uint8

	quickOnce sync.Once
	quickPlan []placement
}

// shape is a graph's structure, with an example of each kind of pair.
type shape struct {
	*structure.Graph
	original *graph.Graph
	examples [][2]int32
}

func newShape(g *graph.Graph) shape {
	s := shape{Graph: structure.Build(withoutUniformLabel(g))[0], original: g}
	s.examples = make([][2]int32, len(s.Kinds))
	for v := range int32(s.Order()) {
		for at := s.Start[v]; at < s.Start[v+1]; at++ {
			if s.examples[s.KindAt(at)] = [2]int32{v, s.To[at]}; s.Kind == nil {
				return s
			}
		}
	}
	return s
}

// withoutUniformLabel drops an edge label that all edges have, so that the structure can share the graph's lists.
func withoutUniformLabel(g *graph.Graph) *graph.Graph {
	if !g.HasEdgeLabels() {
		return g
	}
	for e := range g.NumEdges() {
		if g.EdgeLabel(e) != g.EdgeLabel(0) {
			return g
		}
	}
	vertexLabels, _ := g.LabelAttributes()
	return g.WithLabels(append([]string{}, vertexLabels...), []string{})
}

// NewPattern prepares a pattern.
func NewPattern(g *graph.Graph, induced bool) *Pattern {
	return &Pattern{Induced: induced, shape: newShape(g)}
}

// Filter is a set of optional filters.
type Filter uint8

// The filters.
const (
	DegreeSequences Filter = 1 << iota
	CommonNeighbors
	HallSets
)

// Options configure a store.
type Options struct {
	Off        Filter
	Thresholds *tuning.Thresholds
	Seed       uint64
}

// Store is the propagator that backs the variables of a match.
type Store interface {
	candidates.Domains
	// Vars returns the variable of each pattern vertex.
	Vars() []cp.Var
	// Choose picks an open pattern vertex and a value for it.
	Choose() (u int32, value int, ok bool)
	// Restarted is called at the root after a restart, when filtering more may pay.
	Restarted()
	// Work counts elementary steps.
	Work() int64
}
