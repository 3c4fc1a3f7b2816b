package match

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// plan holds what walks can share if they have the same orderings, and the same narrowed vertices.
// Those are the open ones that start with less than the space allows them.
type plan struct {
	*Symmetry
	narrowed bitset.Set
	// tied holds the items that are tied to each, and ties all that can narrow its list.
	tied   [][]int32
	ties   []failingSet
	groups map[string]*group
}

// plans holds those of a space.
type plans struct {
	known map[planKey]*plan
	// rivals is by pattern vertex. It is nil until a count needs it.
	rivals []bitset.Set
	// held counts the options and results that all groups hold.
	held int
	// walks counts the walks so far.
	walks uint64
}

type planKey struct {
	symmetry *Symmetry
	narrowed string
}

// maxHeld keeps the groups within some hundred megabytes.
const maxHeld = 1 << 21

func textOf(set bitset.Set) string {
	text := make([]byte, 0, 8*len(set))
	for _, word := range set {
		text = binary.LittleEndian.AppendUint64(text, word)
	}
	return string(text)
}

func (s *Space) planFor(symmetry *Symmetry, narrowed bitset.Set) *plan {
	key := planKey{symmetry, textOf(narrowed)}
	if p := s.plans.known[key]; p != nil {
		return p
	}
	p := &plan{Symmetry: symmetry, narrowed: narrowed, groups: map[string]*group{}}
	for item := range int32(len(s.candidates)) {
		var tied []int32
		if !s.isEdge(item) {
			tied = slices.Clip(symmetry.tied[item])
		}
		p.tied = append(p.tied, s.appendLinked(tied, item, false))
		p.ties = append(p.ties, failingSetOf(s.appendLinked(tied, item, true)))
	}
	if s.plans.known == nil {
		s.plans.known = map[planKey]*plan{}
	}
	s.plans.known[key] = p
	s.plans.held += len(p.ties)
	return p
}

// hold notes more memory in use. Past the limit, everything is forgotten but what the walk is in.
func (s *state) hold(count int) {
	s.plans.held += count
	if s.plans.held <= maxHeld {
		return
	}
	for _, g := range s.groups {
		g.counts, g.parts = nil, nil
		for i := range g.options {
			g.options[i].rest = nil
		}
	}
	clear(s.groups)
	clear(s.plans.known)
	s.plans.held = 0
}

// group is a set of open vertices that is not tied to the other open ones. The same set always
// has the same group.
type group struct {
	open bitset.Set
	// options has the vertices first.
	options  []option
	vertices int
	// spread is the most that it can add to each sum.
	spread []wide.Int
	// parts are the groups that it falls into, which have no rivals in each other. Only a count finds them.
	parts []*group
	apart
}

func (s *state) groupOf(open bitset.Set) *group {
	text := textOf(open)
	if g := s.groups[text]; g != nil {
		return g
	}
	g := &group{open: open, spread: s.spreadOf(open)}
	for u := range open.Members {
		g.options = append(g.options, s.optionFor(int32(u), open))
		if !s.isEdge(int32(u)) {
			g.vertices++
		}
	}
	s.hold(len(g.options))
	s.groups[text] = g
	s.Steps += int64(stepsPerAllocation + stepsPerNode*len(g.options))
	return g
}

func (s *state) restOf(g *group, o *option) *group {
	if o.rest == nil {
		open := slices.Clone(g.open)
		bitset.Remove(open, o.vertex)
		o.rest = s.groupOf(open)
	}
	return o.rest
}

// partsOf returns the parts of a group, smallest first.
func (s *state) partsOf(g *group) []*group {
	if g.parts != nil {
		return g.parts
	}
	var parts []*group
	left := slices.Clone(g.open)
	for _, o := range g.options {
		if bitset.Has(left, o.vertex) {
			parts = append(parts, s.groupOf(s.takeComponent(left, o.vertex)))
		}
	}
	slices.SortStableFunc(parts, func(a, b *group) int { return len(a.options) - len(b.options) })
	g.parts = parts
	return parts
}

// takeComponent takes out of a set all that ties and rivalry connect to a vertex.
func (s *state) takeComponent(left bitset.Set, first int32) bitset.Set {
	component := make(bitset.Set, len(left))
	var queue []int32
	take := func(u int32) {
		if bitset.Has(left, u) {
			bitset.Remove(left, u)
			bitset.Add(component, u)
			queue = append(queue, u)
		}
	}
	take(first)
	for head := 0; head != len(queue); head++ { // take appends
		for _, w := range s.tied[queue[head]] {
			take(w)
		}
		for i, word := range s.rivalsOf(queue[head]) {
			for word &= left[i]; word != 0; word &= word - 1 {
				take(int32(i<<6 + bits.TrailingZeros64(word)))
			}
		}
	}
	s.Steps += int64(len(queue) * (stepsPerNode + len(left)))
	return component
}

func (s *Space) rivalsOf(u int32) bitset.Set {
	if s.plans.rivals == nil {
		s.findRivals()
	}
	return s.plans.rivals[u]
}

func (s *Space) findRivals() {
	n := len(s.candidates)
	rivals := make([]bitset.Set, n)
	for u := range int32(n) {
		rivals[u] = bitset.New(n)
		for w := range u {
			if !s.isEdge(u) && s.areRivals(u, w) {
				bitset.Add(rivals[u], w)
				bitset.Add(rivals[w], u)
			}
		}
	}
	s.plans.rivals = rivals
}

// areRivals holds for any two in an induced match, where an image also blocks its neighbours.
func (s *Space) areRivals(u, w int32) bool {
	has := s.candidates[w].has
	return s.Induced || !s.Shared && s.Label(u) == s.Label(w) && slices.ContainsFunc(s.candidates[u].list, func(v int32) bool { return bitset.Has(has, v) })
}
