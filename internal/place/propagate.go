package place

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// propagate revises the items whose neighbours have lost values, and looks for Hall sets, until nothing changes.
func (w *walk) propagate(l *level) bool {
	for len(w.rules.masks) > 0 {
		for len(w.queue) > 0 {
			u := w.queue[0]
			w.queue, w.queued[u] = w.queue[1:], false
			if w.values[u] < 0 && !w.revise(l, u) {
				return false
			}
		}
		if !w.OneToOne || w.Partial {
			break
		}
		if !w.findHallSets(l) {
			return false
		}
		if len(w.queue) == 0 {
			break
		}
	}
	return true
}

func (w *walk) clearQueue() {
	clear(w.queued)
	w.queue = w.queueMemory[:0]
}

func (w *walk) noteLoss(u int32) {
	for i := range w.rules.ties[u] {
		if other := w.rules.ties[u][i].other; w.values[other] < 0 && !w.queued[other] {
			w.queued[other] = true
			w.queue = append(w.queue, other)
		}
	}
}

// revise keeps the values that leave each open neighbour one, and enough for all of them together.
func (w *walk) revise(l *level, u int32) bool {
	// Past so many words, a revision costs more than the nodes that it saves.
	const affordable = 64
	domain := l.domain(u)
	size := domain.Count()
	if size*w.words > affordable {
		return true
	}
	ties := w.openTies(l, u)
	w.Steps += int64(2 * size * len(ties) * w.words)
	left := size
	for i, word := range domain {
		for ; word != 0; word &= word - 1 {
			if v := i<<6 + bits.TrailingZeros64(word); !w.hasRoom(ties, v) {
				bitset.Remove(domain, v)
				left--
			}
		}
	}
	if left < size {
		w.noteLoss(u)
	}
	return left > 0
}

// openTie is a tie with the domain of its other item. counts is 1 if that needs a value of its own.
type openTie struct {
	allowed      []uint64
	domain       bitset.Set
	size, counts int
}

// openTies puts the smallest domains first, where a lack of values shows soonest.
func (w *walk) openTies(l *level, u int32) []openTie {
	ties := w.ties[:0]
	for i := range w.rules.ties[u] {
		t := &w.rules.ties[u][i]
		if w.values[t.other] >= 0 {
			continue
		}
		next := openTie{t.allowed[t.side], l.domain(t.other), l.domain(t.other).Count(), asInt(t.isFirst && w.OneToOne && !w.Partial)}
		at := len(ties)
		for ties = append(ties, next); at > 0 && ties[at-1].size > next.size; at-- {
			ties[at] = ties[at-1]
		}
		ties[at] = next
	}
	w.ties = ties
	return ties
}

func (w *walk) hasRoom(ties []openTie, v int) bool {
	needed := 0
	if w.words == 1 {
		var all uint64
		for i := range ties {
			common := ties[i].allowed[v] & ties[i].domain[0]
			all, needed = all|common, needed+ties[i].counts
			if common == 0 || bits.OnesCount64(all) < needed {
				return false
			}
		}
		return true
	}
	for i := range ties {
		if !bitset.Meet(ties[i].allowed[v*w.words:][:w.words], ties[i].domain) {
			return false
		}
	}
	return true
}

// findHallSets takes the domains from the smallest on. Once so many items have just so many values, the others lose those.
func (w *walk) findHallSets(l *level) bool {
	w.bySize = w.bySize[:0]
	for _, u := range l.open {
		if size := l.domain(u).Count(); size < len(l.open) {
			w.bySize = append(w.bySize, size<<16|int(u))
		}
	}
	slices.Sort(w.bySize)
	clear(w.union)
	w.Steps += int64(len(l.open) * (8 + 2*w.words))
	for i, packed := range w.bySize {
		for k, word := range l.domain(int32(uint16(packed))) {
			w.union[k] |= word
		}
		switch values := w.union.Count(); {
		case values <= i:
			return false
		case values == i+1 && !w.takeFromOthers(l, w.bySize[:i+1]):
			return false
		}
	}
	return true
}

func (w *walk) takeFromOthers(l *level, hall []int) bool {
	clear(w.marked)
	for _, packed := range hall {
		w.marked[uint16(packed)] = true
	}
	for _, u := range l.open {
		if domain := l.domain(u); !w.marked[u] && bitset.Meet(domain, w.union) {
			for k, word := range w.union {
				domain[k] &^= word
			}
			w.noteLoss(u)
			if domain.Count() == 0 {
				return false
			}
		}
	}
	return true
}
