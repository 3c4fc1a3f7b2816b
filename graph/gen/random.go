package gen

import (
	"errors"
	"math"
)

func randomFamilies() []family {
	return []family{
		{"random", "N P", "each pair joined with probability P", func(s *sketch, a []int) error { return s.binomial(a[0]) }},
		{"sparse", "N M", "M different edges drawn at random", func(s *sketch, a []int) error { return s.uniform(a[0], a[1]) }},
		{"regular", "N D", "random, every vertex of degree D", func(s *sketch, a []int) error { return s.regular(a[0], a[1]) }},
		{"tree", "N", "each vertex joined to a random earlier one", func(s *sketch, a []int) error {
			err := s.plan(float64(a[0]), 0)
			for v := 1; v < s.vertices; v++ {
				s.join(s.random.IntN(v), v)
			}
			return err
		}},
	}
}

// binomial draws the gap to the next edge, so it takes time linear in the edges.
func (s *sketch) binomial(n int) error {
	pairs := float64(n) * float64(n-1) / 2
	if err := s.plan(float64(n), pairs*s.probability); err != nil || s.probability == 0 {
		return err
	}
	for u, v := -1, 1; ; {
		u += 1 + int(min(math.Log(1-s.random.Float64())/math.Log1p(-s.probability), pairs))
		for ; u >= v && v < n; v++ {
			u -= v
		}
		if v >= n {
			return nil
		}
		s.join(u, v)
	}
}

type pairSet map[[2]int32]bool

func pairOf(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

func (s *sketch) uniform(n, edges int) error {
	if edges > n*(n-1)/2 {
		return errors.New("more edges than pairs of vertices")
	}
	if err := s.plan(float64(n), float64(edges)); err != nil {
		return err
	}
	for present := make(pairSet, edges); len(s.edges) < edges; {
		if e := pairOf(s.random.Int32N(int32(n)), s.random.Int32N(int32(n))); e[0] != e[1] && !present[e] {
			present[e], s.edges = true, append(s.edges, e)
		}
	}
	return nil
}

// regular starts from a circulant graph and mixes it by swapping the ends of
// pairs of edges, which unlike the pairing model never has to start over.
func (s *sketch) regular(n, degree int) error {
	if degree >= n || n*degree%2 != 0 {
		return errors.New("needs D less than N, and N or D even")
	}
	if err := s.plan(float64(n), float64(n)*float64(degree)/2); err != nil {
		return err
	}
	for v := range n {
		for step := 1; 2*step <= degree; step++ {
			s.join(v, (v+step)%n)
		}
		if degree%2 == 1 && 2*v < n {
			s.join(v, v+n/2)
		}
	}
	present := make(pairSet, len(s.edges))
	for _, e := range s.edges {
		present[pairOf(e[0], e[1])] = true
	}
	const swapsPerEdge = 10
	for range swapsPerEdge * len(s.edges) {
		x, y, end := &s.edges[s.random.IntN(len(s.edges))], &s.edges[s.random.IntN(len(s.edges))], s.random.IntN(2)
		first, second := pairOf(x[0], y[end]), pairOf(x[1], y[1-end])
		if x == y || first[0] == first[1] || second[0] == second[1] || present[first] || present[second] {
			continue
		}
		delete(present, pairOf(x[0], x[1]))
		delete(present, pairOf(y[0], y[1]))
		*x, *y, present[first], present[second] = first, second, true, true
	}
	return nil
}
