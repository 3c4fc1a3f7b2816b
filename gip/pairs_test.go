package gip_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// eachFunction visits all ways to give so many items one of so many values.
func eachFunction(items, values int, image []int, visit func([]int)) {
	if len(image) == items {
		visit(image)
		return
	}
	for v := range values {
		eachFunction(items, values, append(image, v), visit)
	}
}

func TestPairTotalsAndRelationsAgreeWithEnumeration(t *testing.T) {
	for seed, random := range testgraphs.Seeds(150) {
		items, values, mode := 2+random.IntN(3), 4+random.IntN(3), []gip.Mode{gip.Injective, gip.Function}[seed%2]
		table := random.Perm(values * values)
		cost := func(v, y int) int { return table[v*values+y] - 9 }
		allows := func(v, y int) bool { return (v+2*y)%3 != 0 }
		var terms []gip.PairCost
		for range 1 + random.IntN(6) {
			ends := random.Perm(items)
			terms = append(terms, gip.PairCost{U: ends[0], W: ends[1], Weight: random.IntN(9) - 3})
		}
		want := math.MaxInt
		eachFunction(items, values, nil, func(image []int) {
			total := 0
			for _, term := range terms {
				total += term.Weight * cost(image[term.U], image[term.W])
			}
			isOneToOne := len(slices.Compact(slices.Sorted(slices.Values(image)))) == items
			if allows(image[0], image[1]) && (isOneToOne || mode == gip.Function) {
				want = min(want, total)
			}
		})
		m := cp.NewModel()
		f := must(gip.NewPattern(testgraphs.Build(t, graph.NewBuilder(items, false)), mode).Post(m, testgraphs.Build(t, graph.NewBuilder(values, false)), gip.Options{}))
		f.RelateImages(0, 1, allows)
		result := must(search.Minimize(t.Context(), m, f.PairTotal(terms, -9, len(table), cost), search.Options{}, nil))
		require.Equal(t, search.Optimal, result.Status, seed)
		require.Equal(t, want, result.Objective, seed)
	}
}

func TestAPairOfOneVertexIsMisuse(t *testing.T) {
	m, g := cp.NewModel(), testgraphs.Make(t, "cycle 4")
	must(gip.NewPattern(g, gip.Injective).Post(m, g, gip.Options{})).PairTotal([]gip.PairCost{{U: 1, W: 1}}, 0, 1, func(int, int) int { return 0 })
	require.ErrorIs(t, m.Err(), cp.ErrMisuse)
}
