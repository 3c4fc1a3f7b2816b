package subgraph

import "math/bits"

// Choose takes the smallest domain for its conflicts, then the greatest degree.
func (d *dense) Choose() (best int32, value int, ok bool) {
	bestSize, bestWeight := 0, 0
	for _, u := range d.open[:d.openCount] {
		size, weight := d.size(u), conflictDamping
		if d.Order()-d.openCount >= steadyLevels {
			weight += int(d.conflicts[u])
		}
		if order := size*bestWeight - bestSize*weight; !ok || order < 0 || order == 0 && d.Degree(u) > d.Degree(best) {
			best, bestSize, bestWeight, ok = u, size, weight, true
		}
	}
	if !ok {
		return 0, 0, false
	}
	return best, d.chooseValue(best), true
}

const (
	// conflictDamping is how many conflicts halve a domain's apparent size.
	conflictDamping = 1024
	// steadyLevels ignore conflicts, so that a restart goes on with the vertices that its
	// nogoods are about.
	steadyLevels = 2
)

// chooseValue favours a great degree: each further neighbour doubles a value's chance. That
// finds likely images first, and still varies after a restart. Of a large domain it looks at a
// stretch from a random place.
func (d *dense) chooseValue(u int32) (best int) {
	const enough = 512
	first, end := d.span(u)
	set, most := d.domain(u), uint64(0)
	word := first + d.random.IntN(end-first)
	for seen := 0; seen < min(enough, d.size(u)); word++ {
		if word == end {
			word = first
		}
		for values := set[word]; values != 0; values, seen = values&(values-1), seen+1 {
			v, luck := word<<6+bits.TrailingZeros64(values), d.random.Uint64()
			if score := uint64(int(d.target.Degree(int32(v)))+bits.TrailingZeros64(luck))<<32 | luck>>32; score >= most {
				best, most = v, score
			}
		}
	}
	return best
}
