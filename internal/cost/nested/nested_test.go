package nested_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// A complete graph is one block with too many isomorphisms to try, so it is relaxed.
func TestARelaxedBlockKeepsTheOptimum(t *testing.T) {
	g := testgraphs.Make(t, "complete 8")
	maps := testgraphs.Isomorphisms(g, g)
	for seed, random := range testgraphs.Seeds(1) {
		costs := make([]int, g.NumEdges()*g.NumEdges())
		for i := range costs {
			costs[i] = 50 + random.IntN(5)
		}
		cost := func(e, image int) int { return costs[e*g.NumEdges()+image] }
		least := math.MaxInt
		for _, image := range maps {
			total := 0
			for e := range g.NumEdges() {
				from, to := g.Edge(e)
				total += cost(e, paths.EdgesBetween(g, image[from], image[to], make([]int, 0, 1))[0])
			}
			least = min(least, total)
		}
		m := cp.NewModel()
		f, err := gip.Post(m, g, g, gip.Options{})
		require.NoError(t, err)
		total := f.EdgeCost(0, 100, cost)
		m.SetMax(total, least)
		r, err := search.Solve(t.Context(), m, search.Options{Limit: 1, Engine: search.CP}, func() bool { return false })
		require.NoError(t, err)
		require.Equal(t, search.Satisfiable, r.Status, seed)
	}
}
