package gen

import "errors"

func gadgetFamilies() []family {
	over := func(base func(*sketch, int) error, twisted bool) func(*sketch, []int) error {
		return func(s *sketch, a []int) error {
			if err := s.plan(20*float64(a[0]), 0); err != nil {
				return err
			}
			if err := base(s, a[0]); err != nil {
				return err
			}
			s.replaceByGadgets(twisted)
			return nil
		}
	}
	cubic := func(s *sketch, n int) error { return s.regular(n, 3) }
	return []family{
		{"cfi", "N", "Cai-Fürer-Immerman graph over a random cubic graph of N vertices", over(cubic, false)},
		{"cfi-twisted", "N", "the same with one edge twisted; refinement cannot tell them apart", over(cubic, true)},
		{"miyazaki", "N", "Miyazaki's graph of 20N vertices", over((*sketch).miyazakiBase, false)},
		{"miyazaki-twisted", "N", "the same with one edge twisted", over((*sketch).miyazakiBase, true)},
	}
}

// miyazakiBase is a path whose edges are single and double in turn, with a loop
// at each end.
func (s *sketch) miyazakiBase(n int) error {
	if n == 0 {
		return errors.New("needs N of at least 1")
	}
	s.vertices = 2 * n
	for v := range s.vertices - 1 {
		for range 1 + v%2 {
			s.join(v, v+1)
		}
	}
	s.join(0, 0)
	s.join(s.vertices-1, s.vertices-1)
	return nil
}

// replaceByGadgets turns each vertex of a cubic multigraph into Fürer's gadget:
// a pair of vertices for each of its three edges, and an inner vertex for each
// way of choosing from the pairs with even parity.
func (s *sketch) replaceByGadgets(twisted bool) {
	const inner, gadgetSize = 4, 10
	base, portsUsed := s.edges, make([]int, s.vertices)
	s.edges = nil
	for v := range s.vertices {
		for i, choice := range [inner]int{0b000, 0b011, 0b101, 0b110} {
			for port := range 3 {
				s.join(gadgetSize*v+i, gadgetSize*v+inner+2*port+choice>>port&1)
			}
		}
	}
	nextPort := func(v int32) int {
		portsUsed[v]++
		return gadgetSize*int(v) + inner + 2*(portsUsed[v]-1)
	}
	for i, e := range base {
		from, to, twist := nextPort(e[0]), nextPort(e[1]), 0
		if twisted && i == 0 {
			twist = 1
		}
		s.join(from, to+twist)
		s.join(from+1, to+1-twist)
	}
	s.vertices *= gadgetSize
}
