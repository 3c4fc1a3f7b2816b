package gen

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

func regularFamilies() []family {
	one := func(build func(*sketch, int) error) func(*sketch, []int) error {
		return func(s *sketch, a []int) error { return build(s, a[0]) }
	}
	return []family{
		{"paley", "Q", "Paley graph; Q a prime power, 1 mod 4", one((*sketch).paley)},
		{"paley-tournament", "Q", "Paley tournament; Q a prime power, 3 mod 4", one((*sketch).paleyTournament)},
		{"latin", "N", "Latin square graph of the cyclic group", func(s *sketch, a []int) error { return s.latin(a[0], 0) }},
		{"latin-switched", "N K", "the same after K random cycle switches", func(s *sketch, a []int) error { return s.latin(a[0], a[1]) }},
		{"lattice", "N", "the rook's graph of an N by N board", one((*sketch).lattice)},
		{"triangular", "N", "the line graph of the complete graph", one((*sketch).triangular)},
		{"steiner", "V", "block graph of Bose's triple system; V is 3 mod 6", one((*sketch).steiner)},
		{"affine-plane", "Q", "incidence graph of AG(2,Q)", one((*sketch).affinePlane)},
		{"projective-plane", "Q", "incidence graph of PG(2,Q)", one((*sketch).projectivePlane)},
		{"hadamard", "N", "Hadamard graph; N a power of 2, or N-1 a prime power, 3 mod 4", one((*sketch).hadamard)},
	}
}

func fieldWithResidue(q, residue int) (*field, error) {
	if q%4 != residue {
		return nil, fmt.Errorf("%d is not %d mod 4", q, residue)
	}
	return newField(q)
}

func (s *sketch) paley(q int) error {
	f, err := fieldWithResidue(q, 1)
	if err != nil {
		return err
	}
	return s.joinWhere(float64(q), f.differBySquare)
}

func (s *sketch) paleyTournament(q int) error {
	f, err := fieldWithResidue(q, 3)
	if err != nil {
		return err
	}
	s.directed = true
	err = s.joinWhere(float64(q), func(_, _ int) bool { return true })
	for i, e := range s.edges {
		if f.differBySquare(int(e[0]), int(e[1])) {
			s.edges[i] = [2]int32{e[1], e[0]}
		}
	}
	return err
}

func (s *sketch) lattice(n int) error {
	return s.joinWhere(float64(n)*float64(n), func(u, v int) bool { return u/n == v/n || u%n == v%n })
}

func (s *sketch) latin(n, switches int) error {
	cells := float64(n) * float64(n)
	if err := s.plan(cells, cells*cells/2); err != nil {
		return err
	}
	symbol := make([]int, n*n)
	for cell := range symbol {
		symbol[cell] = (cell/n + cell%n) % n
	}
	for i := 0; i < switches && n > 1; i++ {
		s.switchCycle(symbol, n)
	}
	return s.joinWhere(cells, func(u, v int) bool { return u/n == v/n || u%n == v%n || symbol[u] == symbol[v] })
}

// switchCycle swaps two rows along one cycle of their symbols, which keeps the
// square Latin, and then transposes it so that columns get their turn.
func (s *sketch) switchCycle(symbol []int, n int) {
	first := s.random.IntN(n)
	a, b := symbol[first*n:][:n], symbol[(first+1+s.random.IntN(n-1))%n*n:][:n]
	before := slices.Clone(a)
	for start, column := s.random.IntN(n), -1; column != start; column = slices.Index(before, a[column]) {
		if column < 0 {
			column = start
		}
		a[column], b[column] = b[column], a[column]
	}
	for row := range n {
		for column := range row {
			symbol[row*n+column], symbol[column*n+row] = symbol[column*n+row], symbol[row*n+column]
		}
	}
}

// blockGraph joins the blocks that share a point.
func (s *sketch) blockGraph(count float64, listBlocks func(add func(points ...int))) error {
	if err := s.plan(count, count*count/2); err != nil {
		return err
	}
	var blocks [][]int
	listBlocks(func(points ...int) { blocks = append(blocks, points) })
	return s.joinWhere(count, func(u, v int) bool {
		return slices.ContainsFunc(blocks[u], func(point int) bool { return slices.Contains(blocks[v], point) })
	})
}

func (s *sketch) triangular(n int) error {
	return s.blockGraph(float64(n)*float64(n-1)/2, func(add func(...int)) {
		for x := range n {
			for y := range x {
				add(x, y)
			}
		}
	})
}

func (s *sketch) steiner(points int) error {
	if points%6 != 3 {
		return errors.New("needs V to be 3 mod 6")
	}
	n := points / 3
	return s.blockGraph(float64(points)*float64(points-1)/6, func(add func(...int)) {
		for x := range n {
			add(3*x, 3*x+1, 3*x+2)
			for y := range x {
				middle := (x + y) * (n + 1) / 2 % n
				for level := range 3 {
					add(3*x+level, 3*y+level, 3*middle+(level+1)%3)
				}
			}
		}
	})
}

// affinePlane numbers the q² points first, then the lines by slope, verticals last.
func (s *sketch) affinePlane(q int) error {
	f, err := newField(q)
	if err != nil {
		return err
	}
	if err := s.plan(float64(2*q*q+q), float64(q*q*(q+1))); err != nil {
		return err
	}
	for x := range q {
		for intercept := range q {
			for slope := range q {
				s.join(x*q+f.add(f.multiply(slope, x), intercept), q*q+slope*q+intercept)
			}
			s.join(x*q+intercept, 2*q*q+x)
		}
	}
	return nil
}

// projectivePlane adds a point for each slope, and the line through those.
func (s *sketch) projectivePlane(q int) error {
	if err := s.affinePlane(q); err != nil {
		return err
	}
	first := s.vertices
	s.vertices += q + 2
	for slope := range q + 1 {
		for intercept := range q {
			s.join(q*q+slope*q+intercept, first+slope)
		}
		s.join(first+slope, first+q+1)
	}
	return nil
}

// hadamard has two vertices for each row and column, one for each sign.
func (s *sketch) hadamard(n int) error {
	positive := func(row, column int) bool { return bits.OnesCount(uint(row&column))%2 == 0 }
	if bits.OnesCount(uint(n)) != 1 {
		f, err := fieldWithResidue(n-1, 3)
		if err != nil {
			return err
		}
		positive = func(row, column int) bool { return row == 0 || column == 0 || f.differBySquare(row-1, column-1) }
	}
	return s.joinWhere(4*float64(n), func(u, v int) bool {
		return u < 2*n && v >= 2*n && positive(u/2, v/2-n) == (u%2 == v%2)
	})
}
