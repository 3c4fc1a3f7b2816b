package automorph

import "github.com/isoprop/isoprop/internal/ir/refine"

// These invariants count the vertices and edges at each short distance, and so see the shortest cycles. They serve only
// the search for the group, and canonical forms do not depend on them.
const (
	smallBalls = invariantCount + iota
	largeBalls

	allInvariants
)

// ballReach is how many entries of lists a ball reads at least. In a cubic graph that shows cycles of 6, and of 12.
func ballReach(i invariant) int {
	if i == smallBalls {
		return 24
	}
	return 256
}

// ballCost allows for the last layer, which is read whole.
func (c *core) ballCost(i invariant) int64 {
	g := c.p.Graph()
	degree, read := max(int64(len(g.To)/g.Order()), 3), int64(0)
	for layer := degree; read < int64(ballReach(i)); layer *= degree - 1 {
		read += layer
	}
	return read * int64(g.Order())
}

func (c *core) ballKeys(reach int, orbits *Orbits) []int32 {
	g := c.p.Graph()
	keys, seenFrom := make([]int32, g.Order()), make([]int32, g.Order())
	var ball []int32
	for v := range int32(len(keys)) {
		if orbits != nil && orbits.Root(v) != v {
			continue
		}
		if c.cancelled() {
			return nil
		}
		ball, seenFrom[v] = append(ball[:0], v), v+1
		hash := uint64(0)
		for read, first := 0, 0; read < reach && first < len(ball); {
			end := len(ball)
			for _, u := range ball[first:end] {
				read += int(g.Degree(u))
				for _, w := range g.Neighbors(u) {
					if seenFrom[w] != v+1 {
						seenFrom[w], ball = v+1, append(ball, w)
					}
				}
			}
			hash, first = refine.Mix(hash+uint64(len(ball))), end
		}
		keys[v] = refine.Key(hash)
	}
	for v := 0; orbits != nil && v < len(keys); v++ {
		keys[v] = keys[orbits.Root(int32(v))]
	}
	return keys
}
