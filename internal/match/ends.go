package match

import "slices"

// These functions keep the lists of edge items and of their ends in step.

// narrowEdges is for a vertex that has just been placed. It returns an edge whose list that empties, or -1.
func (s *state) narrowEdges(u int32) (emptied int32) {
	for _, at := range s.edgesAt[u] {
		if !s.isPlaced(at.item) && !s.narrow(at.item, s.withEnd(s.edgeOf(at.item), at.side, s.image[u], s.lists[at.item])) {
			return at.item
		}
	}
	return -1
}

// withEnd returns the part of a list in which one end has an image.
func (s *state) withEnd(e *edgeItem, side, v int32, list []int32) []int32 {
	// Looking up the edges at a vertex misses the cache twice, which costs as much as reading so many ends.
	const short = 48
	if len(list) <= short {
		ends := e.endOf[side]
		return s.keep(list, func(edge int32) bool { return ends[edge] == v })
	}
	row := s.placesAt(e, side, v)
	row = row[firstFrom(row, list[0]):]
	row = row[:gallop(row, list[len(list)-1]+1)]
	s.Steps += stepsPerSearch
	if isRange(list) {
		return row
	}
	return s.intersect(row, list)
}

// narrowEnds is for an edge that has just been placed. It returns an end whose list that empties, or -1.
func (s *state) narrowEnds(e *edgeItem, place int32) (emptied int32) {
	for side, u := range e.ends {
		if !s.isPlaced(u) && !s.narrow(u, s.onlyImage(u, e.endOf[side][place])) {
			return u
		}
	}
	return -1
}

// onlyImage returns the part of the list of a vertex that has one image.
func (s *state) onlyImage(u, v int32) []int32 {
	own, list := s.candidates[u], s.lists[u]
	if !own.contains(v) {
		return nil
	}
	place := own.below(v)
	if len(list) == len(own.list) {
		return s.single(place)
	}
	at := firstFrom(list, place)
	if at == len(list) || list[at] != place {
		return nil
	}
	return list[at : at+1]
}

// single makes a list anew, since that among all places would miss the cache.
func (s *state) single(place int32) []int32 {
	s.arena = append(s.arena, place)
	return s.arena[len(s.arena)-1:]
}

// countLastEdge counts the ways to place an edge, and its one open end.
func (w *walk) countLastEdge(item, u int32) (count int) {
	if !w.settle(item) {
		return 0
	}
	e, list, own := w.edgeOf(item), w.lists[item], w.candidates[u]
	side := int32(slices.Index(e.ends[:], u))
	switch {
	case len(w.lists[u]) == 1:
		v := own.list[w.lists[u][0]]
		count = len(w.withEnd(e, side, v, list))
		if count > 0 && w.admits(u, v) {
			return count
		}
		return 0
	case len(list) > stepsPerSearch*len(w.image) && len(w.lists[u]) == e.endCounts[side] && w.due[u] == 0 && !w.Induced:
		return len(list) - w.countTaken(e, side, list)
	}
	w.Steps += int64(len(list))
	for _, place := range list {
		if w.admits(u, e.endOf[side][place]) {
			count++
		}
	}
	return count
}

// admits reports whether the last open vertex may have an image.
func (w *walk) admits(u, v int32) bool {
	used := len(w.arena)
	one := w.onlyImage(u, v)
	admitted := one != nil && w.isFree(v, w.placedNeighbors(u)) && (w.due[u] == 0 || len(w.meetingDue(u, one)) > 0)
	w.arena = w.arena[:used]
	return admitted
}

// countTaken counts the edges of a list whose end is at a vertex that another has.
func (w *walk) countTaken(e *edgeItem, side int32, list []int32) (taken int) {
	for _, v := range w.image[:w.Source.Order()] {
		if v >= 0 && !w.Shared {
			taken += len(w.withEnd(e, side, v, list))
		}
	}
	return taken
}

// hangsFrom reports that a vertex is one end of an edge item, and that no bond is on both.
func (s *Space) hangsFrom(u, item int32) bool {
	ends := s.edgeOf(item).ends
	return (ends[0] == u) != (ends[1] == u) && !slices.ContainsFunc(s.bonds[u], func(b *bond) bool { return slices.Contains(b.items, item) })
}

// readAhead is how many edges of a long list are preloaded at once.
const readAhead = 32

// preload reads the edges at the ends of some places. In one loop without branches their cache misses overlap.
func (s *state) preload(e *edgeItem, places []int32) {
	for side, u := range e.ends {
		if s.isPlaced(u) {
			continue
		}
		own := s.candidates[u]
		for _, place := range places {
			s.preloaded += own.list[min(int(own.below(e.endOf[side][place])), len(own.list)-1)]
		}
		for _, at := range s.edgesAt[u] {
			next := s.edgeOf(at.item)
			starts, lists := next.starts[at.side], next.at[at.side]
			if next == e || starts == nil {
				continue
			}
			for _, place := range places {
				v := e.endOf[side][place]
				s.preloaded += lists[min(int(starts[v]), len(lists)-1)] + lists[max(starts[v+1], 1)-1]
			}
		}
	}
}
