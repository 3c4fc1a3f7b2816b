// Package match is the matcher. It finds, lists, counts and optimises the matches that the domains
// of a store leave, at a few nanoseconds a step. It follows DAF (Han, Kim, Gu, Park and Han 2019),
// and counts by multiplying.
//
//   - An item is a pattern vertex, or a pattern edge that is matched for itself. Edges are numbered after the vertices.
//   - A candidate of an item is an image that filtering has left it. Its place is its index among the candidates.
//   - An arc is a pattern edge seen from one end, as an index in the lists of neighbours.
//   - A row lists the places of the candidates of an arc's head that are joined to one of its tail.
//   - The list of an open vertex is what the rows of its placed neighbours have in common.
//   - An ordering requires one vertex to have a smaller image than another, which breaks symmetry.
//   - A bond is a relation between several items.
//   - Two items are tied if an edge, an ordering or a bond joins them. Vertices are rivals if they share a candidate.
//   - A failing set holds placed vertices whose images alone leave no match. If it lacks the last
//     one placed, the other images of that one fail too.
package match

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/match/pattern"
)

// Problem describes the matches.
type Problem struct {
	*pattern.Problem
	Domains Domains
	// Rules keep each of their parts within their limit, and Sums keep the sum of their parts within it.
	Rules, Sums []table.Bounded
	// Numbering, unless it is nil, is the order of the target for orderings and cuts.
	Numbering *pattern.Numbering
	Relations []*relation.Relation
	// Parallels is nil unless an edge may have several images for those of its ends.
	Parallels *Parallels
}

// Parallels describes the choice among parallel edges.
type Parallels struct {
	// Hidden says that a match is still a map of vertices, for which any choice will do.
	Hidden bool
	// Ranks holds a variable for each edge. RankOf gives its value for an image, and Most is their number.
	Ranks  []cp.Var
	RankOf func(image int) int
	Most   int
	Model  *cp.Model
}

func (p *Parallels) isNarrowed(edge int) bool {
	return p != nil && p.Model.Size(p.Ranks[edge]) < p.Most
}

// Domains is what the matcher reads of a store.
type Domains interface {
	Size(u int) int
	Contains(u, v int) bool
	AppendValues(u int, dst []int) []int
	// Removals counts the values that u has lost for any reason but the graphs.
	Removals(u int) int
}

// limited is a table with its limit when the space was built.
type limited struct {
	table.Bounded
	limit wide.Int
}

func (s *Space) allowsVertex(u, v int32) bool {
	for _, t := range s.tables {
		if t.limit.Less(t.Vertex(u, v)) {
			return false
		}
	}
	return s.allowsImage(u, v)
}

// joins reports whether an arc of the pattern from u may lie on an arc of the target from v.
func (s *Space) joins(u, arc, v, there int32) bool {
	return s.allArcsJoin || s.testArc(u, arc, v, there)
}

func (s *Space) testArc(u, arc, v, there int32) bool {
	if !s.Fits(s.Source.KindAt(arc), s.Target.KindAt(there)) {
		return false
	}
	for _, t := range s.edgeTables {
		s.Steps += stepsPerPart
		if t.limit.Less(t.Pair(u, s.Source.To[arc], v, s.Target.To[there])) {
			return false
		}
	}
	return true
}

// What some operations cost, in steps of a few nanoseconds.
const (
	stepsPerNode       = 8
	stepsPerPart       = 12
	stepsPerSearch     = 12
	stepsPerAllocation = 20
)
