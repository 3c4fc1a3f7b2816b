package partial

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// reach is the memory of pruneUnreachable.
type reach struct {
	seen             []bool
	queue            []int32
	possible, images bitset.Set
}

// pruneUnreachable keeps to what one mapped vertex can still reach, in both graphs.
func (s *Store) pruneUnreachable() bool {
	at := slices.IndexFunc(s.open[s.openCount:], func(u int32) bool { return s.image[u] != Unmapped })
	if at < 0 {
		return true
	}
	r, root := &s.reach, s.open[s.openCount+at]
	s.reachSources(root)
	r.possible = append(r.possible[:0], s.used...)
	for _, u := range s.open {
		if !r.seen[u] && !s.keepOnly(u, s.targets) {
			return false
		}
		for i, word := range s.domain(u) {
			r.possible[i] |= word
		}
	}
	s.reachTargets(s.image[root])
	s.work += int64(s.Source.Volume() + s.Target.Volume())
	return !slices.ContainsFunc(s.open[:s.openCount], func(u int32) bool { return !s.restrict(u, r.images) })
}

func (s *Store) reachSources(root int32) {
	r := &s.reach
	r.seen, r.queue = memory.Filled(r.seen, len(s.Vars), false), append(r.queue[:0], root)
	r.seen[root] = true
	for head := 0; head < len(r.queue); head++ {
		u := r.queue[head]
		for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
			if w := s.Source.To[arc]; !r.seen[w] && s.mayKeep(u, arc) {
				r.seen[w] = true
				r.queue = append(r.queue, w)
			}
		}
	}
}

// mayKeep reports whether an arc from a vertex that may be mapped can have an image.
func (s *Store) mayKeep(u, arc int32) bool {
	w := s.Source.To[arc]
	switch {
	case !s.isOpen(w) && s.image[w] == Unmapped:
		return false
	case s.Induced || s.isOpen(u):
		return true
	}
	for at := s.Target.Start[s.image[u]]; at < s.Target.Start[s.image[u]+1]; at++ {
		if bitset.Has(s.domain(w), s.Target.To[at]) && s.Pair(s.Source.KindAt(arc), s.Target.KindAt(at)) > 0 {
			return true
		}
	}
	return false
}

func (s *Store) reachTargets(root int32) {
	r := &s.reach
	r.images, r.queue = memory.Filled(r.images, s.words, 0), append(r.queue[:0], root)
	bitset.Add(r.images, root)
	bitset.Add(r.images, s.targets)
	for head := 0; head < len(r.queue); head++ {
		for _, y := range s.Target.Neighbors(r.queue[head]) {
			if bitset.Has(r.possible, y) && !bitset.Has(r.images, y) {
				bitset.Add(r.images, y)
				r.queue = append(r.queue, y)
			}
		}
	}
}
