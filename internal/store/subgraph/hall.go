package subgraph

import (
	"math/bits"
	"slices"
)

// hallSets is the memory of pruneByHallSets.
type hallSets struct {
	bySize, starts []int32
	union, left    []uint64
}

// pruneByHallSets is a one-pass all-different (McCreesh and Prosser 2015). It unites
// domains from the smallest up: when k of them hold just k values, the others lose those.
func (d *dense) pruneByHallSets() bool {
	h := &d.hall
	d.sortBySize()
	if len(h.bySize) < 2 {
		return true
	}
	if h.union == nil {
		h.union, h.left = make([]uint64, d.words), make([]uint64, d.words)
	}
	clear(h.union)
	values, found := 0, false
	for i, u := range h.bySize {
		if found && !d.restrict(u, h.left) {
			return false
		}
		if values > len(h.bySize) {
			if !found {
				return true
			}
			continue
		}
		first, end := d.span(u)
		d.work += int64(end - first)
		for word, set := range d.domain(u)[first:end] {
			values += bits.OnesCount64(set &^ h.union[first+word])
			h.union[first+word] |= set
		}
		if values <= i {
			d.conflicts[u]++
			return false
		} else if values == i+1 {
			for word, set := range h.union {
				h.left[word] = ^set
			}
			found = true
		}
	}
	for _, u := range d.open[:d.openCount] {
		if found && d.size(u) >= d.openCount && !d.restrict(u, h.left) {
			return false
		}
	}
	return true
}

// sortBySize leaves out the domains with as many values as there are open vertices, which are in
// no Hall set that prunes.
func (d *dense) sortBySize() {
	h, open := &d.hall, d.open[:d.openCount]
	h.starts = append(h.starts[:0], make([]int32, len(open)+1)...)
	for _, u := range open {
		h.starts[min(d.size(u), len(open))]++
	}
	small := int32(0)
	for size, count := range h.starts[:len(open)] {
		h.starts[size], small = small, small+count
	}
	h.bySize = slices.Grow(h.bySize[:0], int(small))[:small]
	for _, u := range open {
		if size := d.size(u); size < len(open) {
			h.bySize[h.starts[size]] = u
			h.starts[size]++
		}
	}
}
