package anchored

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// refine colours the unmatched vertices. It goes deeper where they are few.
func (a *aligner) refine() {
	const many = 50_000
	for i := range a.sides {
		s := &a.sides[i]
		s.open = slices.DeleteFunc(s.open, func(v int32) bool { return s.mate[v] != unmapped })
		s.components = s.components[:0]
	}
	a.kept = len(depths)
	if max(len(a.sides[0].open), len(a.sides[1].open)) > many {
		a.kept -= 2
	}
	for i := range a.sides {
		a.sides[i].refine(a.kept)
		a.sides[i].rankTwins(a.kept == len(depths))
	}
}

func (s *side) refine(kept int) {
	colors := memory.Resized(s.colors[0], len(s.open))
	for i, v := range s.open {
		s.place[v], colors[i] = int32(i), mix(s.signature[v])
	}
	s.colors[0] = colors
	type link struct{ place, kind int32 }
	var links []link
	ends := make([]int32, len(s.open))
	for i, v := range s.open {
		for at := s.Start[v]; at < s.Start[v+1]; at++ {
			if s.mate[s.To[at]] == unmapped {
				links = append(links, link{s.place[s.To[at]], s.KindAt(at)})
			}
		}
		ends[i] = int32(len(links))
	}
	current, next := slices.Clone(colors), make([]uint64, len(colors))
	for depth := 1; depth < kept; depth++ {
		for range depths[depth] - depths[depth-1] {
			first := int32(0)
			for i, end := range ends {
				sum := 3 * current[i]
				for _, l := range links[first:end] {
					sum += bits.RotateLeft64(current[l.place], 17) * uint64(2*l.kind+1)
				}
				next[i], first = mix(sum), end
			}
			current, next = next, current
		}
		s.colors[depth] = append(s.colors[depth][:0], current...)
	}
}

// rankTwins numbers the open vertices with equal neighbours, or gives all the same rank.
func (s *side) rankTwins(wanted bool) {
	s.ranks = memory.Filled(s.ranks, len(s.open), 0)
	if !wanted {
		return
	}
	counts := make(map[uint64]uint64, 2*len(s.open))
	for i, v := range s.open {
		around := s.signature[v]
		for at := s.Start[v]; at < s.Start[v+1]; at++ {
			if s.mate[s.To[at]] == unmapped {
				around += mix(^(uint64(s.To[at])<<32 | uint64(s.KindAt(at))))
			}
		}
		closed := around + mix(^(uint64(v) << 32))
		s.ranks[i] = mix(counts[around] + counts[closed])
		counts[around]++
		counts[closed]++
	}
}

func (s *side) key(depth int, place int32) uint64 { return s.colors[depth][place] + s.ranks[place] }

// classTable counts the unmatched vertices of each colour, by open addressing.
type classTable []class

type class struct {
	color       uint64
	count, last [2]int32
}

func (t classTable) find(color uint64) *class {
	at := color & uint64(len(t)-1)
	for t[at].color != color && t[at].count != [2]int32{} {
		at = (at + 1) & uint64(len(t)-1)
	}
	return &t[at]
}

func (a *aligner) countClasses(depth int) {
	a.classes = memory.Filled(a.classes, 1<<bits.Len(uint(len(a.sides[0].open)+len(a.sides[1].open))*9/8), class{})
	for i := range a.sides {
		s := &a.sides[i]
		for place, v := range s.open {
			if s.mate[v] == unmapped {
				c := a.classes.find(s.key(depth, int32(place)))
				c.color, c.last[i] = s.key(depth, int32(place)), v
				c.count[i]++
			}
		}
	}
}

// Among the last few vertices, a small piece is often unique by chance. It then needs an edge to an anchor.
const few = 2000

func (s *side) isAnchored(v int32) bool { return s.signature[v] != mix(uint64(s.ColorOf(v))) }

func (a *aligner) matchUnique(depth int) {
	a.countClasses(depth)
	a.spread = len(a.anchors)
	plenty := len(a.sides[0].open) > min(few, a.sides[0].Order()/2)
	for _, c := range a.classes {
		if c.count == [2]int32{1, 1} && (plenty || a.sides[0].isAnchored(c.last[0])) {
			a.match(c.last[0], c.last[1])
		}
	}
	if depth >= 2 {
		a.flood(depth)
	}
}

type keyed struct {
	key    uint64
	side   int8
	vertex int32
}

func compareKeyed(x, y keyed) int { return cmp.Or(cmp.Compare(x.key, y.key), int(x.side-y.side)) }

// flood matches the neighbours of new anchors that are unique among those, and so on. It
// crosses a regular mesh in one pass, where refinement would gain a few rows at a time.
func (a *aligner) flood(depth int) {
	var around []keyed
	for ; a.spread < len(a.anchors); a.spread++ {
		u := a.anchors[a.spread]
		around = around[:0]
		for i, x := range [2]int32{u, a.sides[0].mate[u]} {
			s := &a.sides[i]
			for _, w := range s.Neighbors(x) {
				if s.mate[w] == unmapped {
					around = append(around, keyed{s.key(depth, s.place[w]) + s.signature[w], int8(i), w})
				}
			}
		}
		eachRun(around, func(here, there []keyed) {
			if len(here) == 1 && len(there) == 1 {
				a.match(here[0].vertex, there[0].vertex)
			}
		})
	}
}

// eachRun sorts the items, and visits those of each key, by side.
func eachRun(items []keyed, visit func(here, there []keyed)) {
	slices.SortFunc(items, compareKeyed)
	for len(items) > 0 {
		middle, end := 0, 0
		for ; end < len(items) && items[end].key == items[0].key; end++ {
			middle += 1 - int(items[end].side)
		}
		visit(items[:middle], items[middle:end])
		items = items[end:]
	}
}
