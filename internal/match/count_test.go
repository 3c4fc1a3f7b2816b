package match_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// Two stars compete for the vertices of a complete graph, with counts on both sides of 64 bits.
func TestLeavesOfTwoKindsCountExactly(t *testing.T) {
	const targets = 33
	target := testgraphs.Make(t, "complete 33")
	for order := 4; order <= 22; order++ {
		b := graph.NewBuilder(order, false)
		for leaf := 2; leaf < order; leaf++ {
			b.AddEdge(leaf%2, leaf)
		}
		r, err := gip.NewPattern(testgraphs.Build(t, b), gip.Subgraph).Count(t.Context(), target, gip.Options{NoSymmetry: true})
		require.NoError(t, err)
		require.Equal(t, new(big.Int).MulRange(int64(targets-order+1), targets).String(), r.Count.String(), order)
	}
}

func TestARuleOnEdgesTellsTwinsApart(t *testing.T) {
	pattern, target := testgraphs.Make(t, "star 3"), testgraphs.Make(t, "complete 7")
	for modulus := 2; modulus <= 5; modulus++ {
		allows := func(e, image int) bool { return (image+e*e)%modulus != 0 }
		m := cp.NewModel()
		f, err := gip.NewPattern(pattern, gip.Subgraph).Post(m, target, gip.Options{})
		require.NoError(t, err)
		f.RelateEdges(allows)
		counted, err := search.Count(t.Context(), m, search.Options{})
		require.NoError(t, err)
		listed, err := search.Solve(t.Context(), m, search.Options{}, func() bool { return true })
		require.NoError(t, err)
		require.Equal(t, listed.Count.String(), counted.Count.String())
	}
}
