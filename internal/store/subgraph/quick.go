package subgraph

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// A stream of small targets, such as molecules, needs only a few steps for each, and setting up a
// store would cost many times that. Quick backtracks on the graphs as they are, for a short while.
const (
	quickOrder = 256
	quickSteps = 4000
)

// Verdict is what Quick has found.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota
	Found
	Absent
)

// placement is a pattern vertex, with its edges to those placed before it.
type placement struct {
	vertex int
	edges  []earlierEdge
}

type earlierEdge struct{ vertex, edge int }

// placements puts next the vertex with the most placed neighbours, and among those the rarest label.
func (p *Pattern) placements() []placement {
	p.quickOnce.Do(func() {
		g := p.original
		counts, score := map[string]int{}, make([]int, p.Order())
		for u := range score {
			counts[g.VertexLabel(u)]++
		}
		for u := range score {
			score[u] = (quickOrder-counts[g.VertexLabel(u)])*quickOrder + g.Degree(u)
		}
		for range score {
			next := placement{vertex: slices.Index(score, slices.Max(score))}
			score[next.vertex] = -1
			for i, w := range g.Neighbors(next.vertex) {
				if score[w] < 0 {
					next.edges = append(next.edges, earlierEdge{int(w), int(g.OutEdges(next.vertex)[i])})
				} else {
					score[w] += quickOrder * quickOrder
				}
			}
			p.quickPlan = append(p.quickPlan, next)
		}
	})
	return p.quickPlan
}

type quickSearch struct {
	pattern, target *graph.Graph
	induced         bool
	// vertices and edges are rules, or nil.
	vertices, edges func(item, image int) bool
	image           []int
	used            [quickOrder]bool
	steps           int
}

// Quick looks for one match. It decides only small, simple and undirected problems, and not all of those.
func (p *Pattern) Quick(target *graph.Graph, vertices, edges func(item, image int) bool) ([]int, Verdict) {
	g := p.original
	if max(g.NumVertices(), target.NumVertices()) > quickOrder || g.Directed() || target.Directed() || !g.Simple() || !target.Simple() {
		return nil, Undecided
	}
	s := quickSearch{pattern: g, target: target, induced: p.Induced, vertices: vertices, edges: edges, image: make([]int, g.NumVertices())}
	found := s.extend(p.placements())
	switch {
	case found:
		return s.image, Found
	case s.steps > quickSteps:
		return nil, Undecided
	}
	return nil, Absent
}

func (s *quickSearch) extend(plan []placement) bool {
	switch {
	case len(plan) == 0:
		return true
	case len(plan[0].edges) > 0:
		return slices.ContainsFunc(s.target.Neighbors(s.image[plan[0].edges[0].vertex]), func(v int32) bool { return s.try(plan, int(v)) })
	}
	for v := range s.target.NumVertices() {
		if s.try(plan, v) {
			return true
		}
	}
	return false
}

func (s *quickSearch) try(plan []placement, v int) bool {
	u := plan[0].vertex
	s.steps++
	if s.steps > quickSteps || s.used[v] || len(s.target.Neighbors(v)) < len(s.pattern.Neighbors(u)) || s.pattern.VertexLabel(u) != s.target.VertexLabel(v) {
		return false
	}
	if s.vertices != nil && !s.vertices(u, v) || !s.isJoined(plan[0].edges, v) {
		return false
	}
	s.image[u], s.used[v] = v, true
	found := s.extend(plan[1:])
	s.used[v] = false
	return found
}

func (s *quickSearch) isJoined(edges []earlierEdge, v int) bool {
	around := s.target.Neighbors(v)
	s.steps += len(around) / 8
	for _, e := range edges {
		at := slices.Index(around, int32(s.image[e.vertex]))
		if at < 0 {
			return false
		}
		if there := int(s.target.OutEdges(v)[at]); s.pattern.EdgeLabel(e.edge) != s.target.EdgeLabel(there) || s.edges != nil && !s.edges(e.edge, there) {
			return false
		}
	}
	extra := -len(edges)
	for i := 0; i < len(around) && s.induced; i++ {
		if s.used[around[i]] {
			extra++
		}
	}
	return extra <= 0
}
