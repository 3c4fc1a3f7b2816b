package symmetry

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestCheckerAcceptsExactlyTheAutomorphisms(t *testing.T) {
	for seed, random := range testgraphs.Seeds(3000) {
		n := 1 + random.IntN(5)
		g, image := testgraphs.RandomStyle(random).Random(t, random, n), random.Perm(n)
		if seed%5 == 0 {
			image[0] = random.IntN(n)
		}
		var moves automorph.Permutation
		for v, w := range image {
			if v != w {
				moves = append(moves, automorph.Move{From: int32(v), To: int32(w)})
			}
		}
		require.Equal(t, graph.CheckIsomorphism(g, g, image) == nil, allAutomorphisms(g, []automorph.Permutation{moves}, 2), testgraphs.Context(seed, g))
	}
}
