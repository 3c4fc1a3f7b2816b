package gip_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// grown returns a shuffled graph with more leaves, each of which takes two edits.
func grown(t *testing.T, random *rand.Rand, g *graph.Graph, leaves int) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(g.NumVertices()+leaves, false)
	for e := range g.NumEdges() {
		b.AddEdge(g.Edge(e))
	}
	for v := g.NumVertices(); v < g.NumVertices()+leaves; v++ {
		b.AddEdge(random.IntN(v), v)
	}
	return testgraphs.Build(t, b).Shuffle(random.Uint64())
}

// The sizes alone need the planted edits, so those are the optimum. Some pairs are unrelated, and have only a floor.
func TestDiffOfLargeGraphsOfUnequalSizes(t *testing.T) {
	for seed, random := range testgraphs.Seeds(10) {
		order, leaves := 65+random.IntN(1+random.IntN(230)), 1+random.IntN(6)
		recipe := []string{"tree %d", "tree %d", "sparse %[1]d %[1]d", "path 9 + star 6 + tree %d"}[random.IntN(4)]
		a, b := must(gen.Make(fmt.Sprintf(recipe, order), seed)), must(gen.Make(fmt.Sprintf(recipe, order), seed+seed%4/3))
		b = grown(t, random, b, leaves)
		if random.IntN(2) == 0 {
			a, b = b, a
		}
		// A budget that anything meets ends the call before the exact search, which is most of its time.
		options := gip.DiffOptions{Options: gip.Options{Threads: 1}, Within: seed%10 > 0, Budget: 10 * order}
		d, err := gip.Diff(t.Context(), a, b, options)
		require.NoError(t, err, seed)
		require.Equal(t, must(check.CountEdits(a, b, d.Image)), d.Objective, seed)
		require.GreaterOrEqual(t, d.Objective, max(d.Bound, 2*leaves), seed)
		if related := seed%4 < 3; related {
			require.Equal(t, 2*leaves, d.Bound, seed)
		}
	}
}
