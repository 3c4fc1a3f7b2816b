package almost_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/symmetry"
	"github.com/isoprop/isoprop/symmetry/almost"
)

// toggled returns g with each of the pairs added or deleted.
func toggled(t *testing.T, g *graph.Graph, pairs [][2]int) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(g.NumVertices(), false)
	for v := range g.NumVertices() {
		b.SetVertexAttribute(graph.LabelAttribute, v, g.VertexAttribute(graph.LabelAttribute, v))
		for u := range v {
			if slices.Contains(g.Neighbors(u), int32(v)) != slices.Contains(pairs, [2]int{u, v}) {
				b.AddEdge(u, v)
			}
		}
	}
	return testgraphs.Build(t, b)
}

func groupOf(t *testing.T, g *graph.Graph) *symmetry.Group {
	t.Helper()
	group, err := symmetry.Automorphisms(t.Context(), g, symmetry.Options{})
	require.NoError(t, err)
	return group
}

// exhaustive returns the fewest orbits for each budget up to k.
func exhaustive(t *testing.T, g *graph.Graph, k int, add bool) []int {
	t.Helper()
	var pairs [][2]int
	for v := range g.NumVertices() {
		for u := range v {
			if slices.Contains(g.Neighbors(u), int32(v)) != add {
				pairs = append(pairs, [2]int{u, v})
			}
		}
	}
	fewest := slices.Repeat([]int{g.NumVertices()}, k+1)
	var extend func(chosen, rest [][2]int)
	extend = func(chosen, rest [][2]int) {
		orbits := groupOf(t, toggled(t, g, chosen)).NumOrbits()
		for budget := len(chosen); budget <= k; budget++ {
			fewest[budget] = min(fewest[budget], orbits)
		}
		for i := 0; i < len(rest) && len(chosen) < k; i++ {
			extend(append(chosen, rest[i]), rest[i+1:])
		}
	}
	extend(nil, pairs)
	return fewest
}

func checkAgainstExhaustive(t *testing.T, g *graph.Graph, random *rand.Rand, add bool) {
	t.Helper()
	const most = 3
	want := exhaustive(t, g, most, add)
	options := almost.Options{Add: add, BestFirst: random.IntN(2) == 0, Threads: 1 + random.IntN(2)}
	check := func(k int, r almost.Result) bool {
		require.Equal(t, want[k], r.Orbits, "k=%d %+v %s", k, options, testgraphs.Describe(g))
		require.True(t, r.Optimal())
		require.LessOrEqual(t, len(r.Edges), k)
		group := groupOf(t, toggled(t, g, r.Edges))
		require.Equal(t, []string{strconv.Itoa(group.NumOrbits()), group.Order().String()}, []string{strconv.Itoa(r.Orbits), r.Order.String()})
		return true
	}
	require.NoError(t, almost.Sweep(t.Context(), g, most, options, check))
	// Without a first solution, the pruning rules alone must find the best.
	for k := range most + 1 {
		r, err := almost.SolveUnaided(t.Context(), g, k, options)
		require.NoError(t, err)
		check(k, r)
		r, err = almost.SolveProbing(t.Context(), g, k, options)
		require.NoError(t, err)
		check(k, r)
	}
	r, err := almost.SolveUnaided(remote.With(t.Context(), &splitting.Driver{Random: random}), g, most, options)
	require.NoError(t, err)
	check(most, r)
}

func TestAllGraphsUpToSevenVertices(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 7; n++ {
		for line := range strings.Lines(shared.Peer(t, "", "nauty-geng", "-q", strconv.Itoa(n))) {
			g, err := format.Read(strings.NewReader(line), "g.g6", format.Options{})
			require.NoError(t, err)
			checkAgainstExhaustive(t, g, random, false)
		}
	}
}

// TestLargerGraphs starts from graphs with twins or a planted symmetry, and spoils them.
func TestLargerGraphs(t *testing.T) {
	t.Parallel()
	for seed, random := range testgraphs.Seeds(40) {
		n := 8 + random.IntN(4)
		g := testgraphs.Style{VertexLabels: random.IntN(4) / 3}.Random(t, random, n)
		if seed%2 == 0 {
			var copied [][2]int
			for _, w := range g.Neighbors(0) {
				for twin := 1; twin < 3 && w >= 3; twin++ {
					if !slices.Contains(g.Neighbors(twin), w) {
						copied = append(copied, [2]int{twin, int(w)})
					}
				}
			}
			g = toggled(t, g, copied)
		}
		g = toggled(t, g, [][2]int{{random.IntN(4), 4 + random.IntN(n-4)}, {random.IntN(6), 6 + random.IntN(n-6)}})
		checkAgainstExhaustive(t, g, random, seed%10 == 0 && n == 8)
	}
}

func TestPublishedGraphs(t *testing.T) {
	for _, row := range shared.Table(t, "almost", "expected.tsv") {
		if row["exhaustive_orbits"] == "-" {
			continue
		}
		g, err := format.ReadFile(shared.Path(t, "almost", row["graph"]), format.Options{})
		require.NoError(t, err)
		k, err := strconv.Atoi(row["k"])
		require.NoError(t, err)
		if slices.Contains([]string{"0", "1", "2", "3"}, row["k"]) {
			r, err := almost.Solve(t.Context(), g, k, almost.Options{})
			require.NoError(t, err)
			require.Equal(t, row["exhaustive_orbits"], strconv.Itoa(r.Orbits), row)
		}
	}
}

// TestFindsSymmetriesBeyondTwins wants a solution that the tree alone meets after millions of nodes.
func TestFindsSymmetriesBeyondTwins(t *testing.T) {
	t.Parallel()
	g, err := format.ReadFile(shared.Path(t, "almost", "miles250.col"), format.Options{})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := almost.Solve(ctx, g, 6, almost.Options{Threads: 1, Progress: func(r almost.Result) {
		if r.Orbits <= 97 || r.Nodes > 500_000 {
			cancel()
		}
	}})
	require.NoError(t, err)
	require.Equal(t, 97, groupOf(t, toggled(t, g, r.Edges)).NumOrbits())
}

func TestStoppingKeepsTheBestSoFar(t *testing.T) {
	g := testgraphs.Make(t, "random 60 0.2")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := almost.Solve(ctx, g, 25, almost.Options{Progress: func(r almost.Result) {
		if r.Nodes > 0 {
			cancel()
		}
	}})
	require.NoError(t, err)
	require.Less(t, r.Bound, r.Orbits)
	require.Equal(t, r.Orbits, groupOf(t, toggled(t, g, r.Edges)).NumOrbits())
}

func TestRefusalsNameTheCause(t *testing.T) {
	for want, g := range map[string]*graph.Graph{
		"directed": testgraphs.Parse(t, "a>b"), "loops": testgraphs.Parse(t, "a-a"), "edge labels": testgraphs.Parse(t, "a-b/x"),
		"--heuristic": testgraphs.Make(t, "path 2001"),
	} {
		_, err := almost.Solve(t.Context(), g, 1, almost.Options{})
		require.ErrorContains(t, err, want)
	}
	r, err := almost.Solve(t.Context(), testgraphs.Make(t, "tree 5000"), 3, almost.Options{Heuristic: true})
	require.NoError(t, err)
	require.Less(t, r.Orbits, groupOf(t, testgraphs.Make(t, "tree 5000")).NumOrbits())
}

func TestASearchStoppedAtOnceHasTheEmptyDeletion(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := almost.Solve(ctx, testgraphs.Make(t, "grid 6 7"), 3, almost.Options{})
	require.NoError(t, err)
	require.LessOrEqual(t, r.Orbits, 12)
	require.False(t, r.Optimal())
}
