// Package unionfind keeps a partition of the numbers from 0 under merging.
package unionfind

import "slices"

// Sets holds for each item its parent, or for a root minus the size of its set.
type Sets struct{ link []int32 }

// Reset makes n sets of one item, in the same memory.
func (s *Sets) Reset(n int) {
	s.link = slices.Grow(s.link[:0], n)[:n]
	for i := range s.link {
		s.link[i] = -1
	}
}

// Len returns the number of items.
func (s *Sets) Len() int { return len(s.link) }

// Add adds an item in a set of its own, and returns it.
func (s *Sets) Add() int32 {
	s.link = append(s.link, -1)
	return int32(len(s.link) - 1)
}

// Root returns the item that stands for the set of i.
func (s *Sets) Root(i int32) int32 {
	for s.link[i] >= 0 {
		if grandparent := s.link[s.link[i]]; grandparent >= 0 {
			s.link[i] = grandparent
		}
		i = s.link[i]
	}
	return i
}

// Size returns the size of the set of i.
func (s *Sets) Size(i int32) int32 { return -s.link[s.Root(i)] }

// Unite merges the sets of two items, and reports whether they were apart.
func (s *Sets) Unite(i, j int32) bool {
	i, j = s.Root(i), s.Root(j)
	if i == j {
		return false
	}
	if s.link[i] > s.link[j] {
		i, j = j, i
	}
	s.link[i] += s.link[j]
	s.link[j] = i
	return true
}
