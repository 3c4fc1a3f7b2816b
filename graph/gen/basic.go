package gen

import (
	"errors"
	"slices"
)

func basicFamilies() []family {
	return []family{
		{"empty", "N", "N vertices and no edge", func(s *sketch, a []int) error { return s.plan(float64(a[0]), 0) }},
		{"complete", "N", "every pair joined", func(s *sketch, a []int) error {
			return s.joinWhere(float64(a[0]), func(_, _ int) bool { return true })
		}},
		{"bipartite", "A B", "complete bipartite", func(s *sketch, a []int) error { return s.bipartite(a[0], a[1]) }},
		{"star", "N", "a centre with N leaves", func(s *sketch, a []int) error { return s.bipartite(1, a[0]) }},
		{"path", "N", "a path of N vertices", (*sketch).grid},
		{"cycle", "N", "a cycle of N vertices", (*sketch).torus},
		{"grid", "N...", "a grid with these sides", (*sketch).grid},
		{"torus", "N...", "a grid that wraps around", (*sketch).torus},
		{"hypercube", "D", "the cube of D dimensions", func(s *sketch, a []int) error {
			const tooManyDimensions = 64
			return s.grid(slices.Repeat([]int{2}, min(a[0], tooManyDimensions)))
		}},
		{"petersen", "", "the Petersen graph", func(s *sketch, _ []int) error {
			for i := range 5 {
				s.join(i, (i+1)%5)
				s.join(i, i+5)
				s.join(i+5, (i+2)%5+5)
			}
			return s.plan(10, 15)
		}},
	}
}

func (s *sketch) bipartite(left, right int) error {
	if err := s.plan(float64(left+right), float64(left)*float64(right)); err != nil {
		return err
	}
	for u := range left {
		for v := range right {
			s.join(u, left+v)
		}
	}
	return nil
}

func (s *sketch) grid(sides []int) error {
	vertices := 1.0
	for _, side := range sides {
		vertices *= float64(side)
	}
	if err := s.plan(vertices, vertices*float64(len(sides))); err != nil {
		return err
	}
	s.eachAxis(sides, func(v, coordinate, side, stride int) {
		if coordinate+1 < side {
			s.join(v, v+stride)
		}
	})
	return nil
}

func (s *sketch) torus(sides []int) error {
	if slices.Min(sides) < 3 {
		return errors.New("needs N of at least 3")
	}
	if err := s.grid(sides); err != nil {
		return err
	}
	s.eachAxis(sides, func(v, coordinate, side, stride int) {
		if coordinate == 0 {
			s.join(v, v+(side-1)*stride)
		}
	})
	return nil
}

func (s *sketch) eachAxis(sides []int, visit func(v, coordinate, side, stride int)) {
	for v := range s.vertices {
		stride := 1
		for _, side := range sides {
			visit(v, v/stride%side, side, stride)
			stride *= side
		}
	}
}
