package partial

import (
	"math/bits"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// stars describes the edges from each open vertex to others. Each mark has a field of bits, of
// which as many are set as the vertex has such edges, so two stars have one bit in common for each
// edge that can keep its label.
type stars struct {
	fields map[mark]field
	// byKind holds the fields of the marks of each kind that has been met.
	byKind [][]field
	words  int
	// sets and ways are by row, then by column.
	sets       [2][]uint64
	ways       [2][][2]int
	same, each int
}

type field struct{ first, end, way int }

// lay gives each mark as many bits as some vertex of each graph has it.
func (t *stars) lay(s *Store) {
	var most [2]map[mark]int
	var marks []mark
	for side, g := range s.shapes() {
		most[side] = map[mark]int{}
		for v := range int32(g.Order()) {
			counts := map[mark]int{}
			for at := g.Start[v]; at < g.Start[v+1]; at++ {
				for _, m := range s.bundles[g.KindAt(at)] {
					marks = append(marks, m)
					counts[m]++
					most[side][m] = max(most[side][m], counts[m])
				}
			}
		}
	}
	t.fields, t.byKind = map[mark]field{}, make([][]field, len(s.bundles))
	end := 0
	for _, m := range marks {
		if _, laid := t.fields[m]; !laid {
			t.fields[m] = field{end, end + min(most[0][m], most[1][m]), int(m & 1)}
			end = t.fields[m].end
		}
	}
	t.words, t.same, t.each = max(bitset.Words(end), 1), s.SameEdge-s.OtherEdge, s.OtherEdge
}

func (t *stars) update(s *Store, columns []int32) {
	if t.fields == nil {
		t.lay(s)
	}
	for side, vertices := range [2][]int32{s.open[:s.openCount], columns} {
		t.sets[side], t.ways[side] = memory.Filled(t.sets[side], len(vertices)*t.words, 0), memory.Filled(t.ways[side], len(vertices), [2]int{})
		g := s.shapes()[side]
		for i, v := range vertices {
			for at := g.Start[v]; at < g.Start[v+1]; at++ {
				if w := g.To[at]; side == 0 && s.isOpen(w) || side == 1 && bitset.Has(s.branches.free, w) {
					t.add(t.sets[side][i*t.words:], &t.ways[side][i], t.fieldsOf(s, g.KindAt(at)))
				}
			}
		}
	}
}

func (t *stars) fieldsOf(s *Store, kind int32) []field {
	for len(t.byKind[kind]) < len(s.bundles[kind]) {
		t.byKind[kind] = append(t.byKind[kind], t.fields[s.bundles[kind][len(t.byKind[kind])]])
	}
	return t.byKind[kind]
}

func (*stars) add(set bitset.Set, ways *[2]int, fields []field) {
	for _, f := range fields {
		ways[f.way]++
		bit := f.first
		for bit < f.end && bitset.Has(set, bit) {
			bit++
		}
		if bit < f.end {
			bitset.Add(set, bit)
		}
	}
}

func (t *stars) gain(i, j int) int {
	same := 0
	for word := range t.words {
		same += bits.OnesCount64(t.sets[0][i*t.words+word] & t.sets[1][j*t.words+word])
	}
	here, there := t.ways[0][i], t.ways[1][j]
	return same*t.same + (min(here[0], there[0])+min(here[1], there[1]))*t.each
}
