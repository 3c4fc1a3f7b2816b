package place

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// level is the state after so many items have been placed.
type level struct {
	depth, words int
	open         []int32
	domains      []uint64
	// free holds the values that no placed item has to itself.
	free bitset.Set
	// paid, rows and multipliers are by sum. A row that has not changed is that of the level above, and the others are in memory.
	paid        []int
	rows        [][][]int
	memory      []int
	multipliers []float64
	// groups holds the symmetries that keep the placed items and their values.
	groups   [2][][]int32
	branches []branch
	// along is what the placed items cost along a line.
	along int
}

// branch is one item with a value. The leading sum is then at least bound.
type branch struct {
	item, value int32
	bound       int
	// The least score goes first. size is about that of its subtree.
	score, size float64
}

func (l *level) domain(u int32) bitset.Set { return l.domains[int(u)*l.words:][:l.words] }

func (w *walk) levelAt(depth int) *level {
	for len(w.levels) <= depth {
		l := &level{depth: len(w.levels), words: w.words, domains: make([]uint64, w.items*w.words), free: bitset.New(w.Values)}
		l.paid, l.multipliers = make([]int, len(w.sums)), slices.Repeat([]float64{1}, len(w.sums))
		for range w.sums {
			l.rows = append(l.rows, make([][]int, w.items))
		}
		w.levels = append(w.levels, l)
	}
	return w.levels[depth]
}

func (w *walk) root() *level {
	l := w.levelAt(0)
	l.open, l.groups = l.open[:0], w.symmetry.groups
	copy(l.free, w.used)
	w.clearQueue()
	for u := range int32(w.items) {
		l.open, w.values[u] = append(l.open, u), -1
		copy(l.domain(u), w.domains[u])
		for i, own := range w.sums {
			l.rows[i][u] = own.firstRow(int(u))
		}
	}
	for _, t := range w.rules.falling {
		w.filter(t, l.domain(t.U))
	}
	for _, u := range l.open {
		w.noteLoss(u)
	}
	return l
}

// place gives an item a value, and returns the next level, or nil if that has no solution. Either way lift undoes it.
func (w *walk) place(l *level, u, v int32) *level {
	next := w.levelAt(l.depth + 1)
	w.values[u], w.path = v, append(w.path, u)
	next.open = next.open[:0]
	for _, other := range l.open {
		if other != u {
			next.open = append(next.open, other)
		}
	}
	w.Steps += int64(stepsPerNode + len(l.domains))
	if w.Kernel != nil && !w.Kernel.Assign(int(u), w.image(int(v))) || !w.narrow(l, next, u, v) {
		return nil
	}
	next.memory = next.memory[:0]
	for i, own := range w.sums {
		next.paid[i] = l.paid[i] + l.rows[i][u][v]
		copy(next.rows[i], l.rows[i])
		w.payArcs(next, i, own.arcs[u], int(v))
	}
	copy(next.multipliers, l.multipliers)
	next.groups[0] = keeping(next.groups[0], l.groups[0], u)
	next.groups[1] = keeping(next.groups[1], l.groups[1], v)
	if w.hasLineTable() {
		next.along = w.line.costOf(l, u)
	}
	return next
}

const stepsPerNode = 100

func (w *walk) lift(u int32) {
	w.values[u], w.path = -1, w.path[:len(w.path)-1]
	if w.Kernel != nil {
		w.Kernel.Undo()
	}
}

func (w *walk) narrow(l, next *level, u, v int32) bool {
	copy(next.domains, l.domains)
	copy(next.free, l.free)
	w.clearQueue()
	if !bitset.Has(w.shared, v) {
		bitset.Remove(next.free, v)
		for at := int(v >> 6); at < len(next.domains); at += w.words {
			next.domains[at] &^= 1 << (v & 63)
		}
	}
	for i := range w.rules.ties[u] {
		t := &w.rules.ties[u][i]
		if w.values[t.other] >= 0 {
			continue
		}
		var left uint64
		domain := next.domain(t.other)
		for k, word := range w.allowedBy(t, int(v)) {
			domain[k] &= word
			left |= domain[k]
		}
		if left == 0 {
			return false
		}
		w.noteLoss(t.other)
	}
	w.noteLoss(u)
	for i := 0; w.Kernel != nil && i < len(next.open); i++ {
		w.Kernel.Narrow(int(next.open[i]), next.domain(next.open[i]))
	}
	return true
}

// payArcs adds the terms of an item that has been placed at v to the rows of the open ones.
func (w *walk) payArcs(next *level, sum int, arcs []arc, v int) {
	for i := range arcs {
		a := &arcs[i]
		if w.values[a.other] >= 0 {
			continue
		}
		first := len(next.memory)
		next.memory = slices.Grow(next.memory, w.Values)[:first+w.Values]
		row, old, entries := next.memory[first:], next.rows[sum][a.other], a.row(v)
		next.rows[sum][a.other] = row
		weight, own := 2*a.weight, 0
		if a.ownHalf != nil {
			own = a.ownHalf[v]
		}
		for k, word := range next.domain(a.other) {
			w.Steps += int64(bits.OnesCount64(word))
			for ; word != 0; word &= word - 1 {
				y := k<<6 + bits.TrailingZeros64(word)
				row[y] = old[y] + weight*entries[y] - own
				if a.otherHalf != nil {
					row[y] -= a.otherHalf[y]
				}
			}
		}
	}
}
