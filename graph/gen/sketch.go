package gen

import (
	"math/rand/v2"

	"github.com/isoprop/isoprop/graph"
)

// sketch is a graph being generated.
type sketch struct {
	vertices int
	edges    [][2]int32
	directed bool

	random      *rand.Rand
	probability float64
	admit       func(vertices, edges int) error
}

// plan sets the number of vertices, and refuses a graph too large before any of
// it is made. Sizes are floats so that their formulas cannot overflow.
func (s *sketch) plan(vertices, edges float64) error {
	if vertices > maxVertices || edges > maxEdges {
		return errTooLarge()
	}
	s.vertices = int(vertices)
	return s.admit(s.vertices, int(edges))
}

func (s *sketch) join(u, v int) { s.edges = append(s.edges, [2]int32{int32(u), int32(v)}) }

// joinWhere plans a dense graph and joins each pair u < v that is adjacent.
func (s *sketch) joinWhere(vertices float64, adjacent func(u, v int) bool) error {
	if err := s.plan(vertices, vertices*vertices/2); err != nil {
		return err
	}
	for u := range s.vertices {
		for v := u + 1; v < s.vertices; v++ {
			if adjacent(u, v) {
				s.join(u, v)
			}
		}
	}
	return nil
}

func (s *sketch) addCopies(part *sketch, copies int) error {
	first, k := s.vertices, float64(copies)
	if err := s.plan(float64(first)+k*float64(part.vertices), float64(len(s.edges))+k*float64(len(part.edges))); err != nil {
		return err
	}
	s.directed = part.directed
	for ; first < s.vertices; first += part.vertices {
		for _, e := range part.edges {
			s.join(first+int(e[0]), first+int(e[1]))
		}
	}
	return nil
}

func (s *sketch) complement() error {
	n := float64(s.vertices)
	if err := s.plan(n, n*n); err != nil {
		return err
	}
	g, err := s.graph()
	if err != nil {
		return err
	}
	s.edges = nil
	joined := make([]bool, s.vertices)
	for u := range s.vertices {
		clear(joined)
		for _, v := range g.Neighbors(u) {
			joined[v] = true
		}
		for v := range s.vertices {
			if !joined[v] && (u < v || u > v && s.directed) {
				s.join(u, v)
			}
		}
	}
	return nil
}

func (s *sketch) graph() (*graph.Graph, error) {
	b := graph.NewBuilder(s.vertices, s.directed)
	b.Reserve(len(s.edges))
	for _, e := range s.edges {
		b.AddEdge(int(e[0]), int(e[1]))
	}
	return b.Build()
}
