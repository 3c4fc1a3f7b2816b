package matching_test

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestMatesAreAsManyAsAnySubsetHas(t *testing.T) {
	for seed, random := range testgraphs.Seeds(3000) {
		n := 1 + random.IntN(13)
		lists := make([][]int32, n)
		for range random.IntN(2 * n) {
			v, w := random.Int32N(int32(n)), random.Int32N(int32(n))
			if v != w {
				lists[v], lists[w] = append(lists[v], w), append(lists[w], v)
			}
		}
		most := make([]int, 1<<n)
		for set := 1; set < len(most); set++ {
			rest := set & (set - 1)
			most[set] = most[rest]
			for _, w := range lists[bits.TrailingZeros(uint(set))] {
				most[set] = max(most[set], rest>>w&1*(1+most[rest&^(1<<w)]))
			}
		}
		mate, size := matching.Mates(n, func(v int32) []int32 { return lists[v] }, n)
		require.Equal(t, most[len(most)-1], size, seed)
		ends := 0
		for v, w := range mate {
			if w != matching.Unmatched {
				require.Contains(t, lists[v], w)
				require.Equal(t, int32(v), mate[w])
				ends++
			}
		}
		require.Equal(t, 2*size, ends)
	}
}
