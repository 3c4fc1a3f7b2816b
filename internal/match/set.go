package match

// failingSet holds pattern vertices. It is a struct so that it stays in registers. In a pattern of
// over exactOrder vertices several share a bit, which only makes failing sets larger.
type failingSet struct{ a, b, c, d uint64 }

const exactOrder = 256

func only(u int32) (s failingSet) {
	bit := uint64(1) << (u & 63)
	switch u >> 6 & 3 {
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

func failingSetOf(vertices []int32) (s failingSet) {
	for _, u := range vertices {
		s = s.or(only(u))
	}
	return s
}

func (s failingSet) or(t failingSet) failingSet {
	return failingSet{s.a | t.a, s.b | t.b, s.c | t.c, s.d | t.d}
}

func (s failingSet) and(t failingSet) failingSet {
	return failingSet{s.a & t.a, s.b & t.b, s.c & t.c, s.d & t.d}
}

func (s failingSet) without(t failingSet) failingSet {
	return failingSet{s.a &^ t.a, s.b &^ t.b, s.c &^ t.c, s.d &^ t.d}
}

func (s failingSet) meets(t failingSet) bool { return s.a&t.a|s.b&t.b|s.c&t.c|s.d&t.d != 0 }
