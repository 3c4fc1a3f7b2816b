package pattern_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestANumberingIsTheSameGraphWithSortedLists(t *testing.T) {
	for seed, random := range testgraphs.Seeds(100) {
		g := structure.Build(testgraphs.RandomStyle(random).Random(t, random, []int{5, 40, 300}[seed%10/4]))[0]
		n := pattern.HubsFirst(g)
		require.Len(t, n.To, len(g.To))
		for v, old := range n.Original {
			require.Equal(t, int32(v), n.Own[old])
			require.Equal(t, g.ColorOf(old), n.ColorOf(int32(v)))
			require.True(t, slices.IsSorted(n.Neighbors(int32(v))))
			for at := g.Start[old]; at < g.Start[old+1]; at++ {
				place, found := slices.BinarySearch(n.Neighbors(int32(v)), n.Own[g.To[at]])
				require.True(t, found)
				require.Equal(t, g.KindAt(at), n.KindAt(n.Start[v]+int32(place)))
			}
		}
	}
}

func TestFewNeighboursComeBeforeAVertex(t *testing.T) {
	const degeneracy = 19
	n := pattern.HubsFirst(structure.Build(testgraphs.Make(t, "star 500 + complete 20 + tree 300 + grid 9 9").Shuffle(1))[0])
	for v := range int32(n.Order()) {
		before, _ := slices.BinarySearch(n.Neighbors(v), v)
		require.LessOrEqual(t, before, degeneracy)
	}
}
