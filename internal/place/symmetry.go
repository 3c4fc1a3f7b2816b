package place

import (
	"encoding/binary"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// symmetry holds permutations of the items (0) and of the values (1) that keep all tables and domains. Any such are
// sound, so a list may stop short of the group.
type symmetry struct {
	exists bool
	// twins links, in rings, what can be swapped alone. groups holds other permutations.
	twins  [2][]int32
	groups [2][][]int32
	orbits [2][]int32
	// domains are those that it is of.
	domains []bitset.Set
}

// colouring numbers the elements of one side, and their ordered pairs, so that equal numbers mean equal terms.
type colouring struct {
	size    int
	colours []int32
	pairs   []int32
}

// numbering gives equal texts equal numbers, from 1.
type numbering map[string]int32

func (n numbering) of(text []byte) int32 {
	if n[string(text)] == 0 {
		n[string(text)] = int32(len(n) + 1)
	}
	return n[string(text)]
}

func appendWide(text []byte, x wide.Int) []byte {
	return binary.AppendVarint(binary.AppendVarint(text, int64(x.Down(64).Int())), int64(x.Int()))
}

// appendChoice appends all that an item pays for a value by itself.
func (w *walk) appendChoice(text []byte, u, v int) []byte {
	if !bitset.Has(w.domains[u], v) {
		return append(text, 0)
	}
	text = append(text, 1)
	for _, own := range w.sums {
		text = appendWide(text, own.exact[u][v])
	}
	for _, t := range w.rules.falling {
		if int(t.U) == u {
			text = appendWide(append(text, 1), t.Value(w.image(v), w.image(v)))
		}
	}
	return append(text, 0)
}

func (w *walk) findSymmetries() {
	s := &w.symmetry
	if !w.Symmetric || w.MeetsAll {
		*s = symmetry{}
		return
	}
	if slices.EqualFunc(s.domains, w.domains, slices.Equal) {
		return
	}
	*s = symmetry{domains: w.domains}
	for side, c := range [2]*colouring{w.colourItems(), w.colourValues()} {
		s.twins[side] = c.findTwins()
		s.groups[side] = c.listPermutations(s.twins[side])
		for x, twin := range s.twins[side] {
			s.exists = s.exists || int(twin) != x || len(s.groups[side]) > 0
		}
	}
}

// colour numbers the elements, and reports whether some two are alike.
func (c *colouring) colour(describe func(text []byte, x int) []byte) bool {
	numbers := numbering{}
	var text []byte
	for x := range c.size {
		text = describe(text[:0], x)
		c.colours = append(c.colours, numbers.of(text))
	}
	if len(numbers) < c.size {
		c.pairs = make([]int32, c.size*c.size)
	}
	return c.pairs != nil
}

func (w *walk) colourItems() *colouring {
	c := &colouring{size: w.items}
	alike := c.colour(func(text []byte, u int) []byte {
		for v := range w.Values {
			text = w.appendChoice(text, u, v)
		}
		return text
	})
	tables, numbers := map[*table]int{}, numbering{}
	for u := 0; alike && u < w.items; u++ {
		texts := make([][]string, w.items)
		for i, own := range w.sums {
			for _, a := range own.arcs[u] {
				if tables[a.table] == 0 {
					tables[a.table] = len(tables) + 1
				}
				texts[a.other] = append(texts[a.other], string(appendWide(appendWide(appendWide(nil, wide.Of(i)), wide.Of(tables[a.table])), a.exactWeight)))
			}
		}
		for _, t := range w.rules.ties[u] {
			texts[t.other] = append(texts[t.other], string(appendWide(appendWide(appendWide(nil, wide.Of(-1)), wide.Of(slices.Index(w.rules.masks, t.mask))), wide.Of(t.side))))
		}
		for other, parts := range texts {
			var text []byte
			for _, part := range slices.Sorted(slices.Values(parts)) {
				text = append(text, part...)
			}
			c.pairs[u*c.size+other] = numbers.of(text)
		}
	}
	return c
}

func (w *walk) colourValues() *colouring {
	var tables []*table
	for _, own := range w.sums {
		tables = append(tables, own.tables...)
	}
	isRounded := slices.ContainsFunc(tables, func(t *table) bool { return t.isRounded })
	c := &colouring{size: w.Values}
	alike := c.colour(func(text []byte, v int) []byte {
		if isRounded || w.isNone(v) || !bitset.Has(w.used, v) {
			return binary.AppendUvarint([]byte{2}, uint64(v))
		}
		for u := range w.items {
			text = w.appendChoice(text, u, v)
		}
		return w.appendProfile(text, tables, v)
	})
	numbers := numbering{}
	var text []byte
	for at := 0; alike && at < len(c.pairs); at++ {
		text = w.appendPair(text[:0], tables, at/c.size, at%c.size)
		c.pairs[at] = numbers.of(text)
	}
	return c
}

// appendProfile tells most values apart by sums over their entries, before any pair has to be numbered.
func (w *walk) appendProfile(text []byte, tables []*table, v int) []byte {
	for _, t := range tables {
		total := 0
		for _, entry := range t.row(v) {
			total += entry * (entry + 1)
		}
		text = binary.AppendVarint(text, int64(total))
	}
	for _, m := range w.rules.masks {
		text = binary.AppendUvarint(text, uint64(bitset.Set(m.allowed[0][v*w.words:][:w.words]).Count()))
	}
	return text
}

func (w *walk) appendPair(text []byte, tables []*table, v, y int) []byte {
	for _, t := range tables {
		text = binary.AppendUvarint(text, uint64(t.row(v)[y]))
	}
	for _, m := range w.rules.masks {
		if m.limit.Aimed {
			text = appendWide(text, m.valueAt(int32(v), int32(y)))
		} else {
			text = append(text, byte(asInt(bitset.Has(m.allowed[0][v*w.words:], y))))
		}
	}
	return text
}

// keeping lists the permutations that fix an element, in the memory of a list that no other level shares.
func keeping(dst, permutations [][]int32, x int32) [][]int32 {
	dst = dst[:0]
	for _, p := range permutations {
		if p[x] == x {
			dst = append(dst, p)
		}
	}
	return dst
}

// orbit lists the images of an element, and those of their twins that are free to move.
func (s *symmetry) orbit(side int, permutations [][]int32, x int32, isFree func(int32) bool) []int32 {
	orbit := s.orbits[side][:0]
	orbit = append(orbit, x)
	for _, p := range permutations {
		if !slices.Contains(orbit, p[x]) {
			orbit = append(orbit, p[x])
		}
	}
	for _, member := range orbit {
		for twin := s.twins[side][member]; twin != member && isFree(member); twin = s.twins[side][twin] {
			if isFree(twin) && !slices.Contains(orbit, twin) {
				orbit = append(orbit, twin)
			}
		}
	}
	s.orbits[side] = orbit
	return orbit
}
