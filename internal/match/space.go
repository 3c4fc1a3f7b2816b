package match

import (
	"context"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// Space holds the candidates and rows of a problem. It serves the state that it was built in, and
// every state below that.
type Space struct {
	Problem
	// Steps counts all work so far.
	Steps int64

	// tables holds the rules and the sums, and edgeTables those with parts on edges.
	tables, edgeTables []limited
	allArcsJoin        bool
	// empty says that there is no match.
	empty bool
	links
	// candidates is by item. Equal sets are one value.
	candidates []*candidates
	// removals holds those of the domains when the space was built.
	removals []int
	rows     rows
	sums     []sum
	plans    plans
	// everyPlace holds 0, 1, 2 and so on.
	everyPlace []int32

	// used holds the images. owner is the pattern vertex at each, and touches counts the used neighbours of a vertex if induced.
	used           bitset.Set
	owner, touches []int32
	tally          tally
	values         []int
}

// candidates is a set of images. That of an edge has only a list and keys.
type candidates struct {
	// list is sorted: that of an edge by its key.
	list []int32
	has  bitset.Set
	// before counts the members in the words before each.
	before []int32
	number int
	keys   map[*relation.Key]*keys
}

func (c *candidates) contains(v int32) bool { return bitset.Has(c.has, v) }

// below counts the members that are less than v, which is the place of a member.
func (c *candidates) below(v int32) int32 {
	return c.before[v>>6] + int32(bits.OnesCount64(c.has[v>>6]&(1<<(v&63)-1)))
}

func (c *candidates) index() {
	c.before = make([]int32, len(c.has))
	count := 0
	for i, word := range c.has {
		c.before[i] = int32(count)
		count += bits.OnesCount64(word)
	}
}

// maxPairs keeps the bit sets of the candidates within 512 MB, and maxCandidates their lists.
const (
	maxPairs      = 1 << 32
	maxCandidates = 1 << 27
)

// NewSpace needs a pattern of at least one vertex. It returns no space if that would take more
// than so many steps, or too much memory. Either way it returns the steps that it took.
func NewSpace(ctx context.Context, p Problem, maxSteps int64) (*Space, int64) {
	s := &Space{Problem: p.renumbered()}
	s.readLimits()
	s.readRelations()
	if int64(p.Source.Order())*int64(p.Target.Order()) > maxPairs {
		return nil, 0
	}
	f := filter{Space: s, ctx: ctx, maxSteps: maxSteps}
	if !f.run() {
		return nil, s.Steps
	}
	if !s.empty {
		s.shareEqualSets()
		s.addEdges()
	}
	if !s.empty {
		s.readKeys()
		s.rows.classify(s)
		s.measureSums()
		s.allocate()
	}
	return s, s.Steps
}

func (s *Space) readLimits() {
	for _, t := range slices.Concat(s.Rules, s.Sums) {
		own := limited{t, t.Limit()}
		s.tables = append(s.tables, own)
		if t.HasEdges() {
			s.edgeTables = append(s.edgeTables, own)
		}
	}
	s.allArcsJoin = len(s.edgeTables) == 0 && s.AllKindsFit()
	for u := range s.Source.Order() {
		s.removals = append(s.removals, s.Domains.Removals(u))
	}
}

// Outdated reports that a rule has become stricter since the space was built.
func (s *Space) Outdated() bool {
	return slices.ContainsFunc(s.tables[:len(s.Rules)], func(t limited) bool { return t.Limit() != t.limit })
}

func (s *Space) shareEqualSets() {
	bySize := map[int][]*candidates{}
	for u, own := range s.candidates {
		alike := bySize[len(own.list)]
		at := slices.IndexFunc(alike, func(other *candidates) bool { return slices.Equal(own.list, other.list) })
		if at >= 0 {
			s.candidates[u] = alike[at]
			continue
		}
		own.number = u
		own.index()
		bySize[len(own.list)] = append(alike, own)
	}
}

func (s *Space) allocate() {
	s.used, s.owner = bitset.New(s.Target.Order()), memory.Make[int32](s.Target.Order())
	if s.Induced {
		s.touches = make([]int32, s.Target.Order())
	}
	longest := slices.MaxFunc(s.candidates, func(a, b *candidates) int { return len(a.list) - len(b.list) })
	s.everyPlace = memory.Make[int32](len(longest.list))
	for i := range s.everyPlace {
		s.everyPlace[i] = int32(i)
	}
}
