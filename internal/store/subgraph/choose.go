package subgraph

import "math/bits"

// ChooseVertex takes the smallest domain for its conflicts, then the greatest degree.
func (d *dense) ChooseVertex() (best int32, ok bool) {
	bestSize, bestWeight := 0, 0
	for _, u := range d.open[:d.openCount] {
		size, weight := d.size(u), conflictDamping
		if d.Source.Order()-d.openCount >= steadyLevels {
			weight += int(d.conflicts[u])
		}
		if order := size*bestWeight - bestSize*weight; !ok || order < 0 || order == 0 && d.Source.Degree(u) > d.Source.Degree(best) {
			best, bestSize, bestWeight, ok = u, size, weight, true
		}
	}
	return best, ok
}

const (
	// conflictDamping is how many conflicts halve a domain's apparent size.
	conflictDamping = 1024
	// steadyLevels ignore conflicts, so that a restart goes on with the vertices that its
	// nogoods are about.
	steadyLevels = 2
)

// ChooseValue favours a great degree: each further neighbour doubles a value's chance. That
// finds likely images first, and still varies after a restart. Of a large domain it looks at a
// stretch from a random place.
func (d *dense) ChooseValue(u int32) (best int) {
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
			if score := uint64(int(d.Target.Degree(int32(v)))+bits.TrailingZeros64(luck))<<32 | luck>>32; score >= most {
				best, most = v, score
			}
		}
	}
	return best
}
