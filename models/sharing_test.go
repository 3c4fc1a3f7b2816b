package models_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

func sharedModel(t *testing.T, seed uint64, random *rand.Rand) string {
	t.Helper()
	plain := testgraphs.Symmetric(t, random)
	mode := []string{"isomorphism", "isomorphism", "subgraph", "induced subgraph"}[seed%4]
	source := plain
	if mode != "isomorphism" && !plain.Directed() {
		source = testgraphs.Make(t, []string{"path 3", "cycle 3", "2 x path 2", "star 3"}[random.IntN(4)])
	}
	w := &writer{Rand: random, graphs: [2]*graph.Graph{testgraphs.Weighted(t, random, source), testgraphs.Weighted(t, random, plain).Shuffle(seed)}}
	text := fmt.Sprintf("# seed %d\ngraph G = %s\ngraph H = %s\nmap f: G -> H %s\nvar x in 0..2\n", seed, inline(w.graphs[0]), inline(w.graphs[1]), mode)
	if random.IntN(3) > 0 {
		text += "require " + w.condition(1).text + "\n"
	}
	if seed%3 == 0 {
		text += "minimize " + w.quantified("sum", 2, w.number, 0, func(a, b float64) float64 { return a + b }).text
	}
	return text
}

// answers holds all that must not depend on how a search is shared.
func answers(ctx context.Context, t *testing.T, text string, options gip.Options) (all []string) {
	t.Helper()
	_, err := parse(t, text).Each(ctx, options, func(s *models.Solution) bool {
		all = append(all, key(s.Maps[0].Image, s.Variables[0].Values[0]))
		return true
	})
	require.NoError(t, err, text)
	slices.Sort(all)
	for _, options.Distinct = range []bool{false, true} {
		counted, err := parse(t, text).Each(ctx, options, nil)
		require.NoError(t, err, text)
		listed, err := parse(t, text).Each(ctx, options, func(*models.Solution) bool { return true })
		require.NoError(t, err, text)
		all = append(all, fmt.Sprint(counted.Count, counted.Complete, listed.Count, counted.Bound))
	}
	solved, err := parse(t, text).Solve(ctx, options, nil)
	require.NoError(t, err, text)
	return append(all, solved.Status.String()+solved.Bound)
}

func TestSplittingAtRandomChangesNoAnswer(t *testing.T) {
	splits := 0
	for seed, random := range testgraphs.Seeds(300) {
		text, options := sharedModel(t, seed, random), gip.Options{Threads: 1, Engine: search.CP, NoSymmetry: seed%7 == 0}
		driver := &splitting.Driver{Random: random}
		require.Equal(t, answers(t.Context(), t, text, options), answers(remote.With(t.Context(), driver), t, text, options), text)
		splits += driver.Splits
	}
	require.Greater(t, splits, 10_000)
}

func TestThreadsChangeNoAnswer(t *testing.T) {
	const costs = "graph G = %s\ngraph H = %s\nmap f: G -> H %s\nvar x in 0..0\n%s"
	random := rand.New(rand.NewPCG(1, 1))
	weighted := func(recipe string) string { return inline(testgraphs.Weighted(t, random, testgraphs.Make(t, recipe))) }
	for _, text := range []string{
		fmt.Sprintf(costs, weighted("cycle 6"), weighted("hypercube 4"), "subgraph", "require sum(v in G: f(v).w) == 6"),
		fmt.Sprintf(costs, weighted("cycle 8"), weighted("grid 4 4"), "subgraph", "minimize sum(e in edges(G): f(e).w * 1.00000000000000000001 + distance(f(e.source), H[0]))"),
		fmt.Sprintf(costs, weighted("complete 7"), weighted("complete 7"), "isomorphism", "require f(G[0]) != H[1] and f(G[1]).w <= f(G[2]).w"),
	} {
		require.Equal(t, answers(t.Context(), t, text, gip.Options{Threads: 1}), answers(t.Context(), t, text, gip.Options{Threads: 4}), text)
	}
}
