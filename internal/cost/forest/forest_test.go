package forest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// No search runs here, so no matcher stands in for the bound.
func TestTheBoundKeepsJustTheMatchesWithinABudget(t *testing.T) {
	for seed, random := range testgraphs.Seeds(300) {
		a := testgraphs.Make(t, []string{"path 4", "cycle 4", "star 3", "path 2 + path 2", "cycle 3"}[seed%5])
		b := testgraphs.Style{}.Random(t, random, 5+random.IntN(3))
		prices := random.Perm(b.NumVertices() * b.NumVertices() * b.NumVertices())
		vertexCost := func(u, v int) int { return prices[u*b.NumVertices()+v]%9 - 3 }
		edgeCost := func(e, image int) int { return prices[len(prices)-1-e*b.NumEdges()-image] % 7 }
		m, budget := cp.NewModel(), 5+random.IntN(12)
		f, err := gip.NewPattern(a, gip.Subgraph).Post(m, b, gip.Options{})
		require.NoError(t, err)
		totals := []cp.Var{f.VertexCost(-3, 5, vertexCost), f.EdgeCost(0, 6, edgeCost)}
		m.Post(constraints.Linear([]int{1, 1}, totals, constraints.AtMost, budget))
		maps := slices.DeleteFunc(testgraphs.Matches(a, b, false), func(image []int) bool {
			cost := 0
			for u, v := range image {
				cost += vertexCost(u, v)
			}
			for e := range a.NumEdges() {
				from, to := a.Edge(e)
				cost += edgeCost(e, paths.EdgesBetween(b, image[from], image[to], nil)[0])
			}
			return cost > budget
		})
		var vars []cp.Var
		for u := range a.NumVertices() {
			vars = append(vars, f.Var(u))
		}
		testgraphs.CheckStore(t, random, m, vars, maps, testgraphs.Context(seed, a, b))
	}
}
