package embed

import "math/bits"

// Choose takes the smallest domain for its conflicts, then the greatest degree.
func (d *dense) Choose() (best int32, value int, ok bool) {
	bestSize, bestWeight := 0, 0
	for _, u := range d.open[:d.openCount] {
		size, weight := d.size(u), conflictDamping+int(d.conflicts[u])
		if order := size*bestWeight - bestSize*weight; !ok || order < 0 || order == 0 && d.Degree(u) > d.Degree(best) {
			best, bestSize, bestWeight, ok = u, size, weight, true
		}
	}
	if !ok {
		return 0, 0, false
	}
	return best, d.chooseValue(best), true
}

// conflictDamping is how many conflicts halve a domain's apparent size.
const conflictDamping = 1024

// chooseValue draws a few values and takes the one of greatest degree. That favours
// likely ones, and still varies after a restart.
func (d *dense) chooseValue(u int32) int {
	const draws = 4
	first, end := d.span(u)
	set, best := d.domain(u), int32(-1)
	for range draws {
		luck := d.random.Uint64()
		word, turn := first+int(uint64(uint32(luck))*uint64(end-first)>>32), int(luck>>58)
		for set[word] == 0 {
			if word++; word == end {
				word = first
			}
		}
		v := int32(word<<6 + (bits.TrailingZeros64(bits.RotateLeft64(set[word], -turn))+turn)&63)
		if best < 0 || d.target.Degree(v) > d.target.Degree(best) {
			best = v
		}
	}
	return int(best)
}
