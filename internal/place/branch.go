package place

import (
	"cmp"
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// listBranches takes the choices of one item, or of one value that some item must have, the most promising first.
func (w *walk) listBranches(l *level) {
	c := &w.choices
	row, value := w.chooseLine(l)
	l.branches = l.branches[:0]
	for i, u := range l.open {
		for k := c.starts[i]; (row < 0 || row == i) && k < c.starts[i+1]; k++ {
			if math.IsInf(c.share[k], 1) || row < 0 && c.list[k] != value {
				continue
			}
			left := w.roomAfter(k)
			b := branch{item: u, value: c.list[k], score: c.share[k], size: left*left*left + math.SmallestNonzeroFloat32}
			if len(w.sums) > 0 {
				b.bound = w.sums[0].limit - c.room[0] + c.excess[0][k]
			} else {
				b.score = float64(l.domain(u).Count()) + float64(len(w.rules.ties[u]))/float64(len(w.rules.ties[u])+1)
			}
			l.branches = append(l.branches, b)
		}
	}
	slices.SortStableFunc(l.branches, func(a, b branch) int { return cmp.Compare(a.score, b.score) })
}

// chooseLine returns the index of an open item, or -1 and a value. It takes what has the least room left for its ties.
func (w *walk) chooseLine(l *level) (row int, value int32) {
	if w.fillsLine() {
		return -1, w.line.order[l.depth]
	}
	c, least := &w.choices, math.Inf(1)
	fills := w.hasStars() && !w.Partial && len(w.sums[0].stars.valueOf) == len(l.open)
	w.rooms = memory.Resized(w.rooms, w.Values)
	if fills {
		clear(w.rooms)
	}
	for i, u := range l.open {
		room := 0.0
		for k := c.starts[i]; k < c.starts[i+1]; k++ {
			left := w.roomAfter(k)
			room += left
			w.rooms[c.list[k]] += left
		}
		if !fills {
			room /= w.tiesOf(u)
		}
		if room < least {
			row, least = i, room
		}
	}
	for i := 0; fills && i < len(l.open); i++ {
		if v := w.sums[0].stars.valueOf[i]; w.rooms[v] < least {
			row, value, least = -1, v, w.rooms[v]
		}
	}
	return row, value
}

func (w *walk) hasStars() bool { return len(w.sums) > 0 && w.sums[0].stars != nil && !w.hasLineTable() }

// roomAfter is the part of the room that a choice leaves, which tells how large its subtree is.
func (w *walk) roomAfter(k int) float64 {
	c := &w.choices
	switch {
	case c.share[k] > math.MaxFloat64:
		return 0
	case len(w.sums) < 2:
		return 1 - c.share[k]
	}
	return 1 - c.share[k]/(2*c.slack+math.SmallestNonzeroFloat64)
}

// tiesOf weighs the terms of an item. Those with placed items count more, since they have already told its values apart.
func (w *walk) tiesOf(u int32) float64 {
	const open, untied = 0.3, 1e-3
	worth := [2]float64{open, 1}
	ties := untied
	if w.hasStars() {
		for i := range w.sums[0].arcs[u] {
			a := &w.sums[0].arcs[u][i]
			ties += float64(a.weight) * float64(a.most) * worth[asInt(w.values[a.other] >= 0)]
		}
		return ties
	}
	for i := range w.rules.ties[u] {
		if t := &w.rules.ties[u][i]; t.isFirst {
			ties += float64(asInt(w.values[t.other] < 0))
		}
	}
	return 1 + ties
}

// forbid is for a branch that has been dealt with. Its images under the symmetries go with it.
func (w *walk) forbid(l *level, u, v int32) {
	bitset.Remove(l.domain(u), v)
	if !w.symmetry.exists {
		return
	}
	items := w.symmetry.orbit(0, l.groups[0], u, func(other int32) bool { return w.values[other] < 0 })
	values := w.symmetry.orbit(1, l.groups[1], v, func(y int32) bool { return !slices.Contains(w.values, y) })
	for _, item := range items {
		for _, value := range values {
			bitset.Remove(l.domain(item), value)
		}
	}
}
