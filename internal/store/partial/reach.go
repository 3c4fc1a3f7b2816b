package partial

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// reach is the memory of pruneUnreachable. Two pairs of a vertex and an image are joined if they keep an edge,
// so a connected map lies within one component of pairs.
type reach struct {
	// pairs holds the images that each vertex has in the component, and fresh those not yet followed.
	pairs, fresh []uint64
	// left holds the pairs that no component has had yet.
	left           []uint64
	queue          []int32
	queued         []bool
	images, follow bitset.Set
	// joined holds, for some kinds of the source's arcs, the neighbours by which each target keeps one.
	joined [][]uint64
	held   int
}

func (s *Store) row(rows []uint64, u int32) bitset.Set { return rows[int(u)*s.words:][:s.words] }

func (s *Store) keeps(here, there int32) bool {
	if s.Induced {
		return here == there
	}
	return s.Pair(here, there) > 0
}

// joined returns a row for each image of an arc's tail, with the images of its head that keep it.
func (s *Store) joined(arc int32) []uint64 {
	if kind := s.Source.KindAt(arc); s.reach.joined[kind] != nil {
		return s.reach.joined[kind]
	}
	return s.join(s.Source.KindAt(arc))
}

func (s *Store) join(kind int32) []uint64 {
	const mostWords = 1 << 23
	r := &s.reach
	rows := make([]uint64, s.targets*s.words)
	r.held += len(rows)
	if r.held > mostWords {
		clear(r.joined)
		r.held = 0
	}
	for v := range int32(s.targets) {
		for at := s.Target.Start[v]; at < s.Target.Start[v+1]; at++ {
			if s.keeps(kind, s.Target.KindAt(at)) {
				bitset.Add(s.row(rows, v), s.Target.To[at])
			}
		}
	}
	r.joined[kind] = rows
	return rows
}

func (s *Store) firstMapped() (u int32, found bool) {
	at := slices.IndexFunc(s.open[s.openCount:], func(u int32) bool { return s.image[u] != Unmapped })
	if at < 0 {
		return 0, false
	}
	return s.open[s.openCount+at], true
}

// pruneUnreachable keeps to the component of a mapped vertex.
func (s *Store) pruneUnreachable() bool {
	root, found := s.firstMapped()
	if !found {
		return s.pruneSmallComponents()
	}
	s.findComponent(root, s.image[root])
	if s.componentGain() < s.Ceiling-s.m.Max(s.Loss) {
		return false
	}
	for _, u := range s.open {
		images := s.row(s.reach.pairs, u)
		bitset.Add(images, s.targets)
		if !s.restrict(u, images) {
			return false
		}
	}
	return true
}

// pruneSmallComponents removes those that cannot gain enough, while nothing is mapped.
func (s *Store) pruneSmallComponents() bool {
	r := &s.reach
	if s.needed() <= 0 {
		return true
	}
	r.left = append(r.left[:0], s.domains...)
	for _, u := range s.open[:s.openCount] {
		bitset.Remove(s.row(r.left, u), s.targets)
		for v := s.row(r.left, u).First(); v >= 0; v = s.row(r.left, u).First() {
			s.findComponent(u, int32(v))
			isSmall := s.componentGain() < s.needed()
			for _, w := range s.open[:s.openCount] {
				for i, word := range s.row(r.pairs, w) {
					s.row(r.left, w)[i] &^= word
					s.scratch[i] = ^word
				}
				if isSmall && !s.restrict(w, s.scratch) {
					return false
				}
			}
		}
	}
	return true
}

func (s *Store) findComponent(root, image int32) {
	r := &s.reach
	r.pairs, r.fresh = memory.Filled(r.pairs, len(s.domains), 0), memory.Filled(r.fresh, len(s.domains), 0)
	r.queued, r.follow = memory.Filled(r.queued, len(s.Vars), false), memory.Resized(r.follow, s.words)
	bitset.Add(s.row(r.pairs, root), image)
	bitset.Add(s.row(r.fresh, root), image)
	r.queue = append(r.queue[:0], root)
	for head := 0; head < len(r.queue); head++ {
		u := r.queue[head]
		r.queued[u] = false
		copy(r.follow, s.row(r.fresh, u))
		clear(s.row(r.fresh, u))
		for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
			if w := s.Source.To[arc]; s.spread(arc) && !r.queued[w] {
				r.queued[w], r.queue = true, append(r.queue, w)
			}
		}
		s.work += int64(4 * s.Source.Degree(u))
	}
}

// spread adds the pairs that an arc joins to those being followed, and reports whether any is new.
func (s *Store) spread(arc int32) (grew bool) {
	r, first, rows := &s.reach, int(s.Source.To[arc])*s.words, s.joined(arc)
	for i := range s.words {
		wanted, found := s.domains[first+i]&^r.pairs[first+i], uint64(0)
		for j := 0; j < s.words && wanted != 0; j++ {
			for word := r.follow[j]; word != 0; word &= word - 1 {
				found |= rows[(j<<6+bits.TrailingZeros64(word))*s.words+i]
			}
		}
		r.pairs[first+i] |= found & wanted
		r.fresh[first+i] |= found & wanted
		grew = grew || found&wanted != 0
	}
	return grew
}

// componentGain bounds that of a map within the component, by all that either graph has there.
func (s *Store) componentGain() int {
	r := &s.reach
	r.images = memory.Filled(r.images, s.words, 0)
	for _, u := range r.queue {
		r.queued[u] = true
		for i, word := range s.row(r.pairs, u) {
			r.images[i] |= word
		}
	}
	var doubled [2]int
	for u, isIn := range r.queued {
		if isIn {
			doubled[0] += s.doubleGain(s.Source, int32(u), func(w int32) bool { return r.queued[w] })
		}
	}
	for v := range r.images.Members {
		doubled[1] += s.doubleGain(s.Target, int32(v), func(y int32) bool { return bitset.Has(r.images, y) })
	}
	return min(doubled[0], doubled[1]) / 2
}

// doubleGain is twice the most that a vertex earns, with half of its edges to some others.
func (s *Store) doubleGain(g *structure.Graph, v int32, isIn func(w int32) bool) int {
	gain := 2 * (s.SameVertex + s.SameEdge*len(s.loops[g.ColorOf(v)]))
	for at := g.Start[v]; at < g.Start[v+1] && !s.Induced; at++ {
		if isIn(g.To[at]) {
			gain += s.SameEdge * len(s.bundles[g.KindAt(at)])
		}
	}
	return gain
}

// attachable returns an image of an open vertex that keeps an edge to a mapped one, and how many such edges may be kept.
func (s *Store) attachable(u int32) (image, edges int) {
	image = Unmapped
	for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
		w := s.Source.To[arc]
		if s.isOpen(w) || s.image[w] == Unmapped {
			continue
		}
		for i, word := range s.row(s.joined(s.reverse(u, arc)), s.image[w]) {
			s.scratch[i] = word & s.domain(u)[i]
		}
		if v := s.scratch.First(); v >= 0 {
			image = v
			edges++
		}
	}
	return image, edges
}

func (s *Store) reverse(u, arc int32) int32 {
	w := s.Source.To[arc]
	return s.Source.Start[w] + int32(slices.Index(s.Source.Neighbors(w), u))
}
