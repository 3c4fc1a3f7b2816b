package gip_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/cp/cptest"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

func filters() []gip.Filter {
	return []gip.Filter{gip.Auto, gip.Edge, gip.Label, gip.ILL, gip.Parity, gip.Both}
}

func randomOptions(random *rand.Rand, filter gip.Filter) gip.Options {
	options := gip.Options{Filter: filter, Seed: random.Uint64(), DistanceBound: random.IntN(3), NoSymmetry: random.IntN(4) == 0}
	options.Engine = []search.Engine{search.Auto, search.Auto, search.CP, search.SAT}[random.IntN(4)]
	if random.IntN(2) == 0 {
		return gip.Eager(options)
	}
	return options
}

func TestEveryFilterAgreesWithBruteForce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(400) {
		a, b := testgraphs.RandomPair(t, random, 7)
		want, context := testgraphs.Isomorphisms(a, b), testgraphs.Context(seed, a, b)
		for _, filter := range filters() {
			options := randomOptions(random, filter)
			images, result := gip.Isomorphisms(t.Context(), a, b, options)
			require.Equal(t, want, slices.SortedFunc(images, slices.Compare), "%v %s", filter, context)
			listed, err := result()
			require.NoError(t, err)
			require.True(t, listed.Complete)

			counted, err := gip.Count(t.Context(), a, b, options)
			require.NoError(t, err)
			require.EqualValues(t, len(want), counted.Count.Int64(), "%v %s", filter, context)

			options.Distinct = true
			distinct, err := gip.Count(t.Context(), a, b, options)
			require.NoError(t, err)
			require.EqualValues(t, min(len(want), 1), distinct.Count.Int64(), "%v %s", filter, context)

			decided, err := gip.Isomorphism(t.Context(), a, b, options)
			require.NoError(t, err)
			if len(want) == 0 {
				require.Equal(t, search.Unsatisfiable, decided.Status, context)
				require.NotEmpty(t, decided.Reason)
			} else {
				require.Contains(t, want, decided.Image, context)
			}
		}
	}
}

func TestPassesThePropagatorHarness(t *testing.T) {
	for seed, random := range testgraphs.Seeds(200) {
		a, b := testgraphs.RandomPair(t, random, 5)
		maps := testgraphs.Isomorphisms(a, b)
		domains := make([][]int, a.NumVertices())
		for u := range domains {
			domains[u] = random.Perm(len(domains) + 1)[random.IntN(2):]
		}
		filter := filters()[seed%6]
		require.NoError(t, cptest.Check(cptest.Spec{
			Domains: domains,
			Holds:   func(v []int) bool { return slices.ContainsFunc(maps, func(m []int) bool { return slices.Equal(m, v) }) },
			Post: func(m *cp.Model, vars []cp.Var) {
				_, err := gip.PostOn(m, a, b, vars, gip.Options{Filter: filter})
				require.NoError(t, err)
			},
		}, seed), "%v %s", filter, testgraphs.Context(seed, a, b))
	}
}

func TestNeitherLabelNorILLDominates(t *testing.T) {
	nodes := func(a, b *graph.Graph, filter gip.Filter) int64 {
		r, err := gip.Isomorphism(t.Context(), a, b, gip.Options{Filter: filter})
		require.NoError(t, err)
		return r.Stats.Nodes
	}
	hexagon, triangles := testgraphs.Make(t, "cycle 6"), testgraphs.Make(t, "2 x cycle 3")
	require.Positive(t, nodes(hexagon, triangles, gip.ILL))
	require.Zero(t, nodes(hexagon, triangles, gip.Label))
	require.Zero(t, nodes(hexagon, triangles, gip.Auto))
	require.Zero(t, nodes(hexagon, triangles, gip.Both))

	// Only the order of the edge labels orients this path, and distances ignore them.
	path := testgraphs.Parse(t, "a-b/x b-c/y c-d/z")
	require.Zero(t, nodes(path, path.Shuffle(1), gip.ILL))
	require.Positive(t, nodes(path, path.Shuffle(1), gip.Label))
	require.Zero(t, nodes(path, path.Shuffle(1), gip.Both))
}

func TestReasons(t *testing.T) {
	for _, c := range [][3]string{
		{"a", "x y", "A has 1 vertex, B has 2"},
		{"a-b c", "x-y y-z", "A has 1 edge, B has 2"},
		{"a:red b:red", "x:red y:blue", `A has 2 vertices with label "red", B has 1`},
		{"a-b/red", "x-y", `A has 1 edge with label "red", B has 0`},
		{"a-a b", "x-y", "A has 1 vertex with 1 loop, B has 0"},
		{"a-b a-c a-d", "w-x x-y y-z", "A has 1 vertex of degree 3, B has 0"},
		{"a>b a>c", "y>x z>x", "A has 1 vertex of out-degree 2 and in-degree 0, B has 0"},
		{"a-b b-c d-e e-f", "u-v v-w w-x y-z", `after round 2 of refinement, B has 2 vertices like its vertex "y", A has 0`},
		{"a-b b-c c-d d-e e-f f-a", "u-v v-w w-u x-y y-z z-x", "A has 1 component of 6 vertices, B has 0"},
	} {
		r, err := gip.Isomorphism(t.Context(), testgraphs.Parse(t, c[0]), testgraphs.Parse(t, c[1]), gip.Options{})
		require.NoError(t, err)
		require.Equal(t, c[2], r.Reason)
	}
}

func TestMixedDirectionIsAnError(t *testing.T) {
	_, err := gip.Isomorphism(t.Context(), testgraphs.Parse(t, "a-b"), testgraphs.Parse(t, "a>b"), gip.Options{})
	require.ErrorIs(t, err, gip.ErrMixedDirection)
}

func TestLargeSymmetricGraphs(t *testing.T) {
	for _, recipe := range []string{"empty 100000", "star 100000", "30000 x cycle 3", "tree 100000", "torus 200 200", "path 100000"} {
		a := testgraphs.Make(t, recipe)
		b := a.Shuffle(1)
		r, err := gip.Isomorphism(t.Context(), a, b, gip.Options{})
		require.NoError(t, err)
		require.NoError(t, graph.CheckIsomorphism(a, b, r.Image), recipe)
	}
}

func TestCountingMultiplies(t *testing.T) {
	for _, filter := range filters() {
		lone := testgraphs.Make(t, "empty 25")
		r, err := gip.Count(t.Context(), lone, lone, gip.Options{Filter: filter})
		require.NoError(t, err)
		require.Equal(t, "15511210043330985984000000", r.Count.String())
		require.Less(t, r.Stats.Nodes, int64(100))
	}
}

func TestAFailedValueTakesItsOrbit(t *testing.T) {
	a, b := testgraphs.Make(t, "10 x cycle 3 + cycle 6"), testgraphs.Make(t, "12 x cycle 3")
	for _, filter := range []gip.Filter{gip.Auto, gip.ILL} {
		for seed := range uint64(10) {
			r, err := gip.Isomorphism(t.Context(), a.Shuffle(seed), b, gip.Options{Filter: filter})
			require.NoError(t, err)
			require.Equal(t, search.Unsatisfiable, r.Status)
			require.Less(t, r.Stats.Nodes, int64(20_000))
		}
	}
}

// TestHardFamilies needs the orbit filter: refinement sees no difference.
func TestHardFamilies(t *testing.T) {
	for _, pair := range [][2]string{{"cfi 100", "cfi-twisted 100"}, {"miyazaki 30", "miyazaki-twisted 30"}, {"latin 12", "latin-switched 12 20"}} {
		a, b := testgraphs.Make(t, pair[0]), testgraphs.Make(t, pair[1])
		for want, other := range map[search.Status]*graph.Graph{search.Satisfiable: b, search.Unsatisfiable: a} {
			r, err := gip.Isomorphism(t.Context(), b, other.Shuffle(1), gip.Options{})
			require.NoError(t, err)
			require.Equal(t, want, r.Status, pair)
		}
	}
}
