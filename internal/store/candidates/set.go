package candidates

import "math/bits"

// MaxOrder is the most vertices that a pattern may have.
const MaxOrder = 256

// set holds pattern vertices. It is a struct so that it stays in registers.
type set struct{ a, b, c, d uint64 }

func only(u int32) (s set) {
	bit := uint64(1) << (u & 63)
	switch u >> 6 {
	case 0:
		s.a = bit
	case 1:
		s.b = bit
	case 2:
		s.c = bit
	default:
		s.d = bit
	}
	return s
}

func (s set) or(t set) set { return set{s.a | t.a, s.b | t.b, s.c | t.c, s.d | t.d} }

func (s set) and(t set) set { return set{s.a & t.a, s.b & t.b, s.c & t.c, s.d & t.d} }

func (s set) without(t set) set { return set{s.a &^ t.a, s.b &^ t.b, s.c &^ t.c, s.d &^ t.d} }

func (s set) empty() bool { return s.a|s.b|s.c|s.d == 0 }

func (s set) meets(t set) bool { return !s.and(t).empty() }

func (s set) size() int {
	return bits.OnesCount64(s.a) + bits.OnesCount64(s.b) + bits.OnesCount64(s.c) + bits.OnesCount64(s.d)
}

func (s set) members(yield func(int32) bool) {
	for word, rest := range [...]uint64{s.a, s.b, s.c, s.d} {
		for ; rest != 0; rest &= rest - 1 {
			if !yield(int32(word<<6 + bits.TrailingZeros64(rest))) {
				return
			}
		}
	}
}
