package symmetry_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/symmetry"
)

func groupOf(t testing.TB, g *graph.Graph) *symmetry.Group {
	t.Helper()
	group, err := symmetry.Automorphisms(t.Context(), g, symmetry.Options{})
	require.NoError(t, err)
	return group
}

func readAll(t testing.TB, text string) (graphs []*graph.Graph) {
	t.Helper()
	r, err := format.NewReader(strings.NewReader(text), "input", format.Options{})
	require.NoError(t, err)
	for {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			return graphs
		}
		require.NoError(t, err)
		g, err := record.Graph()
		require.NoError(t, err)
		graphs = append(graphs, g)
	}
}

func TestStabilizersOrbitsAndMembership(t *testing.T) {
	for seed, random := range testgraphs.Seeds(400) {
		n := 1 + random.IntN(7)
		g := testgraphs.RandomStyle(random).Random(t, random, n)
		all, fixed := testgraphs.Isomorphisms(g, g), random.IntN(n)
		group, err := groupOf(t, g).Stabilizer(t.Context(), fixed)
		require.NoError(t, err)
		orbits, order := make([][]int, n), int64(0)
		for _, image := range all {
			require.Equal(t, image[fixed] == fixed, group.Contains(image))
			if image[fixed] == fixed {
				order++
				for v, w := range image {
					orbits[v] = append(orbits[v], w)
				}
			}
		}
		require.Equal(t, order, group.Order().Int64(), testgraphs.Context(seed, g))
		for v, orbit := range orbits {
			require.Equal(t, slices.Compact(slices.Sorted(slices.Values(orbit))), group.Orbit(v))
		}
		for cycles := range group.Generators() {
			image := slices.Clone(all[0])
			for _, cycle := range cycles {
				for i, v := range cycle {
					image[v] = cycle[(i+1)%len(cycle)]
				}
			}
			require.True(t, group.Contains(image))
		}
	}
}

func TestOrdersAgreeWithNautyUpToEightVertices(t *testing.T) {
	for n := 1; n <= 8; n++ {
		text := shared.Peer(t, "", "nauty-geng", "-q", strconv.Itoa(n))
		report := strings.Split(shared.Peer(t, text, "nauty-countg", "-q", "-V", "--a"), "\n")
		for i, g := range readAll(t, text) {
			require.Equal(t, report[i], fmt.Sprintf("Graph %d : groupsize=%v", i+1, groupOf(t, g.Shuffle(1)).Order()))
		}
	}
}

func log10(x *big.Int) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetInt(x).MantExp(mantissa)
	small, _ := mantissa.Float64()
	return math.Log10(small) + float64(exponent)*math.Log10(2)
}

func TestBenchmarkGraphs(t *testing.T) {
	for _, row := range shared.Table(t, "aut", "expected.tsv") {
		t.Run(row["graph"], func(t *testing.T) {
			t.Parallel()
			g := load(t, "aut", row["graph"]+".dimacs.gz")
			want, err := strconv.ParseFloat(row["log10_order"], 64)
			require.NoError(t, err)
			given, shuffled := groupOf(t, g), groupOf(t, g.Shuffle(1))
			require.InDelta(t, want, log10(given.Order()), 1e-4)
			require.Equal(t, given.Order(), shuffled.Order())
			require.Equal(t, given.NumOrbits(), shuffled.NumOrbits())
			if row["orbits"] != "-" {
				require.Equal(t, row["orbits"], strconv.Itoa(given.NumOrbits()))
			}
		})
	}
}

func TestTheGeneratorsOfADeepTreeMoveLinearlyManyVertices(t *testing.T) {
	const n = 1<<12 - 1
	b := graph.NewBuilder(n, false)
	for v := 1; v < n; v++ {
		b.AddEdge(v, (v-1)/2)
	}
	group, err := symmetry.Automorphisms(t.Context(), testgraphs.Build(t, b).Shuffle(1), symmetry.Options{})
	require.NoError(t, err)
	moved := 0
	for generator := range group.Generators() {
		moved += len(slices.Concat(generator...))
	}
	require.Less(t, moved, 2*n)
	require.Equal(t, []int{12, n/2 + 1}, []int{group.NumOrbits(), group.Order().BitLen()})
}

func TestATranslationPlaneWhoseFingerprintIsConstant(t *testing.T) {
	t.Parallel()
	g, err := format.ReadFile(shared.Path(t, "tails", "pp27-dhering.dimacs.gz"), format.Options{})
	require.NoError(t, err)
	const mostNodes = 50_000 // it takes over 100,000 without elations
	group, err := symmetry.Automorphisms(t.Context(), g.Shuffle(1), symmetry.Options{Threads: 1})
	require.NoError(t, err)
	require.Equal(t, "1592136", group.Order().String())
	require.Less(t, group.Stats.Nodes, int64(mostNodes))
}

func TestLargeSymmetricGraphsHaveTheirKnownOrdersAndOneForm(t *testing.T) {
	for recipe, order := range map[string]int64{
		"johnson 9 3": 362880, "generalized-petersen 10 2": 120, "flower 4001": 4 * 4001, "circulant 13000 1 7": 26000, "torus 120 120": 8 * 120 * 120,
	} {
		g := testgraphs.Make(t, recipe)
		group, err := symmetry.Automorphisms(t.Context(), g.Shuffle(1), symmetry.Options{})
		require.NoError(t, err)
		require.Equal(t, order, group.Order().Int64(), recipe)
		var forms [2]symmetry.Form
		for i := range forms {
			forms[i], err = symmetry.Canonical(t.Context(), g.Shuffle(uint64(i)), symmetry.Options{})
			require.NoError(t, err)
		}
		require.True(t, forms[0] == forms[1], recipe)
	}
}

func TestRigidCubicGraphsNeedNoNodeForEachVertex(t *testing.T) {
	const order = 12_000
	for seed := range uint64(12) { // about a quarter have no triangle
		g, err := gen.Make(fmt.Sprint("regular ", order, " 3"), seed)
		require.NoError(t, err)
		group, err := symmetry.Automorphisms(t.Context(), g, symmetry.Options{Threads: 1})
		require.NoError(t, err)
		require.Less(t, group.Stats.Nodes, int64(order/3), seed)
	}
}
