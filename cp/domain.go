package cp

import (
	"math/bits"
	"slices"
)

type bounds struct{ min, max, size int }

// domain is an interval of a universe, less some gaps. The universe is the
// initial interval or a sorted list; its members are addressed by index. min
// and max are always in the domain, and gaps outside them mean nothing.
type domain struct {
	bounds
	savedIn int
	watches []watch

	base, width int
	values      []int
	// Gaps are made on the first removal from the inside: a bit for each
	// member, or a set if the universe is too wide for that.
	gapBits []uint64
	gapSet  *gapSet
}

// maxBitWidth is the widest interval that gets a bit set: 8 KB.
const maxBitWidth = 1 << 16

// gapSet is a reversible set of indexes.
type gapSet struct {
	members map[int]bool
	added   []int
}

func (s *gapSet) Undo(mark int) {
	for _, index := range s.added[mark:] {
		delete(s.members, index)
	}
	s.added = s.added[:mark]
}

// indexFrom returns the index of the least member that is at least value.
func (d *domain) indexFrom(value int) int {
	if d.values == nil {
		return value - d.base
	}
	index, _ := slices.BinarySearch(d.values, value)
	return index
}

func (d *domain) valueAt(index int) int {
	if d.values == nil {
		return d.base + index
	}
	return d.values[index]
}

func (d *domain) isGap(index int) bool {
	if d.gapBits != nil {
		return d.gapBits[index>>6]>>(index&63)&1 != 0
	}
	return d.gapSet != nil && d.gapSet.members[index]
}

// gapsFrom returns 64 bits of gaps, from a value on, of a universe that is an interval.
func (d *domain) gapsFrom(value int) uint64 {
	if d.gapBits == nil {
		return 0
	}
	word, shift := (value-d.base)>>6, (value-d.base)&63
	gaps := d.gapBits[word] >> shift
	if word+1 < len(d.gapBits) {
		gaps |= d.gapBits[word+1] << (64 - shift)
	}
	return gaps
}

func (d *domain) isInterval() bool { return d.size == d.max-d.min+1 }

func (d *domain) contains(value int) bool {
	if value < d.min || value > d.max {
		return false
	}
	if d.isInterval() {
		return true
	}
	index := d.indexFrom(value)
	return d.valueAt(index) == value && !d.isGap(index)
}

// countIn returns how many of the indexes from low up to high are not gaps.
func (d *domain) countIn(low, high int) int {
	count := high - low
	if d.gapSet != nil {
		for _, index := range d.gapSet.added {
			if low <= index && index < high {
				count--
			}
		}
	}
	for d.gapBits != nil && low < high {
		span := min(64-low&63, high-low)
		count -= bits.OnesCount64(d.gapBits[low>>6] >> (low & 63) << (64 - span))
		low += span
	}
	return count
}

// raiseMin needs min < value <= max.
func (d *domain) raiseMin(value int) {
	if d.isInterval() {
		d.min, d.size = value, d.max-value+1
		return
	}
	index := d.indexFrom(value)
	for d.isGap(index) {
		index++
	}
	d.size -= d.countIn(d.indexFrom(d.min), index)
	d.min = d.valueAt(index)
}

// lowerMax needs min <= value < max.
func (d *domain) lowerMax(value int) {
	if d.isInterval() {
		d.max, d.size = value, value-d.min+1
		return
	}
	index := d.indexFrom(value+1) - 1
	for d.isGap(index) {
		index--
	}
	d.size -= d.countIn(index+1, d.indexFrom(d.max)+1)
	d.max = d.valueAt(index)
}

// makeGap needs a value of the domain strictly between min and max.
func (d *domain) makeGap(m *Model, value int) {
	index := d.indexFrom(value)
	d.size--
	if d.values == nil && d.width > maxBitWidth {
		if d.gapSet == nil {
			d.gapSet = &gapSet{members: map[int]bool{}}
		}
		m.OnPop(d.gapSet, len(d.gapSet.added))
		d.gapSet.members[index], d.gapSet.added = true, append(d.gapSet.added, index)
		return
	}
	if d.gapBits == nil {
		d.gapBits = make([]uint64, (d.width+63)/64)
	}
	word := &d.gapBits[index>>6]
	m.SetWord(word, *word|1<<(index&63))
}

func (d *domain) appendValues(dst []int) []int {
	first, last := d.indexFrom(d.min), d.indexFrom(d.max)
	if d.gapBits == nil {
		for index := first; index <= last; index++ {
			if !d.isGap(index) {
				dst = append(dst, d.valueAt(index))
			}
		}
		return dst
	}
	for word := first >> 6; word <= last>>6; word++ {
		present := ^d.gapBits[word] & (^uint64(0) << max(first-word<<6, 0)) & (^uint64(0) >> max(word<<6+63-last, 0))
		for ; present != 0; present &= present - 1 {
			dst = append(dst, d.valueAt(word<<6+bits.TrailingZeros64(present)))
		}
	}
	return dst
}
