package embed

import (
	"math/bits"
	"slices"
)

// hallSets is the memory of pruneByHallSets.
type hallSets struct {
	bySize       []uint64
	union, taken []uint64
}

// pruneByHallSets is a one-pass all-different (McCreesh and Prosser 2015). It unites
// domains from the smallest up: when k of them hold just k values, the others lose those.
func (d *dense) pruneByHallSets() bool {
	h := &d.hall
	h.bySize = h.bySize[:0]
	for _, u := range d.open[:d.openCount] {
		// A domain with as many values as there are vertices is in no Hall set that prunes.
		if d.size(u) < d.openCount {
			h.bySize = append(h.bySize, uint64(d.size(u))<<32|uint64(u))
		}
	}
	if len(h.bySize) < 2 {
		return true
	}
	if h.union == nil {
		h.union, h.taken = make([]uint64, d.words), make([]uint64, d.words)
	}
	clear(h.union)
	slices.Sort(h.bySize)
	values, found := 0, false
	for i, packed := range h.bySize {
		u := int32(packed)
		if found && !d.restrict(u, h.taken, ^uint64(0)) {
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
			copy(h.taken, h.union)
			found = true
		}
	}
	for _, u := range d.open[:d.openCount] {
		if found && d.size(u) >= d.openCount && !d.restrict(u, h.taken, ^uint64(0)) {
			return false
		}
	}
	return true
}
