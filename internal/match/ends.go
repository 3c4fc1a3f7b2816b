package match

import "slices"

// These functions keep the lists of edge items and of their ends in step.

// narrowEdges is for a vertex that has just been placed. It returns an edge whose list that empties, or -1.
func (s *state) narrowEdges(u, place int32) (emptied int32) {
	for _, at := range s.edgesAt[u] {
		if !s.isPlaced(at.item) && !s.narrow(at.item, s.withEnd(s.edgeOf(at.item), at.side, place, s.lists[at.item])) {
			return at.item
		}
	}
	return -1
}

// withEnd returns the part of a list in which one end has a place.
func (s *state) withEnd(e *edgeItem, side, place int32, list []int32) []int32 {
	// Looking up the edges at a vertex misses the cache twice, which costs as much as reading so many ends.
	const short = 48
	if len(list) <= short {
		ends := e.endOf[side]
		return s.keep(list, func(edge int32) bool { return ends[edge] == place })
	}
	row := s.edgesAtPlace(e, side, place)
	row = row[firstFrom(row, list[0]):]
	row = row[:firstFrom(row, list[len(list)-1]+1)]
	s.Steps += stepsPerSearch
	if isRange(list) {
		return row
	}
	return s.intersect(row, list)
}

// narrowEnds is for an edge that has just been placed. It returns an end whose list that empties, or -1.
func (s *state) narrowEnds(e *edgeItem, place int32) (emptied int32) {
	for side, u := range e.ends {
		if !s.isPlaced(u) && !s.narrow(u, onlyPlace(s.lists[u], e.endOf[side][place])) {
			return u
		}
	}
	return -1
}

func onlyPlace(list []int32, place int32) []int32 {
	at := firstFrom(list, place)
	if at == len(list) || list[at] != place {
		return nil
	}
	return list[at : at+1]
}

// countLastEdge counts the ways to place an edge, and its one open end.
func (w *walk) countLastEdge(item, u int32) (count int) {
	w.settle(item)
	e, list := w.edgeOf(item), w.lists[item]
	side := int32(slices.Index(e.ends[:], u))
	own, neighbors := w.candidates[u], w.placedNeighbors(u)
	if len(list) > stepsPerSearch*len(w.image) && len(w.lists[u]) == len(own.list) && w.due[u] == 0 && !w.Induced {
		return len(list) - w.countTaken(e, side, list)
	}
	w.Steps += int64(len(list))
	for _, place := range list {
		end := onlyPlace(w.lists[u], e.endOf[side][place])
		if end != nil && w.isFree(own.list[end[0]], neighbors) && (w.due[u] == 0 || w.passesDue(u, end)) {
			count++
		}
	}
	return count
}

// countTaken counts the edges of a list whose end is at a vertex that another has.
func (w *walk) countTaken(e *edgeItem, side int32, list []int32) (taken int) {
	own := w.candidates[e.ends[side]]
	for _, v := range w.image[:w.Source.Order()] {
		if v >= 0 && !w.Shared && own.contains(v) {
			taken += len(w.withEnd(e, side, own.below(v), list))
		}
	}
	return taken
}

// hangsFrom reports that a vertex is one end of an edge item, and that no bond is on both.
func (s *Space) hangsFrom(u, item int32) bool {
	ends := s.edgeOf(item).ends
	return (ends[0] == u) != (ends[1] == u) && !slices.ContainsFunc(s.bonds[u], func(b *bond) bool { return slices.Contains(b.items, item) })
}
