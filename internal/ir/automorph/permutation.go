package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/unionfind"
)

// Move sends one vertex to another.
type Move struct{ From, To int32 }

// Permutation lists only the vertices that it moves, in any order. Most
// automorphisms of large graphs move very few.
type Permutation []Move

// Orbits is a partition of the vertices, which generators merge.
type Orbits struct{ unionfind.Sets }

// NewOrbits returns the orbits of n vertices under the generators.
func NewOrbits(n int, generators []Permutation) *Orbits {
	o := &Orbits{}
	o.Reset(n)
	for _, g := range generators {
		o.add(g)
	}
	return o
}

// add reports whether the permutation merged any orbits.
func (o *Orbits) add(g Permutation) (merged bool) {
	for _, move := range g {
		merged = o.Unite(move.From, move.To) || merged
	}
	return merged
}

// scratchPermutation is a permutation of all vertices that is the identity
// between uses, so that working with it costs only what it moves.
type scratchPermutation struct {
	image, preimage []int32
	touched         []int32
	sources         []int32
}

func newScratchPermutation(n int) *scratchPermutation {
	s := &scratchPermutation{image: make([]int32, n), preimage: make([]int32, n)}
	for v := range int32(n) {
		s.image[v], s.preimage[v] = v, v
	}
	return s
}

func (s *scratchPermutation) set(from, to int32) {
	if s.image[from] == from {
		s.touched = append(s.touched, from)
	}
	s.image[from], s.preimage[to] = to, from
}

// then follows the permutation by g, or by its inverse.
func (s *scratchPermutation) then(g Permutation, inverse bool) {
	s.sources = s.sources[:0]
	for _, move := range g {
		if inverse {
			move.From = move.To
		}
		s.sources = append(s.sources, s.preimage[move.From])
	}
	for i, move := range g {
		if inverse {
			move.To = move.From
		}
		s.set(s.sources[i], move.To)
	}
}

// take returns the permutation and resets it.
func (s *scratchPermutation) take() Permutation {
	// Sorted moves let every later pass go in the order of memory.
	const largeShare = 16
	g := make(Permutation, 0, len(s.touched))
	if largeShare*len(s.touched) > len(s.image) {
		s.touched = s.touched[:0]
		for v := range int32(len(s.image)) {
			s.touched = append(s.touched, v)
		}
	}
	for _, v := range s.touched {
		if s.image[v] != v {
			g = append(g, Move{v, s.image[v]})
		}
		s.image[v], s.preimage[v] = v, v
	}
	s.touched = s.touched[:0]
	return g
}

func (s *scratchPermutation) reset() {
	for _, v := range s.touched {
		s.preimage[s.image[v]] = s.image[v]
		s.image[v], s.preimage[v] = v, v
	}
	s.touched = s.touched[:0]
}

func totalMoves(generators []Permutation) (moves int64) {
	for _, g := range generators {
		moves += int64(len(g))
	}
	return moves
}

// isAmong reports whether a list has g. The scratch must be the identity, and stays so.
func (s *scratchPermutation) isAmong(g Permutation, list []Permutation) bool {
	for _, move := range g {
		s.image[move.From] = move.To
	}
	found := slices.ContainsFunc(list, func(h Permutation) bool {
		return len(h) == len(g) && !slices.ContainsFunc(h, func(move Move) bool { return s.image[move.From] != move.To })
	})
	for _, move := range g {
		s.image[move.From] = move.From
	}
	return found
}
