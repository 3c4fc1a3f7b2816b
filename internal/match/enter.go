package match

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// These functions bring a walk to the state of the domains.

func (s *Space) isFixed(u int32) bool { return !s.isEdge(u) && s.Domains.Size(int(u)) == 1 }

func (s *Space) hasLostValues(u int32) bool {
	if s.isEdge(u) {
		return s.Parallels.isNarrowed(s.edgeOf(u).edge)
	}
	return s.Domains.Removals(int(u)) != s.removals[u]
}

func (s *Space) narrowedBy(cuts []Cut) bitset.Set {
	narrowed := bitset.New(len(s.candidates))
	for u := range int32(len(s.candidates)) {
		if s.hasLostValues(u) && !s.isFixed(u) {
			bitset.Add(narrowed, u)
		}
	}
	for _, c := range cuts {
		bitset.Add(narrowed, c.Vertex)
	}
	return narrowed
}

// enter places the fixed vertices and returns the others. It returns false if there is no match.
func (w *walk) enter() (open bitset.Set, alive bool) {
	w.Steps += int64(stepsPerAllocation + len(w.image))
	for _, c := range w.Cuts {
		if !w.cut(c) {
			return nil, false
		}
	}
	alive = w.readLimits(w.sums)
	open = bitset.New(len(w.image))
	for u := int32(0); alive && int(u) < len(w.image); u++ {
		if w.isFixed(u) {
			alive = w.placeFixed(u)
		} else {
			bitset.Add(open, u)
		}
	}
	for u := range open.Members {
		if alive && w.hasLostValues(int32(u)) {
			alive = w.keepToDomain(int32(u))
		}
	}
	return open, alive
}

func (w *walk) cut(c Cut) bool {
	list, first, end := w.lists[c.Vertex], w.placesBelow(c.Vertex, c.Value), w.placesBelow(c.Vertex, c.Value)
	if candidates := w.candidates[c.Vertex].list; int(end) < len(candidates) && candidates[end] == c.Value {
		end++
	}
	switch {
	case c.Past:
		return w.narrow(c.Vertex, list[firstFrom(list, end):])
	case c.Above:
		return w.narrow(c.Vertex, list[firstFrom(list, first):])
	}
	return w.narrow(c.Vertex, list[:firstFrom(list, end)])
}

// placesBelow counts the candidates that come before an image, which need not be among them.
func (s *Space) placesBelow(item, image int32) int32 {
	own := s.candidates[item]
	if !s.isEdge(item) {
		place, _ := slices.BinarySearch(own.list, image)
		return int32(place)
	}
	e := s.edgeOf(item)
	value, values := s.orderValue(e, image), own.keys[e.order].values
	place, _ := slices.BinarySearchFunc(s.everyPlace[:len(values)], image, func(place, _ int32) int {
		return cmp.Or(values[place].Compare(value), cmp.Compare(own.list[place], image))
	})
	return int32(place)
}

func (w *walk) placeFixed(u int32) bool {
	w.values = w.Domains.AppendValues(int(u), w.values[:0])
	v := int32(w.values[0])
	if !w.narrow(u, w.onlyImage(u, v)) || !w.settle(u) || !w.isFree(v, w.placedNeighbors(u)) {
		return false
	}
	price := w.price(u, w.lists[u])
	if !w.affords(price) {
		return false
	}
	w.pay(price)
	return w.place(u, w.lists[u][0]) < 0
}

// keepToDomain lists the domain where that costs less than asking for each value.
func (w *walk) keepToDomain(u int32) bool {
	list, own := w.lists[u], w.candidates[u]
	var kept []int32
	w.Steps += int64(len(list))
	if w.isEdge(u) {
		p := w.Parallels
		rank := p.Ranks[w.edgeOf(u).edge]
		return w.narrow(u, w.keep(list, func(place int32) bool { return p.Model.Contains(rank, p.RankOf(int(own.list[place]))) }))
	}
	if w.Domains.Size(int(u)) > stepsPerSearch*len(list) {
		kept = slices.DeleteFunc(slices.Clone(list), func(place int32) bool { return !w.Domains.Contains(int(u), int(own.list[place])) })
		return w.narrow(u, kept)
	}
	w.values = w.Domains.AppendValues(int(u), w.values[:0])
	for _, v := range w.values {
		if bitset.Has(own.has, v) {
			kept = append(kept, own.below(int32(v)))
		}
	}
	slices.Sort(kept)
	return w.narrow(u, w.intersect(kept, list))
}

// liftAll frees the target vertices for the next walk.
func (w *walk) liftAll() {
	for u := range int32(len(w.image)) {
		if w.isPlaced(u) {
			w.lift(u, mark{waiting: 1})
		}
	}
}
