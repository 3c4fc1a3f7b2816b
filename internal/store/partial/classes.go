package partial

import (
	"math/bits"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// classes is the bound of McSplit (McCreesh, Prosser and Trimble 2017). Under an induced map, open
// vertices that are joined alike to the mapped ones share a class of targets, and a class gains at
// most its smaller side.
type classes struct {
	// unions holds the targets of each class. of is by source vertex.
	unions           []uint64
	sources, targets []int
	of               []int32
	neighbor         []bool
}

func (s *Store) splitClasses(u, v int32) bool {
	c := &s.classes
	c.neighbor = memory.Filled(c.neighbor, len(s.Vars), false)
	for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
		w := s.Source.To[arc]
		c.neighbor[w] = true
		if s.isOpen(w) && !s.restrict(w, s.joinedAs(v, s.Source.KindAt(arc))) {
			return false
		}
	}
	for i := range s.scratch {
		s.scratch[i] = ^uint64(0)
	}
	bitset.Remove(s.scratch, v)
	for _, y := range s.Target.Neighbors(v) {
		bitset.Remove(s.scratch, y)
	}
	for _, w := range s.open[:s.openCount] {
		if !c.neighbor[w] && !s.restrict(w, s.scratch) {
			return false
		}
	}
	return true
}

// joinedAs returns Unmapped and the neighbours of v of one kind.
func (s *Store) joinedAs(v, kind int32) bitset.Set {
	clear(s.scratch)
	bitset.Add(s.scratch, s.targets)
	for at := s.Target.Start[v]; at < s.Target.Start[v+1]; at++ {
		if s.Target.KindAt(at) == kind {
			bitset.Add(s.scratch, s.Target.To[at])
		}
	}
	return s.scratch
}

func (s *Store) boundByClasses() bool {
	c := &s.classes
	c.unions, c.sources, c.targets = c.unions[:0], c.sources[:0], c.targets[:0]
	c.of = memory.Resized(c.of, len(s.Vars))
	for _, u := range s.open[:s.openCount] {
		copy(s.scratch, s.domain(u))
		bitset.Remove(s.scratch, s.targets)
		c.of[u] = c.join(s.scratch)
	}
	most := 0
	for class, sources := range c.sources {
		targets := 0
		for _, word := range c.unions[class*s.words:][:s.words] {
			targets += bits.OnesCount64(word)
		}
		c.targets = append(c.targets, targets)
		most += min(sources, targets)
	}
	s.work += int64(s.openCount * (4 + len(c.unions)))
	if !s.m.SetMin(s.Loss, s.Ceiling-s.gain-most) {
		return false
	}
	for i := 0; i < s.openCount && most == s.needed(); i++ {
		if u := s.open[i]; c.sources[c.of[u]] <= c.targets[c.of[u]] {
			s.drop(u, s.targets) // an open domain has two values
		}
	}
	return true
}

// join puts a domain in the first class that it meets. The bound holds for any grouping.
func (c *classes) join(domain []uint64) int32 {
	for first := 0; first < len(c.unions); first += len(domain) {
		union := c.unions[first:][:len(domain)]
		if !bitset.Meet(union, domain) {
			continue
		}
		for i, word := range domain {
			union[i] |= word
		}
		c.sources[first/len(domain)]++
		return int32(first / len(domain))
	}
	c.unions, c.sources = append(c.unions, domain...), append(c.sources, 1)
	return int32(len(c.sources) - 1)
}
