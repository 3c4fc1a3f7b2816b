package place

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// rules holds the limits on each term.
type rules struct {
	// ties is by item.
	ties  [][]tie
	masks []*mask
	// falling holds the terms on one item whose limit may fall, and stricter counts the times that one has.
	falling  []limitedTerm
	stricter int
}

type limitedTerm struct {
	pairs.Term
	limit *pairs.Limit
	most  wide.Int
}

// mask holds the pairs of values that a term allows, as a set for each value of either item.
type mask struct {
	limitedTerm
	allowed [2][]uint64
	// values holds those of the pairs that are allowed, if the limit may fall.
	values []pairValue
	// symmetric is nil until it is known.
	symmetric *bool
}

type pairValue struct {
	v, y  int32
	value wide.Int
}

// tie is a rule as one of its items sees it.
type tie struct {
	other int32
	*mask
	side int
	// isFirst says that no earlier tie has the same other item.
	isFirst bool
}

func (s *Placer) allowedBy(t *tie, v int) bitset.Set { return t.allowed[t.side][v*s.words:][:s.words] }

func (s *Placer) readRules() {
	s.rules.ties = make([][]tie, s.items)
	s.eachRule(func(t limitedTerm) {
		if t.U == t.W {
			s.filter(t, s.Domains[t.U])
		}
		if t.U == t.W && t.limit.Aimed {
			s.rules.falling = append(s.rules.falling, t)
		}
	})
	for _, domain := range s.Domains {
		for i, word := range domain {
			s.used[i] |= word
		}
	}
	known := map[limitedTerm]*mask{}
	s.eachRule(func(t limitedTerm) {
		u, w := t.U, t.W
		t.U, t.W = 0, 0
		if u == w {
			return
		}
		if known[t] == nil {
			known[t] = s.newMask(t)
			s.rules.masks = append(s.rules.masks, known[t])
		}
		s.addTie(u, tie{other: w, mask: known[t]})
		s.addTie(w, tie{other: u, mask: known[t], side: asInt(!known[t].isSymmetric())})
	})
}

func (s *Placer) eachRule(visit func(limitedTerm)) {
	for _, l := range s.Limits {
		for i := 0; l.Each && i < len(l.Terms); i++ {
			visit(limitedTerm{l.Terms[i], l, l.Most()})
		}
	}
}

func (s *Placer) filter(t limitedTerm, domain bitset.Set) {
	for v := range domain.Members {
		if t.most.Less(t.Value(s.image(v), s.image(v))) {
			bitset.Remove(domain, v)
		}
	}
}

func (s *Placer) addTie(u int32, t tie) {
	t.isFirst = !slices.ContainsFunc(s.rules.ties[u], func(other tie) bool { return other.other == t.other })
	s.rules.ties[u] = append(s.rules.ties[u], t)
}

func (s *Placer) newMask(t limitedTerm) *mask {
	m := &mask{limitedTerm: t, allowed: [2][]uint64{make([]uint64, s.Values*s.words), make([]uint64, s.Values*s.words)}}
	s.eachPair(t.Table, func(v, y int) {
		value := t.Value(s.image(v), s.image(y))
		if t.most.Less(value) {
			return
		}
		bitset.Add(m.allowed[0][v*s.words:], y)
		bitset.Add(m.allowed[1][y*s.words:], v)
		if t.limit.Aimed {
			m.values = append(m.values, pairValue{int32(v), int32(y), value})
		}
	})
	return m
}

// isSymmetric reports that the order of the two items means nothing, under any lower limit too.
func (m *mask) isSymmetric() bool {
	if m.symmetric == nil {
		m.symmetric = new(slices.Equal(m.allowed[0], m.allowed[1]) && !slices.ContainsFunc(m.values, func(p pairValue) bool {
			return p.value != m.valueAt(p.y, p.v)
		}))
	}
	return *m.symmetric
}

// valueAt needs a mask that keeps its values. It is infinite for a pair that was never allowed.
func (m *mask) valueAt(v, y int32) wide.Int {
	at, found := slices.BinarySearchFunc(m.values, pairValue{v: v, y: y}, func(a, b pairValue) int { return int(a.v-b.v)<<32 + int(a.y-b.y) })
	if !found {
		return wide.Infinite()
	}
	return m.values[at].value
}

func (s *Placer) tightenRules() (stricter bool) {
	for i := range s.rules.falling {
		t := &s.rules.falling[i]
		stricter = stricter || t.limit.Most() != t.most
		t.most = t.limit.Most()
	}
	for _, m := range s.rules.masks {
		if !m.limit.Aimed || m.limit.Most() == m.most {
			continue
		}
		stricter, m.most = true, m.limit.Most()
		for _, p := range m.values {
			s.setAllowed(m, p, !m.most.Less(p.value))
		}
	}
	s.rules.stricter += asInt(stricter)
	return stricter
}

func (s *Placer) setAllowed(m *mask, p pairValue, allowed bool) {
	change := bitset.Remove[int32]
	if allowed {
		change = bitset.Add[int32]
	}
	change(m.allowed[0][int(p.v)*s.words:], p.y)
	change(m.allowed[1][int(p.y)*s.words:], p.v)
}

// propagate revises the items whose neighbours have lost values, and looks for Hall sets, until nothing changes.
func (w *walk) propagate(l *level) bool {
	for len(w.rules.masks) > 0 {
		for len(w.queue) > 0 {
			u := w.queue[0]
			w.queue, w.queued[u] = w.queue[1:], false
			if w.values[u] < 0 && !w.revise(l, u) {
				return false
			}
		}
		if !w.OneToOne || w.Partial {
			break
		}
		if !w.findHallSets(l) {
			return false
		}
		if len(w.queue) == 0 {
			break
		}
	}
	return true
}

func (w *walk) clearQueue() {
	clear(w.queued)
	w.queue = w.queueMemory[:0]
}

func (w *walk) noteLoss(u int32) {
	for i := range w.rules.ties[u] {
		if other := w.rules.ties[u][i].other; w.values[other] < 0 && !w.queued[other] {
			w.queued[other] = true
			w.queue = append(w.queue, other)
		}
	}
}

// revise keeps the values that leave each open neighbour one, and enough for all of them together.
func (w *walk) revise(l *level, u int32) bool {
	// Past so many words, a revision costs more than the nodes that it saves.
	const affordable = 64
	domain := l.domain(u)
	size := domain.Count()
	if size*w.words > affordable {
		return true
	}
	ties := w.openTies(l, u)
	w.Steps += int64(2 * size * len(ties) * w.words)
	left := size
	for i, word := range domain {
		for ; word != 0; word &= word - 1 {
			if v := i<<6 + bits.TrailingZeros64(word); !w.hasRoom(ties, v) {
				bitset.Remove(domain, v)
				left--
			}
		}
	}
	if left < size {
		w.noteLoss(u)
	}
	return left > 0
}

// openTie is a tie with the domain of its other item. counts is 1 if that needs a value of its own.
type openTie struct {
	allowed      []uint64
	domain       bitset.Set
	size, counts int
}

// openTies puts the smallest domains first, where a lack of values shows soonest.
func (w *walk) openTies(l *level, u int32) []openTie {
	ties := w.ties[:0]
	for i := range w.rules.ties[u] {
		t := &w.rules.ties[u][i]
		if w.values[t.other] >= 0 {
			continue
		}
		next := openTie{t.allowed[t.side], l.domain(t.other), l.domain(t.other).Count(), asInt(t.isFirst && w.OneToOne && !w.Partial)}
		at := len(ties)
		for ties = append(ties, next); at > 0 && ties[at-1].size > next.size; at-- {
			ties[at] = ties[at-1]
		}
		ties[at] = next
	}
	w.ties = ties
	return ties
}

func (w *walk) hasRoom(ties []openTie, v int) bool {
	needed := 0
	if w.words == 1 {
		var all uint64
		for i := range ties {
			common := ties[i].allowed[v] & ties[i].domain[0]
			all, needed = all|common, needed+ties[i].counts
			if common == 0 || bits.OnesCount64(all) < needed {
				return false
			}
		}
		return true
	}
	for i := range ties {
		if !bitset.Meet(ties[i].allowed[v*w.words:][:w.words], ties[i].domain) {
			return false
		}
	}
	return true
}

// findHallSets takes the domains from the smallest on. Once so many items have just so many values, the others lose those.
func (w *walk) findHallSets(l *level) bool {
	w.bySize = w.bySize[:0]
	for _, u := range l.open {
		if size := l.domain(u).Count(); size < len(l.open) {
			w.bySize = append(w.bySize, size<<16|int(u))
		}
	}
	slices.Sort(w.bySize)
	clear(w.union)
	w.Steps += int64(len(l.open) * (8 + 2*w.words))
	for i, packed := range w.bySize {
		for k, word := range l.domain(int32(uint16(packed))) {
			w.union[k] |= word
		}
		switch values := w.union.Count(); {
		case values <= i:
			return false
		case values == i+1 && !w.takeFromOthers(l, w.bySize[:i+1]):
			return false
		}
	}
	return true
}

func (w *walk) takeFromOthers(l *level, hall []int) bool {
	clear(w.marked)
	for _, packed := range hall {
		w.marked[uint16(packed)] = true
	}
	for _, u := range l.open {
		if domain := l.domain(u); !w.marked[u] && bitset.Meet(domain, w.union) {
			for k, word := range w.union {
				domain[k] &^= word
			}
			w.noteLoss(u)
			if domain.Count() == 0 {
				return false
			}
		}
	}
	return true
}
