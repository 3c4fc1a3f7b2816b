// Package candidates counts and lists the matches that the domains of a store leave, at a few
// nanoseconds a step. It follows DAF (Han, Kim, Gu, Park and Han 2019), and counts by multiplying.
//
//   - A candidate of a pattern vertex is a target vertex that filtering has left it.
//   - A row lists the candidates of one end of a pattern edge that are joined to a candidate of the other.
//   - The list of an open vertex is what the rows of its placed neighbours have in common.
//   - A failing set holds placed vertices whose images alone leave no match. If it lacks the last
//     one placed, the other images of that one fail too.
//   - Rivals are vertices with a candidate in common.
package candidates

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Domains is the part of cp.Backing that a Space reads.
type Domains interface {
	Size(u int) int
	Contains(u, v int) bool
	AppendValues(u int, dst []int) []int
}

// Problem describes the matches.
type Problem struct {
	Pattern, Target *structure.Graph
	Induced         bool
	Domains         Domains
	// Labels numbers the pattern's vertices so that only those with equal numbers can be rivals.
	Labels []int32
	// Allows is a rule on vertices, or nil.
	Allows func(u, v int32) bool
	// Joins says whether a pattern arc from u fits a target arc from v, or is nil if all do. Arcs are
	// places in the lists of neighbours. Ruled says that it may tell arcs of one kind apart.
	Joins func(u, arc, v, there int32) bool
	Ruled bool
}

// Space holds the candidates and rows of a problem. It can be built again when the domains have changed.
type Space struct {
	Problem
	// Steps counts all work so far.
	Steps int64

	// candidates is sorted, and has holds the same as bit sets.
	candidates [][]int32
	has        []bitset.Set
	neighbors  []set
	// rowAt holds, by arc and candidate, the place + 1 in rows of a row's length, or 0 until it is needed.
	rowAt [][]int32
	rows  []int32
	// owner is the pattern vertex + 1 at each target vertex, and touches counts its used neighbours if induced.
	owner, touches []int16
	values         []int
	// pivot is that of Pivot. asked counts the groups that the count has met, and hits those that it remembered.
	pivot       int32
	asked, hits int
	// searched counts the groups at the root that need a search.
	searched int
	// begun is the share of the pivot's images that the count has come to.
	begun float64
	tally tally
}

// NewSpace needs a pattern of 1 to MaxOrder vertices.
func NewSpace(p Problem) *Space {
	n, order := p.Pattern.Order(), p.Target.Order()
	s := &Space{Problem: p, candidates: make([][]int32, n), neighbors: make([]set, n), rowAt: make([][]int32, len(p.Pattern.To)), owner: make([]int16, order)}
	if p.Induced {
		s.touches = make([]int16, order)
	}
	for u := range int32(n) {
		s.has = append(s.has, bitset.New(order))
		for _, w := range p.Pattern.Neighbors(u) {
			s.neighbors[u] = s.neighbors[u].or(only(w))
		}
	}
	return s
}

// build reports whether every vertex has a candidate.
func (s *Space) build() bool {
	for u, list := range s.candidates {
		for _, v := range list {
			bitset.Remove(s.has[u], v)
		}
		s.candidates[u] = list[:0]
	}
	s.forgetRows()
	order := s.gather()
	return order != nil && s.filter(order)
}

func (s *Space) forgetRows() {
	s.rows = nil
	for arc := range s.rowAt {
		s.rowAt[arc] = s.rowAt[arc][:0]
	}
}

// gather fills the candidates, each time of the vertex that costs least: from its domain, or from
// the neighbours of another's candidates. It returns their order, or nil if one has none.
func (s *Space) gather() (order []int32) {
	n := len(s.candidates)
	cost, from := make([]int, n), slices.Repeat([]int32{-1}, n)
	open := make([]int32, n)
	for u := range n {
		cost[u], open[u] = s.Domains.Size(u), int32(u)
	}
	for len(open) > 0 {
		u := slices.MinFunc(open, func(u, w int32) int { return cmp.Compare(cost[u], cost[w]) })
		open = slices.DeleteFunc(open, func(w int32) bool { return w == u })
		order = append(order, u)
		s.fill(u, from[u])
		s.revise(u, func(w int32) bool { return len(s.candidates[w]) > 0 })
		if len(s.candidates[u]) == 0 {
			return nil
		}
		reach := 0
		for _, v := range s.candidates[u] {
			reach += int(s.Target.Degree(v))
		}
		for _, w := range s.Pattern.Neighbors(u) {
			if reach < cost[w] {
				cost[w], from[w] = reach, u
			}
		}
	}
	return order
}

func (s *Space) fill(u, from int32) {
	if from < 0 {
		s.values = s.Domains.AppendValues(int(u), s.values[:0])
		for _, v := range s.values {
			s.add(u, int32(v))
		}
	} else {
		s.fillAround(u, s.candidates[from])
	}
	slices.Sort(s.candidates[u])
}

func (s *Space) fillAround(u int32, centres []int32) {
	for _, centre := range centres {
		s.Steps += int64(s.Target.Degree(centre))
		for _, v := range s.Target.Neighbors(centre) {
			if !bitset.Has(s.has[u], v) && s.Domains.Contains(int(u), int(v)) {
				s.add(u, v)
			}
		}
	}
}

func (s *Space) add(u, v int32) {
	s.Steps++
	if s.Allows == nil || s.Allows(u, v) {
		bitset.Add(s.has[u], v)
		s.candidates[u] = append(s.candidates[u], v)
	}
}

// filter passes back and forth, while that removes a good share or costs little.
func (s *Space) filter(order []int32) bool {
	const cheapPass, goodShare = 20_000, 16
	stale := slices.Repeat([]bool{true}, len(order))
	for {
		before, removed, left := s.Steps, 0, 0
		slices.Reverse(order)
		for _, u := range order {
			lost := 0
			if stale[u] {
				lost = s.revise(u, func(int32) bool { return true }) + s.reviseCounts(u)
			}
			if len(s.candidates[u]) == 0 {
				return false
			}
			stale[u] = false
			for _, w := range s.Pattern.Neighbors(u) {
				stale[w] = stale[w] || lost > 0
			}
			removed += lost
			left += len(s.candidates[u])
		}
		if removed == 0 || goodShare*removed < left && s.Steps-before > cheapPass {
			return true
		}
	}
}

// keep filters the candidates of a vertex, and returns how many it removed.
func (s *Space) keep(u int32, keeps func(v int32) bool) int {
	kept := s.candidates[u][:0]
	for _, v := range s.candidates[u] {
		if keeps(v) {
			kept = append(kept, v)
		} else {
			bitset.Remove(s.has[u], v)
		}
	}
	removed := len(s.candidates[u]) - len(kept)
	s.candidates[u] = kept
	return removed
}

// revise keeps the candidates that are joined to one of each neighbour that is ready.
func (s *Space) revise(u int32, ready func(w int32) bool) (removed int) {
	var arcs []int32
	for arc := s.Pattern.Start[u]; arc < s.Pattern.Start[u+1]; arc++ {
		if ready(s.Pattern.To[arc]) {
			arcs = append(arcs, arc)
		}
	}
	slices.SortFunc(arcs, func(a, b int32) int { return len(s.candidates[s.Pattern.To[a]]) - len(s.candidates[s.Pattern.To[b]]) })
	return s.keep(u, func(v int32) bool {
		for _, arc := range arcs {
			if !s.supported(u, arc, v) {
				return false
			}
		}
		return true
	})
}

func (s *Space) supported(u, arc, v int32) bool {
	has, around := s.has[s.Pattern.To[arc]], s.Target.Neighbors(v)
	for i, y := range around {
		if bitset.Has(has, y) && (s.Joins == nil || s.Joins(u, arc, v, s.Target.Start[v]+int32(i))) {
			s.Steps += int64(i + 1)
			return true
		}
	}
	s.Steps += int64(len(around))
	return false
}

// reviseCounts keeps the candidates with enough neighbours for those of u that share a label.
func (s *Space) reviseCounts(u int32) (removed int) {
	around := slices.SortedFunc(slices.Values(s.Pattern.Neighbors(u)), func(w, x int32) int { return int(s.Labels[w] - s.Labels[x]) })
	for len(around) > 1 {
		count := 1
		for count < len(around) && s.Labels[around[count]] == s.Labels[around[0]] {
			count++
		}
		if alike := around[:count]; count > 1 {
			removed += s.keep(u, func(v int32) bool { return s.hasRoom(v, alike) })
		}
		around = around[count:]
	}
	return removed
}

func (s *Space) hasRoom(v int32, alike []int32) bool {
	needed := len(alike)
	for _, y := range s.Target.Neighbors(v) {
		s.Steps += int64(len(alike))
		if slices.ContainsFunc(alike, func(w int32) bool { return bitset.Has(s.has[w], y) }) {
			needed--
		}
		if needed == 0 {
			return true
		}
	}
	return false
}

// row returns the row of an arc for candidate i of u, as sorted places among the other end's candidates.
func (s *Space) row(u, arc, i int32) []int32 {
	if len(s.rowAt[arc]) == 0 || s.rowAt[arc][i] == 0 {
		s.addRow(u, arc, i)
	}
	at := s.rowAt[arc][i]
	return s.rows[at : at+s.rows[at-1]]
}

func (s *Space) addRow(u, arc, i int32) {
	const leastRoom = 1 << 22
	if len(s.rows) > max(leastRoom, len(s.Target.To)/2) {
		s.forgetRows()
	}
	if len(s.rowAt[arc]) == 0 {
		s.rowAt[arc] = memory.Filled(s.rowAt[arc], len(s.candidates[u]), 0)
	}
	v, w := s.candidates[u][i], s.Pattern.To[arc]
	s.rows = append(s.rows, 0)
	first := len(s.rows)
	for k, y := range s.Target.Neighbors(v) {
		if bitset.Has(s.has[w], y) && (s.Joins == nil || s.Joins(u, arc, v, s.Target.Start[v]+int32(k))) {
			at, _ := slices.BinarySearch(s.candidates[w], y)
			s.rows = append(s.rows, int32(at))
		}
	}
	slices.Sort(s.rows[first:])
	s.rows[first-1], s.rowAt[arc][i] = int32(len(s.rows)-first), int32(first)
	s.Steps += int64(s.Target.Degree(v))
}
