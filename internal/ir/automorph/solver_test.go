package automorph_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ip1/canontext"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func randomOptions(random *rand.Rand) automorph.Options {
	off := automorph.Technique(random.Uint32() & random.Uint32())
	return automorph.Options{Off: off & automorph.AllTechniques, Seed: random.Uint64(), Threads: random.IntN(3), Check: true, Thresholds: []*tuning.Thresholds{tuning.Eager(), nil}[random.IntN(2)], Canonical: random.IntN(2) == 0}
}

func analyze(t *testing.T, g *graph.Graph, options automorph.Options) (*automorph.Analysis, *automorph.Solver) {
	t.Helper()
	solver := automorph.NewSolver(t.Context(), options)
	analysis, err := solver.Analyze(automorph.Equitable(structure.Build(g)[0]))
	require.NoError(t, err)
	for _, generator := range analysis.Generators {
		require.NoError(t, graph.CheckIsomorphism(g, g, apply(generator, identity(g.NumVertices()))))
	}
	return analysis, solver
}

func identity(n int) []int {
	image := make([]int, n)
	for v := range image {
		image[v] = v
	}
	return image
}

func apply(g automorph.Permutation, image []int) []int {
	result := slices.Clone(image)
	for _, move := range g {
		result[move.From] = image[move.To]
	}
	return result
}

// generated counts the elements of a small group.
func generated(n int, generators []automorph.Permutation) int {
	elements := [][]int{identity(n)}
	seen := map[string]bool{fmt.Sprint(elements[0]): true}
	for i := 0; i < len(elements); i++ {
		for _, g := range generators {
			if next := apply(g, elements[i]); !seen[fmt.Sprint(next)] {
				seen[fmt.Sprint(next)], elements = true, append(elements, next)
			}
		}
	}
	return len(elements)
}

func form(t *testing.T, g *graph.Graph, options automorph.Options) string {
	t.Helper()
	options.Canonical = true
	analysis, _ := analyze(t, g, options)
	return string(canontext.Append(nil, g, analysis.Labelling))
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(3000) {
		a, b := testgraphs.RandomPair(t, random, 7)
		context := testgraphs.Context(seed, a, b)
		analysis, _ := analyze(t, a, randomOptions(random))
		want := len(testgraphs.Isomorphisms(a, a))
		require.EqualValues(t, want, analysis.GroupOrder().Int64(), context)
		if want <= 200 {
			require.Equal(t, want, generated(a.NumVertices(), analysis.Generators), context)
		}
		isomorphic := testgraphs.Isomorphisms(a, b) != nil
		require.Equal(t, isomorphic, form(t, a, randomOptions(random)) == form(t, b, randomOptions(random)), context)
	}
}

// randomRecipe unites lookalikes, which is what makes search fail deep down.
func randomRecipe(random *rand.Rand) string {
	families := [][]string{
		{"cycle 3", "cycle 6", "cycle 4"}, {"petersen", "regular 10 3", "regular 8 3"}, {"lattice 4", "latin 3", "torus 3 3 3"},
		{"latin 4", "latin-switched 4 1", "latin-switched 4 5"}, {"latin-switched 6 3", "latin 6"}, {"cfi 4", "cfi-twisted 4"},
		{"miyazaki 2", "miyazaki-twisted 2"}, {"hadamard 8", "hadamard 12"}, {"paley-tournament 7", "paley-tournament 11"},
		{"projective-plane 3", "steiner 15", "tree 20"},
	}
	family := families[random.IntN(len(families))]
	var terms []string
	for range 1 + random.IntN(3) {
		terms = append(terms, family[random.IntN(len(family))])
	}
	return []string{"", "complement "}[random.IntN(4)/3] + strings.Join(terms, " + ")
}

func TestNoSwitchChangesAnAnswer(t *testing.T) {
	for seed, random := range testgraphs.Seeds(500) {
		g := testgraphs.RandomStyle(random).Random(t, random, 1+random.IntN(40))
		recipe := ""
		if seed%2 == 0 {
			recipe = randomRecipe(random)
			g = testgraphs.Make(t, recipe)
		}
		want, _ := analyze(t, g, automorph.Options{})
		wantForm := form(t, g, automorph.Options{})
		for range 3 {
			options, shuffled := randomOptions(random), g.Shuffle(random.Uint64())
			// Without these the unions take exponential time.
			if options.Off&automorph.Preprocessing != 0 || g.NumVertices() > 12 {
				options.Off &^= automorph.CosetPruning | automorph.ConflictRecording
			}
			got, solver := analyze(t, shuffled, options)
			context := fmt.Sprintf("seed %d %q %+v", seed, recipe, options)
			require.Equal(t, want.GroupOrder(), got.GroupOrder(), context)
			require.Equal(t, wantForm, form(t, shuffled, options), context)

			pair := structure.Build(g, shuffled)
			image, _, err := solver.Isomorphism(automorph.Equitable(pair[0]), automorph.Equitable(pair[1]))
			require.NoError(t, err)
			require.NotNil(t, image, context)
		}
	}
}

func TestKnownOrders(t *testing.T) {
	factorial := func(n int64) *big.Int { return new(big.Int).MulRange(1, n) }
	for recipe, want := range map[string]string{
		"petersen": "120", "paley 25": "600", "paley-tournament 27": "1053", "latin 7": "1764", "lattice 5": "28800", "triangular 8": "40320",
		"projective-plane 4": "241920", "affine-plane 5": "12000", "hadamard 12": "380160", "cfi 40": "2097152", "hypercube 10": "3715891200",
		"torus 300 300": "720000", "star 20000": factorial(20000).String(),
		"5000 x cycle 5": new(big.Int).Mul(factorial(5000), new(big.Int).Exp(big.NewInt(10), big.NewInt(5000), nil)).String(),
	} {
		analysis, err := automorph.NewSolver(t.Context(), automorph.Options{}).Analyze(automorph.Equitable(structure.Build(testgraphs.Make(t, recipe).Shuffle(1))[0]))
		require.NoError(t, err)
		require.Equal(t, want, analysis.GroupOrder().String(), recipe)
	}
}

// TestManyCoresOfOneShape goes past the number that a solver remembers.
func TestManyCoresOfOneShape(t *testing.T) {
	g := testgraphs.Make(t, strings.Repeat("2 x regular 14 3 + ", 20)+"regular 14 3")
	want, _ := analyze(t, g, automorph.Options{Canonical: true})
	got, _ := analyze(t, g.Shuffle(1), automorph.Options{})
	require.Equal(t, want.GroupOrder(), got.GroupOrder())
}

func TestStopsWhenTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := automorph.NewSolver(ctx, automorph.Options{}).Analyze(automorph.Equitable(structure.Build(testgraphs.Make(t, "petersen"))[0]))
	require.ErrorIs(t, err, context.Canceled)
}

func TestEachTechniqueCutsNodes(t *testing.T) {
	const lookalikes = "3 x miyazaki 4 + 3 x miyazaki-twisted 4"
	const squares = "4 x latin 4 + 4 x latin-switched 4 5 + 4 x lattice 4"
	plain := automorph.Restarts | automorph.Preprocessing
	for _, c := range []struct {
		technique, alsoOff automorph.Technique
		recipe             string
	}{
		{automorph.EarlyDetection, plain, "miyazaki 20"}, {automorph.Backjumping, plain, lookalikes}, {automorph.DynamicSelector, plain, squares},
		{automorph.ConflictRecording, plain, "steiner 45"}, {automorph.OrbitPruning, plain, lookalikes}, {automorph.CosetPruning, plain, "lattice 8"},
		{automorph.Preprocessing, 0, "20 x petersen"}, {automorph.Invariants, 0, "latin-switched 16 30"},
	} {
		var with, without int64
		for seed := range uint64(3) {
			g := testgraphs.Make(t, c.recipe).Shuffle(seed)
			_, solver := analyze(t, g, automorph.Options{Off: c.alsoOff})
			with += solver.Nodes
			_, solver = analyze(t, g, automorph.Options{Off: c.alsoOff | c.technique})
			without += solver.Nodes
		}
		require.Less(t, with, without, "technique %b", c.technique)
	}
}
