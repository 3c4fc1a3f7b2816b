package match

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// state is a partial match, with the list of each open vertex.
type state struct {
	*Space
	*plan
	// image and places are by pattern vertex. An open one has the image -1.
	image, places []int32
	placed        failingSet
	lists         [][]int32
	// saved holds the lists that placing has replaced, and arena those that are no rows.
	saved []savedList
	arena []int32
	// due holds, for each item, its first demand that is waiting. The entry 0 stands for none.
	due     []int32
	waiting []waiting
}

type savedList struct {
	vertex, due int32
	list        []int32
}

// mark is a state to go back to.
type mark struct {
	saved, arena, waiting int
	placed                failingSet
}

func newState(s *Space, p *plan) state {
	n := len(s.candidates)
	st := state{Space: s, plan: p, image: slices.Repeat([]int32{-1}, n), places: make([]int32, n), lists: make([][]int32, n)}
	st.due, st.waiting = make([]int32, n), []waiting{{share: 1}}
	for u, own := range s.candidates {
		st.lists[u] = s.everyPlace[:len(own.list)]
	}
	return st
}

func (s *state) isPlaced(u int32) bool { return s.image[u] >= 0 }

func (s *state) mark() mark { return mark{len(s.saved), len(s.arena), len(s.waiting), s.placed} }

// placedNeighbors is how many used neighbours an image of u must have in an induced match.
func (s *state) placedNeighbors(u int32) (count int32) {
	if !s.Induced || s.isEdge(u) {
		return 0
	}
	for _, w := range s.Source.Neighbors(u) {
		if s.isPlaced(w) {
			count++
		}
	}
	return count
}

// isFree reports whether a vertex with so many placed neighbours may go to v.
func (s *state) isFree(v, neighbors int32) bool {
	return !bitset.Has(s.used, v) && (s.touches == nil || s.touches[v] == neighbors)
}

// blockers returns the placed vertices that keep a target vertex from being free.
func (s *state) blockers(v int32) failingSet {
	if bitset.Has(s.used, v) {
		return only(s.owner[v])
	}
	return s.placed
}

// place puts u at one of its places. It returns a vertex whose list that empties, or -1. Either way, lift undoes it.
func (s *state) place(u, place int32) (emptied int32) {
	first := len(s.saved)
	s.image[u], s.places[u] = s.candidates[u].list[place], place
	s.placed = s.placed.or(only(u))
	if s.isEdge(u) {
		emptied = s.narrowEnds(s.edgeOf(u), place)
	} else {
		emptied = s.placeVertex(u, place)
	}
	if emptied < 0 && len(s.bonds[u]) > 0 {
		emptied = s.demandOfOthers(u)
	}
	if emptied < 0 && len(s.waiting) > 1 {
		emptied = s.settleRipe(first)
	}
	return emptied
}

func (s *state) placeVertex(u, place int32) (emptied int32) {
	v := s.image[u]
	if !s.Shared {
		s.owner[v] = u
		bitset.Add(s.used, v)
	}
	s.touch(v, 1)
	for _, o := range s.orderings[u] {
		if !s.isPlaced(o.other) && !s.narrow(o.other, s.beyond(o, v)) {
			return o.other
		}
	}
	for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
		x := s.Source.To[arc]
		if s.isPlaced(x) || bitset.Has(s.carried, arc) {
			continue
		}
		row, _ := s.row(arc, place)
		if !s.narrow(x, s.intersect(row, s.lists[x])) {
			return x
		}
	}
	return s.narrowEdges(u)
}

// beyond returns the part of a list that keeps an ordering with a vertex at v.
func (s *state) beyond(o ordering, v int32) []int32 {
	list := s.lists[o.other]
	at := firstFrom(list, s.candidates[o.other].below(v))
	if o.greater {
		return list[at:] // v itself is taken
	}
	return list[:at]
}

func (s *state) narrow(u int32, list []int32) bool {
	s.saved = append(s.saved, savedList{u, s.due[u], s.lists[u]})
	s.lists[u] = list
	return len(list) > 0
}

func (s *state) lift(u int32, m mark) {
	for _, old := range slices.Backward(s.saved[m.saved:]) {
		s.lists[old.vertex], s.due[old.vertex] = old.list, old.due
	}
	s.saved, s.arena, s.placed = s.saved[:m.saved], s.arena[:m.arena], m.placed
	s.waiting = s.waiting[:m.waiting]
	if !s.isEdge(u) {
		bitset.Remove(s.used, s.image[u])
		s.touch(s.image[u], -1)
	}
	s.image[u] = -1
}

func (s *state) touch(v, change int32) {
	if s.touches == nil {
		return
	}
	s.Steps += int64(s.Target.Degree(v))
	for _, y := range s.Target.Neighbors(v) {
		s.touches[y] += change
	}
}

// isRange reports that a list, which must not be empty, has no gaps.
func isRange(list []int32) bool { return int(list[len(list)-1]-list[0]) == len(list)-1 }

// firstFrom returns the index of the first place in a list that is at least the given one.
func firstFrom(list []int32, place int32) int {
	switch {
	case len(list) == 0 || place <= list[0]:
		return 0
	case place > list[len(list)-1]:
		return len(list)
	case isRange(list):
		return int(place - list[0])
	}
	at, _ := slices.BinarySearch(list, place)
	return at
}

// gallop is firstFrom for a place that is likely to be near the start.
func gallop(list []int32, place int32) int {
	end := 1
	for end < len(list) && list[end] < place {
		end *= 2
	}
	return end/2 + firstFrom(list[end/2:min(end, len(list))], place)
}

func (s *state) intersect(row, list []int32) []int32 {
	// lopsided is about the steps of a binary search.
	const lopsided = 16
	if isRange(list) {
		return row[firstFrom(row, list[0]):firstFrom(row, list[len(list)-1]+1)]
	}
	short, long := row, list
	if len(short) > len(long) {
		short, long = long, short
	}
	first := len(s.arena)
	s.arena = slices.Grow(s.arena, len(short))
	common := s.arena[first : first+len(short)]
	var count int
	if lopsided*len(short) < len(long) {
		count = searchEach(short, long, common)
		s.Steps += int64(lopsided * len(short) / 2)
	} else {
		count = merge(short, long, common)
		s.Steps += int64(len(short) + len(long))
	}
	s.arena = s.arena[:first+count]
	return common[:count]
}

func searchEach(a, b, common []int32) (count int) {
	for _, x := range a {
		at, found := slices.BinarySearch(b, x)
		b = b[at:]
		if found {
			common[count] = x
			count++
		}
	}
	return count
}

// merge has no branch that depends on the values, since none could be predicted.
func merge(a, b, common []int32) (count int) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := a[i], b[j]
		less, greater := int(uint32(x-y)>>31), int(uint32(y-x)>>31)
		common[count] = x
		count += 1 - less - greater
		i += 1 - greater
		j += 1 - less
	}
	return count
}
