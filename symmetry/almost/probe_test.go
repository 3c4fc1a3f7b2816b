package almost_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/symmetry/almost"
)

// TestAProbeKeepsThePairsOfEverySolution adds edges to a graph with a mirror symmetry.
// Deleting them brings the mirror back, so a probe at one of them must keep its pairs.
func TestAProbeKeepsThePairsOfEverySolution(t *testing.T) {
	t.Parallel()
	refuted := 0
	for _, random := range testgraphs.Seeds(600) {
		side := 4 + random.IntN(12)
		n := 2*side + random.IntN(3)
		mirror := func(v int) int {
			if v >= 2*side {
				return v
			}
			return v ^ 1
		}
		ordered := func(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }
		taken := map[[2]int]bool{}
		freePair := func() [2]int {
			for {
				pair := ordered(random.IntN(n), random.IntN(n))
				if pair[0] != pair[1] && !taken[pair] {
					taken[pair] = true
					return pair
				}
			}
		}
		var edges [][2]int
		for range side + random.IntN(side) {
			e := freePair()
			image := ordered(mirror(e[0]), mirror(e[1]))
			taken[image] = true
			edges = append(edges, e, image)
		}
		k := 1 + random.IntN(3)
		for range k {
			edges = append(edges, freePair())
		}
		last := edges[len(edges)-1]
		ends := []int32{int32(last[0]), int32(last[1]), random.Int32N(int32(n))}
		g := toggled(t, testgraphs.Make(t, "empty "+strconv.Itoa(n)), edges)
		possible, err := almost.ProbedPairs(t.Context(), g, k, ends)
		require.NoError(t, err)
		for v := range n {
			require.True(t, possible(int32(v), int32(mirror(v))), "vertex %d, k=%d, ends %v in %s", v, k, ends, testgraphs.Describe(g))
		}
		if !possible(0, 2) {
			refuted++
		}
	}
	require.Greater(t, refuted, 100, "the probes refute too little to test anything")
}
