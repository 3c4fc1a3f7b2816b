package match

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/match/pattern"
)

// Small is the matcher's leaf for one match in a small target. A stream of molecules needs only a few
// steps for each, and a store and a space would take most of the time. So it backtracks on the graphs
// as they are, for about as long as those take to set up. It is safe to share.
type Small struct {
	pattern *graph.Graph
	induced bool
	// plan is nil if the pattern is not small, simple and undirected.
	plan []placement
}

const (
	smallOrder = 256
	smallSteps = 4000
)

// placement is a pattern vertex, with its edges to those placed before it.
type placement struct {
	vertex int
	edges  []earlierEdge
}

type earlierEdge struct{ vertex, edge int }

func isSmall(g *graph.Graph) bool {
	return g.NumVertices() <= smallOrder && !g.Directed() && g.Simple()
}

// NewSmall starts from the rarest label, or if rooted from vertex 0.
func NewSmall(p *pattern.Pattern, rooted bool) *Small {
	g := p.Graph()
	s := &Small{pattern: g, induced: p.Induced}
	if !isSmall(g) || p.Shared || p.Edgeless {
		return s
	}
	counts, placed := map[int32]int32{}, make([]bool, g.NumVertices())
	for u := range int32(len(placed)) {
		counts[p.Label(u)]++
	}
	rarity := func(u int32) int32 {
		if rooted && u == 0 {
			return math.MaxInt32
		}
		return (smallOrder-counts[p.Label(u)])*smallOrder + p.Source.Degree(u)
	}
	for _, u := range pattern.ConnectedOrder(p.Source, rarity) {
		next := placement{vertex: int(u)}
		for i, w := range g.Neighbors(next.vertex) {
			if placed[w] {
				next.edges = append(next.edges, earlierEdge{int(w), int(g.OutEdges(next.vertex)[i])})
			}
		}
		placed[u] = true
		s.plan = append(s.plan, next)
	}
	return s
}

// Find returns a match that keeps the rules, which may be nil, or no match. Either holds only if it is decided.
func (s *Small) Find(target *graph.Graph, vertices, edges func(item, image int) bool) (image []int, decided bool) {
	if s.plan == nil || !isSmall(target) {
		return nil, false
	}
	search := s.start(target, vertices, edges, smallSteps)
	if search.extend(s.plan) {
		return search.image, true
	}
	return nil, search.steps >= 0
}

// Roots says for each vertex of a simple target, of any size, whether a match of a rooted pattern starts there.
// It is decided unless one vertex takes more than so many steps.
func (s *Small) Roots(target *graph.Graph, vertices, edges func(item, image int) bool, steps int) (roots []bool, decided bool) {
	search := s.start(target, vertices, edges, steps)
	roots = make([]bool, target.NumVertices())
	for v := 0; v < len(roots) && search.steps >= 0; v++ {
		search.steps = steps
		roots[v] = search.try(s.plan, v)
	}
	return roots, search.steps >= 0
}

func (s *Small) start(target *graph.Graph, vertices, edges func(item, image int) bool, steps int) smallSearch {
	return smallSearch{Small: s, target: target, vertices: vertices, edges: edges, image: make([]int, len(s.plan)), used: make([]bool, target.NumVertices()), steps: steps}
}

type smallSearch struct {
	*Small
	target *graph.Graph
	// vertices and edges are rules, or nil.
	vertices, edges func(item, image int) bool
	image           []int
	used            []bool
	// steps counts down.
	steps int
}

func (s *smallSearch) extend(plan []placement) bool {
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

func (s *smallSearch) try(plan []placement, v int) bool {
	u := plan[0].vertex
	s.steps--
	if s.steps < 0 || s.used[v] || len(s.target.Neighbors(v)) < len(s.pattern.Neighbors(u)) || s.pattern.VertexLabel(u) != s.target.VertexLabel(v) {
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

func (s *smallSearch) isJoined(edges []earlierEdge, v int) bool {
	around := s.target.Neighbors(v)
	s.steps -= len(around) / 8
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
