package place

import (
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
