package anchored

import "slices"

// matchByBalls tells vertices apart by the short cycles around them, which refinement cannot see
// in a regular graph.
func (a *aligner) matchByBalls() {
	const mostVertices = 200_000
	if a.triedBalls || len(a.sides[0].open) > mostVertices {
		return
	}
	before := len(a.anchors)
	var signatures [2][]uint64
	for i := range a.sides {
		s := &a.sides[i]
		signatures[i] = slices.Clone(s.signature)
		s.addBalls()
		s.refine(a.kept)
		s.signature = signatures[i]
	}
	for depth := a.kept - 1; depth >= 1 && len(a.anchors) == before; depth-- {
		a.matchUnique(depth)
	}
	a.triedBalls = len(a.anchors) == before
	a.refine()
}

// addBalls adds to each signature the number of vertices at each of the first few distances.
func (s *side) addBalls() {
	const enough, hub = 40, 32
	reachedFrom := slices.Repeat([]int32{unmapped}, s.Order())
	var queue []int32
	for _, root := range s.open {
		queue, reachedFrom[root] = append(queue[:0], root), root
		for first := 0; first < len(queue) && len(queue) < enough; {
			layer := queue[first:]
			first = len(queue)
			for _, v := range layer {
				for _, w := range s.Neighbors(v) {
					if s.Degree(v) <= hub && reachedFrom[w] != root {
						queue, reachedFrom[w] = append(queue, w), root
					}
				}
			}
			s.signature[root] = mix(s.signature[root] + uint64(len(queue)))
		}
	}
}
