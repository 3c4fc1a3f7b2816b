package gip_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

func matchOptions(random *rand.Rand) gip.Options {
	return gip.Matching(randomOptions(random, gip.Auto), random.IntN(3) == 0, uint8(random.IntN(8)*random.IntN(2)))
}

func TestMatchingAgreesWithBruteForce(t *testing.T) {
	found := 0
	for seed, random := range testgraphs.Seeds(4000) {
		style, mode := testgraphs.RandomStyle(random), gip.Mode(seed%2)
		a, b := style.Random(t, random, random.IntN(5)), style.Random(t, random, 2+random.IntN(6)).Shuffle(seed)
		want, pattern, options := embeddings(a, b, mode), gip.NewPattern(a, mode), matchOptions(random)
		if len(want) > 100 {
			options.Engine = search.CP
		}
		context := fmt.Sprintf("%v %+v %s", mode, options, testgraphs.Context(seed, a, b))
		var listed [][]int
		_, err := pattern.Each(t.Context(), b, options, func(image []int) bool {
			listed = append(listed, image)
			return true
		})
		require.NoError(t, err, context)
		require.Equal(t, want, slices.SortedFunc(slices.Values(listed), slices.Compare), context)

		for distinct, share := range map[bool]int{false: 1, true: len(testgraphs.Isomorphisms(a, a))} {
			options.Distinct = distinct
			counted, err := pattern.Count(t.Context(), b, options)
			require.NoError(t, err)
			require.Equal(t, len(want), share*int(counted.Count.Int64()), context)
		}
		decided, err := pattern.Find(t.Context(), b, options)
		require.NoError(t, err)
		if want == nil {
			require.Equal(t, search.Unsatisfiable, decided.Status, context)
			continue
		}
		require.Contains(t, want, decided.Image, context)
		image := random.Perm(b.NumVertices())[:a.NumVertices()]
		require.Equal(t, slices.ContainsFunc(want, func(m []int) bool { return slices.Equal(m, image) }), graph.CheckEmbedding(a, b, image, mode == gip.Induced) == nil)
		found += min(a.NumEdges(), 1)
	}
	require.Greater(t, found, 200)
}

func TestSideConstraintsOnMatchesAgreeWithBruteForce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(600) {
		small := []string{"path 3", "cycle 3", "cycle 4", "star 3", "2 x path 2", "path 2 + empty 1"}[random.IntN(6)]
		large := []string{"complete 5", "bipartite 2 4", "grid 2 3", "random 7 0.5", "star 5", "2 x cycle 3"}[random.IntN(6)]
		s := &sideModel{random: random, m: cp.NewModel()}
		s.a, s.b = testgraphs.Weighted(t, random, testgraphs.Make(t, small)), testgraphs.Weighted(t, random, testgraphs.Make(t, large))
		mode, options := gip.Mode(seed%2), matchOptions(random)
		var err error
		s.f, err = gip.NewPattern(s.a, mode).Post(s.m, s.b, options)
		require.NoError(t, err)
		s.checkAgainst(t, embeddings(s.a, s.b, mode), fmt.Sprintf("%v %+v %s", mode, options, testgraphs.Context(seed, s.a, s.b)))
	}
}

func TestMatchesThatDefeatBlindSearch(t *testing.T) {
	for _, c := range []struct {
		pattern, target string
		want            search.Status
	}{
		{"12 x path 2", "grid 3 8", search.Satisfiable}, {"cycle 3", "path 100000", search.Unsatisfiable},
		{"11 x path 2", "bipartite 10 30", search.Unsatisfiable}, {"path 20000", "cycle 100000", search.Satisfiable},
	} {
		for seed := range uint64(5) {
			r, err := gip.NewPattern(testgraphs.Make(t, c.pattern), gip.Subgraph).Find(t.Context(), testgraphs.Make(t, c.target).Shuffle(seed), gip.Options{Threads: 1})
			require.NoError(t, err)
			require.Equal(t, c.want, r.Status)
			require.Less(t, r.Stats.Nodes, int64(50_000), c.pattern)
		}
	}
}

func TestMotifsInALargeGrid(t *testing.T) {
	r, err := gip.NewPattern(testgraphs.Make(t, "cycle 4"), gip.Induced).Count(t.Context(), testgraphs.Make(t, "grid 201 101"), gip.Options{Distinct: true})
	require.NoError(t, err)
	require.Equal(t, "20000", r.Count.String())
}

func TestReportedMatchingCases(t *testing.T) {
	for _, row := range shared.Table(t, "cases.tsv") {
		if mode, isMatch := map[string]gip.Mode{"subgraph": gip.Subgraph, "induced": gip.Induced}[row["mode"]]; isMatch {
			r, err := gip.NewPattern(testgraphs.Parse(t, row["first"]), mode).Count(t.Context(), testgraphs.Parse(t, row["second"]), gip.Options{})
			require.NoError(t, err)
			require.Equal(t, row["maps"], r.Count.String(), row["what"])
		}
	}
}

func TestKnownMatches(t *testing.T) {
	for _, row := range shared.Table(t, "subgraph", "expected.tsv") {
		if row["found"] == "-" {
			continue
		}
		mode := map[string]gip.Mode{"subgraph": gip.Subgraph, "induced": gip.Induced}[row["mode"]]
		r, err := gip.NewPattern(load(t, "subgraph", row["pattern"]), mode).Find(t.Context(), load(t, "subgraph", row["target"]), gip.Options{})
		require.NoError(t, err)
		require.Equal(t, row["found"] == "yes", r.Status == search.Satisfiable, row)
	}
}

// TestCountsAgreeWithListing has trees with many leaves and few labels, which is where counts multiply.
func TestCountsAgreeWithListing(t *testing.T) {
	labelled := func(random *rand.Rand, recipe string, labels int) *graph.Graph {
		g := must(gen.Make(recipe, random.Uint64()))
		b := graph.NewBuilder(g.NumVertices(), false)
		for v := range g.NumVertices() {
			b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(random.IntN(labels)))
		}
		for e := range g.NumEdges() {
			b.AddEdge(g.Edge(e))
		}
		return testgraphs.Build(t, b)
	}
	matches := 0
	for seed, random := range testgraphs.Seeds(300) {
		labels := 2 + random.IntN(3)
		a := labelled(random, []string{"tree 8", "star 5", "2 x star 2", "cycle 4 + tree 3", "path 3 + empty 3", "random 6 0.4", "bipartite 2 4"}[random.IntN(7)], labels)
		b := labelled(random, fmt.Sprint("random ", 6+4*labels, " 0.4"), labels)
		pattern, options := gip.NewPattern(a, gip.Mode(min(seed%5, 1)^1)), gip.Matching(gip.Options{Engine: search.CP}, seed%2 == 0, 0)
		listed, sets := 0, map[string]bool{}
		_, err := pattern.Each(t.Context(), b, gip.Options{Filter: gip.Edge, Engine: search.CP}, func(image []int) bool {
			listed++
			sets[fmt.Sprint(slices.Sorted(slices.Values(image)))] = true
			return true
		})
		require.NoError(t, err)
		matches += listed
		require.EqualValues(t, listed, must(pattern.Count(t.Context(), b, options)).Count.Int64(), seed)
		require.EqualValues(t, listed, must(pattern.Each(t.Context(), b, options, func([]int) bool { return true })).Count.Int64(), seed)
		options.Limit = 1 + random.Int64N(int64(2*listed+1))
		require.Equal(t, min(int64(listed), options.Limit), must(pattern.Count(t.Context(), b, options)).Count.Int64(), seed)
		options.Limit, options.DistinctSets = 0, true
		require.EqualValues(t, len(sets), must(pattern.Count(t.Context(), b, options)).Count.Int64(), seed)
	}
	require.Greater(t, matches, 50_000)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// TestCountsPassSixtyFourBits has two kinds of leaves that compete for 38 vertices.
func TestCountsPassSixtyFourBits(t *testing.T) {
	b := graph.NewBuilder(22, false)
	for leaf := 2; leaf < 22; leaf++ {
		b.AddEdge(leaf%2, leaf)
	}
	r, err := gip.NewPattern(testgraphs.Build(t, b), gip.Subgraph).Count(t.Context(), testgraphs.Make(t, "complete 40"), gip.Options{})
	require.NoError(t, err)
	require.Equal(t, new(big.Int).MulRange(19, 40), r.Count)
}

func embeddings(pattern, target *graph.Graph, mode gip.Mode) [][]int {
	return testgraphs.Matches(pattern, target, mode == gip.Induced)
}
