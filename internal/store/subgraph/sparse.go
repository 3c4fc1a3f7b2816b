package subgraph

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/bitset"
)

// sparse lists a domain only once a neighbour is matched, from that image's
// neighbours. Until then it is all target vertices that fit, less any removed. A value
// that is taken stays in other domains, and fails when it is tried.
type sparse struct {
	*Store
	sets    []sparseDomain
	degrees []int32 // of the target's core
	byColor [][]int32
	// owner is the pattern vertex + 1 that each target vertex is the image of.
	owner []int32
	// values[:top] holds the lists, and listed[:listedEnd] their vertices.
	values, listed []int32
	top, listedEnd int
	// settled counts the listed vertices before the first that is open.
	settled int

	// marks[y] is the place + 1 of y among the neighbours of the image being drawn on.
	marks, adjacent []int32
	// bySize is the order for vertices that have no matched neighbour.
	bySize    []int32
	firstOpen int
	rotation  int32
}

type sparseDomain struct {
	size int
	// start is the place + 1 of the list in values, or 0 if there is none yet.
	start   int
	removed []uint64
}

func newSparse(p *Store) *sparse {
	n, order := p.Source.Order(), p.Target.Order()
	s := &sparse{
		Store: p, sets: make([]sparseDomain, n), degrees: p.Core(), owner: make([]int32, order), marks: make([]int32, order),
		listed: make([]int32, n), adjacent: make([]int32, n), bySize: make([]int32, n),
	}
	s.sortByColor()
	s.countCandidates()
	slices.SortStableFunc(s.bySize, func(u, w int32) int { return s.sets[u].size - s.sets[w].size })
	return s
}

// countCandidates counts once for each class of pattern vertices.
func (s *sparse) countCandidates() {
	type class struct{ color, degree int32 }
	sizes := map[class]int{}
	for u := range int32(s.Source.Order()) {
		c := class{s.Source.ColorOf(u), s.Source.Degree(u)}
		if _, known := sizes[c]; !known {
			size := 0
			s.eachAdmitted(u, func(int32) { size++ })
			sizes[c] = size
		}
		s.bySize[u], s.sets[u].size = u, sizes[c]
		if sizes[c] == 0 {
			s.startList(u, 0) // a domain is never empty
			s.m.Fail()
		} else {
			s.shrunk(u, sizes[c])
		}
	}
}

// sortByColor is a counting sort of the target's vertices.
func (s *sparse) sortByColor() {
	t := s.Target
	ends := make([]int32, 2+slices.Max(append(slices.Clip(t.Color), 0)))
	for v := range int32(t.Order()) {
		ends[t.ColorOf(v)+1]++
	}
	sorted := make([]int32, t.Order())
	for color := range ends[1:] {
		ends[color+1] += ends[color]
		s.byColor = append(s.byColor, sorted[ends[color]:ends[color]])
	}
	for v := range int32(t.Order()) {
		s.byColor[t.ColorOf(v)] = append(s.byColor[t.ColorOf(v)], v)
	}
}

func (s *sparse) eachAdmitted(u int32, visit func(v int32)) {
	degree, removed := s.LeastDegree(u), s.sets[u].removed
	for _, alike := range s.byColor {
		if len(alike) == 0 || !s.LabelFits(u, alike[0]) {
			continue
		}
		for _, v := range alike {
			if s.degrees[v] >= degree && (removed == nil || !bitset.Has(removed, v)) {
				visit(v)
			}
		}
	}
}

func (s *sparse) admits(u, v int32) bool {
	removed := s.sets[u].removed
	return s.degrees[v] >= s.LeastDegree(u) && (removed == nil || !bitset.Has(removed, v)) && s.VertexFits(u, v)
}

func (s *sparse) list(u int32) []int32 {
	d := &s.sets[u]
	return s.values[d.start-1:][:d.size]
}

// startList makes the given values the domain of a vertex that had no list.
func (s *sparse) startList(u int32, values ...int32) {
	s.values = append(s.values[:s.top], values...)
	s.m.SetInt(&s.sets[u].start, s.top+1)
	s.m.SetInt(&s.sets[u].size, len(values))
	s.m.SetInt(&s.top, len(s.values))
	s.listed[s.listedEnd] = u
	s.m.SetInt(&s.listedEnd, s.listedEnd+1)
}

// keep filters a domain that has a list. If nothing is left it returns false.
func (s *sparse) keep(u int32, keeps func(v int32) bool) bool {
	list, size := s.list(u), 0
	for i, v := range list {
		if keeps(v) {
			list[size], list[i] = v, list[size]
			size++
		}
	}
	s.work += int64(len(list))
	if size > 0 && size < len(list) {
		s.m.SetInt(&s.sets[u].size, size)
		s.shrunk(u, size)
	}
	return size > 0
}

func (s *sparse) Size(i int) int { return s.sets[i].size }

func (s *sparse) Contains(i, value int) bool {
	if uint(value) >= uint(len(s.owner)) {
		return false
	} else if s.sets[i].start == 0 {
		return s.admits(int32(i), int32(value))
	}
	return slices.Contains(s.list(int32(i)), int32(value))
}

func (s *sparse) Bounds(i int) (low, high int) {
	if s.sets[i].start != 0 {
		return int(slices.Min(s.list(int32(i)))), int(slices.Max(s.list(int32(i))))
	}
	for high = len(s.owner) - 1; !s.admits(int32(i), int32(high)); {
		high--
	}
	for !s.admits(int32(i), int32(low)) {
		low++
	}
	return low, high
}

func (s *sparse) AppendValues(i int, dst []int) []int {
	if s.sets[i].start != 0 {
		for _, v := range s.list(int32(i)) {
			dst = append(dst, int(v))
		}
		return dst
	}
	s.eachAdmitted(int32(i), func(v int32) { dst = append(dst, int(v)) })
	return dst
}

func (s *sparse) Assign(i, value int) {
	if s.sets[i].start != 0 {
		s.keep(int32(i), func(v int32) bool { return int(v) == value })
		return
	}
	s.startList(int32(i), int32(value))
	s.shrunk(int32(i), 1)
}

func (s *sparse) Remove(i, value int) {
	d := &s.sets[i]
	if d.start != 0 {
		s.keep(int32(i), func(v int32) bool { return int(v) != value })
		return
	}
	if d.removed == nil {
		d.removed = make([]uint64, len(s.owner)/64+1)
	}
	s.m.SetWord(bitset.With(d.removed, value))
	s.m.SetInt(&d.size, d.size-1)
	s.shrunk(int32(i), d.size)
}

// Undo frees a target vertex.
func (s *sparse) Undo(v int) { s.owner[v] = 0 }

func (s *sparse) Propagate(*cp.Model) cp.Status {
	for u, ok := s.nextPending(); ok; u, ok = s.nextPending() {
		value, _ := s.Bounds(int(u))
		if s.sets[u].start == 0 {
			s.startList(u, int32(value))
		}
		if !s.take(u, int32(value)) {
			return cp.Failed
		}
	}
	return cp.Fixpoint
}

func (s *sparse) take(u, v int32) bool {
	if s.owner[v] != 0 || s.Induced && !s.addsNoEdge(u, v) {
		return false
	}
	if !s.Shared {
		s.owner[v] = u + 1
		s.m.OnPop(s, int(v))
	}
	around := s.Target.Neighbors(v)
	s.work += int64(len(around))
	for i, y := range around {
		s.marks[y] = int32(i + 1)
	}
	ok := true
	for at := s.Source.Start[u]; at < s.Source.Start[u+1] && ok; at++ {
		ok = s.restrictNeighbor(s.Source.To[at], s.Source.KindAt(at), v)
	}
	for _, y := range around {
		s.marks[y] = 0
	}
	return ok
}

func (s *sparse) restrictNeighbor(w, kind, v int32) bool {
	keeps := func(y int32) bool {
		return s.marks[y] != 0 && (s.owner[y] == 0 || s.owner[y] == w+1) && s.Fits(kind, s.Target.KindAt(s.Target.Start[v]+s.marks[y]-1))
	}
	if s.sets[w].start != 0 {
		return s.keep(w, keeps)
	}
	s.values = s.values[:s.top]
	for _, y := range s.Target.Neighbors(v) {
		if keeps(y) && s.admits(w, y) {
			s.values = append(s.values, y)
		}
	}
	fresh, before := s.values[s.top:], s.sets[w].size
	if len(fresh) == 0 {
		return false
	}
	s.startList(w, fresh...)
	if len(fresh) < before {
		s.shrunk(w, len(fresh))
	}
	return true
}

// addsNoEdge reports whether only images of u's neighbours are next to v.
func (s *sparse) addsNoEdge(u, v int32) bool {
	for _, w := range s.Source.Neighbors(u) {
		s.adjacent[w] = u + 1
	}
	return !slices.ContainsFunc(s.Target.Neighbors(v), func(y int32) bool { return s.owner[y] != 0 && s.adjacent[s.owner[y]-1] != u+1 })
}

func (*sparse) Restarted() {}

func (*sparse) IsDense() bool { return false }

// ChooseVertex takes the shortest of the recent lists, or else the rarest vertex.
func (s *sparse) ChooseVertex() (best int32, ok bool) {
	const window = 64
	least := math.MaxInt
	settled := s.settled
	for settled < s.listedEnd && s.sets[s.listed[settled]].size == 1 {
		settled++
	}
	s.m.SetInt(&s.settled, settled)
	for i := s.listedEnd - 1; i >= settled && (!ok || i >= s.listedEnd-window); i-- {
		if size := s.sets[s.listed[i]].size; size > 1 && size <= least {
			best, least, ok = s.listed[i], size, true
		}
	}
	if ok {
		return best, true
	}
	first := s.firstOpen
	for first < len(s.bySize) && s.sets[s.bySize[first]].size == 1 {
		first++
	}
	s.m.SetInt(&s.firstOpen, first)
	if first == len(s.bySize) {
		return 0, false
	}
	return s.bySize[first], true
}

// ChooseValue resumes where the last choice ended, which keeps trying all of a large domain near linear.
func (s *sparse) ChooseValue(u int32) int {
	if s.sets[u].start != 0 {
		return int(s.list(u)[0])
	}
	for range s.owner {
		if s.owner[s.rotation] == 0 && s.admits(u, s.rotation) {
			return int(s.rotation)
		}
		s.rotation = (s.rotation + 1) % int32(len(s.owner))
	}
	s.m.Fail() // every value is taken
	return 0
}
