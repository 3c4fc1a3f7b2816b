package place

import (
	"math"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// line is an order of the values along which the leading terms only grow. The search then fills it from one end.
type line struct {
	order []int32
	// gaps is nil unless the leading sum has one table, whose entries add up the gaps between two values, and a constant.
	// The sum is then that of each gap times the weight of the terms across it, which depends only on the set of items before.
	gaps     []int
	constant int
	sum      *sum
	// rest holds, for each such set, the least that its gap and all that follows can cost. It is made when that pays.
	rest []int
}

// maxLineItems keeps the table of sets within 128 MB.
const maxLineItems = 24

func (s *Placer) findLine() *line {
	if !s.OneToOne || s.Partial || s.used.Count() != s.items || s.items < 3 {
		return nil
	}
	if len(s.sums) == 0 {
		at := slices.IndexFunc(s.rules.masks, func(m *mask) bool { return m.limit.Aimed || m.Beside == nil })
		if at < 0 {
			return nil
		}
		m := s.rules.masks[at]
		return s.lineOf(func(v, y int32) wide.Int { return m.Value(int(v), int(y)) })
	}
	own := s.sums[0]
	if own.stars == nil || len(own.tables) != 1 || s.items > maxLineItems || 8<<s.items > memory.CacheBytes() {
		return nil
	}
	t := own.tables[0]
	l := s.lineOf(func(v, y int32) wide.Int { return wide.Of(t.row(int(v))[y]) })
	if l == nil || !l.findGaps(t) {
		return nil
	}
	l.sum = own
	return l
}

// lineOf starts at the value that is farthest from some other.
func (s *Placer) lineOf(distance func(v, y int32) wide.Int) *line {
	var order []int32
	for v := range s.used.Members {
		order = append(order, int32(v))
	}
	for range 2 {
		from := order[0]
		slices.SortStableFunc(order[1:], func(a, b int32) int { return distance(from, a).Compare(distance(from, b)) })
		slices.Reverse(order)
	}
	for i, v := range order {
		for k := i + 2; k < len(order); k++ {
			far := distance(v, order[k])
			if far.Less(distance(v, order[k-1])) || far.Less(distance(order[i+1], order[k])) {
				return nil
			}
		}
	}
	if distance(order[0], order[1]) == distance(order[0], order[len(order)-1]) {
		return nil
	}
	return &line{order: order}
}

func (l *line) findGaps(t *table) bool {
	at := func(i, k int) int { return t.row(int(l.order[i]))[l.order[k]] }
	l.constant = at(0, 1) + at(1, 2) - at(0, 2)
	l.gaps = []int{0}
	for k := 1; k < len(l.order); k++ {
		l.gaps = append(l.gaps, at(k-1, k)-l.constant)
		length := l.constant
		for i := k - 1; i >= 0; i-- {
			length += l.gaps[i+1]
			if at(i, k) != length || at(k, i) != length {
				return false
			}
		}
	}
	l.gaps = append(l.gaps, 0)
	return true
}

func (w *walk) hasLineTable() bool { return w.followsLine && w.line.rest != nil }

func (w *walk) fillsLine() bool { return w.followsLine && (w.line.gaps == nil || w.line.rest != nil) }

// fits reports that some cuts fill the line from its end.
func (l *line) fits(cuts []Cut) bool {
	place := 0
	for _, c := range cuts {
		if !c.Not && c.Value != l.order[place] {
			return false
		}
		place += asInt(!c.Not)
	}
	return true
}

// climbs makes the table once the search has cost a share of that.
func (l *line) climbs(w *walk) bool {
	const share = 8
	if !w.followsLine || l.gaps == nil || l.rest != nil || w.MeetsAll && w.Steps > w.start {
		return false // a listing cannot start again
	}
	if !w.MeetsAll && (w.Steps-w.start)*share < w.Patience*int64(w.items)<<w.items {
		return false
	}
	l.fill(w.Placer)
	return true
}

// fill goes through the sets from the largest on, and follows the weight of the terms that leave each.
func (l *line) fill(s *Placer) {
	all := 1<<s.items - 1
	rows, allowed := make([][]int, s.items), make([]int, s.items)
	for u := range s.items {
		for place, v := range l.order {
			rows[place] = append(rows[place], l.sum.rows[u][v])
			allowed[place] |= asInt(bitset.Has(s.Domains[u], v)) << u
		}
	}
	cuts := newCuts(l.sum)
	l.rest = memory.Make[int](all + 1)
	for set := all - 1; set >= 0; set-- {
		place, least := bits.OnesCount(uint(set)), math.MaxInt/4
		row := rows[place]
		for next := allowed[place] &^ set; next != 0; next &= next - 1 {
			least = min(least, row[bits.TrailingZeros(uint(next))]+l.rest[set|next&-next])
		}
		l.rest[set] = least + 2*l.gaps[place]*cuts.next(set)
	}
	s.Steps += int64(s.items) << s.items
}

// cuts gives the weight of the terms between a set of items and the others, for sets in falling order.
type cuts struct {
	// into holds, for each item, the weight towards each set of the first half of the items, and of the second.
	into         [][2][]int
	half, all    int
	last, weight int
}

func newCuts(own *sum) *cuts {
	n := len(own.arcs)
	c := &cuts{half: (n + 1) / 2, all: 1<<n - 1, last: 1<<n - 1}
	for _, arcs := range own.arcs {
		into := [2][]int{make([]int, 1<<c.half), make([]int, 1<<c.half)}
		for _, a := range arcs {
			side, bit := int(a.other)/c.half, int(a.other)%c.half
			for set := range into[side] {
				into[side][set] += a.weight * (set >> bit & 1)
			}
		}
		c.into = append(c.into, into)
	}
	return c
}

func (c *cuts) towards(u, set int) int {
	return c.into[u][0][set&(1<<c.half-1)] + c.into[u][1][set>>c.half]
}

func (c *cuts) next(set int) int {
	for changed := set ^ c.last; changed != 0; changed &= changed - 1 {
		u := bits.TrailingZeros(uint(changed))
		joining := c.towards(u, c.all) - 2*c.towards(u, c.last)
		c.weight += joining * (1 - 2*(c.last>>u&1))
		c.last ^= 1 << u
	}
	return c.weight
}

// costOf returns what the placed items cost along the line with one more, up to its value.
func (l *line) costOf(at *level, u int32) int {
	return at.along + l.gapCost(at) + l.sum.rows[u][l.order[at.depth]]
}

func (l *line) gapCost(at *level) (cost int) {
	before := l.placedAt(at)
	for _, u := range at.open {
		for i := range l.sum.arcs[u] {
			cost += l.sum.arcs[u][i].weight * (before >> l.sum.arcs[u][i].other & 1)
		}
	}
	return 2 * cost * l.gaps[at.depth]
}

func (l *line) placedAt(at *level) int {
	set := len(l.rest) - 1
	for _, u := range at.open {
		set &^= 1 << u
	}
	return set
}

// bound returns the room, and sets the excess of each item at the next value.
func (l *line) bound(w *walk, at *level) int {
	c, before, total := &w.choices, l.placedAt(at), 0
	for _, arcs := range l.sum.arcs {
		for i := range arcs {
			total += arcs[i].weight
		}
	}
	clear(c.excess[0])
	gap := l.gapCost(at)
	for i, u := range at.open {
		if k := slices.Index(c.list[c.starts[i]:c.starts[i+1]], l.order[at.depth]); k >= 0 {
			c.excess[0][c.starts[i]+k] = gap + l.sum.rows[u][l.order[at.depth]] + l.rest[before|1<<u] - l.rest[before]
		}
	}
	return l.sum.limit - l.constant*total - at.along - l.rest[before]
}
