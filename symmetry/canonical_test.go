package symmetry_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/symmetry"
)

var update = flag.Bool("update", false, "rewrite the golden canonical forms, which only a new format version may do")

func formOf(t testing.TB, g *graph.Graph) symmetry.Form {
	t.Helper()
	form, err := symmetry.Canonical(t.Context(), g, symmetry.Options{})
	require.NoError(t, err)
	return form
}

func countClasses(t *testing.T, graphs []*graph.Graph) int {
	t.Helper()
	classes := map[symmetry.Form]bool{}
	for i, g := range graphs {
		for _, version := range []*graph.Graph{g.Shuffle(uint64(i)), g} {
			classes[formOf(t, version)] = true
		}
	}
	return len(classes)
}

func TestClassesOfEightVertices(t *testing.T) {
	graphs := readAll(t, shared.Peer(t, "", "nauty-geng", "-q", "8"))
	require.Equal(t, 12346, countClasses(t, graphs))
	for i, g := range graphs {
		graphs[i] = g.Bidirected() // which takes the general engine
	}
	require.Equal(t, 12346, countClasses(t, graphs))
}

func TestClassesOfStronglyRegularGraphs(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(shared.Path(t, "srg", "*.g6"))
	require.NoError(t, err)
	var graphs []*graph.Graph
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		graphs = append(graphs, readAll(t, string(text))...)
	}
	require.Equal(t, 4361, countClasses(t, graphs))
}

// TestFormsOfParityGraphs reaches linear algebra by a large group, and by a search that fails.
func TestFormsOfParityGraphs(t *testing.T) {
	t.Parallel()
	for seed, random := range testgraphs.Seeds(40) {
		g := testgraphs.Multipede(t, random, 150, 110+random.IntN(120))
		require.Equal(t, formOf(t, g), formOf(t, g.Shuffle(seed)), "seed %d", seed)
	}
	for _, recipe := range []string{"regular 80 3", "regular 40 4", "regular 26 5", "torus 3 12", "grid 3 20"} {
		for style := range 4 {
			base, directed, labelled := testgraphs.Make(t, recipe), style&1 != 0, style&2 != 0
			pair := []*graph.Graph{testgraphs.Gadgets(t, base, directed, false, labelled), testgraphs.Gadgets(t, base, directed, true, labelled)}
			require.Equal(t, 2, countClasses(t, pair), recipe)
		}
	}
}

func TestFormsOfRigidPairs(t *testing.T) {
	t.Parallel()
	for name, classes := range map[string]int{"r2-2016": 1, "t2-1536": 1, "z2-2024": 2} {
		var graphs []*graph.Graph
		for _, side := range []string{"1", "2"} {
			g, err := format.ReadFile(shared.Path(t, "pairs", "cfi-rigid-"+name+"-"+side+".dimacs.gz"), format.Options{})
			require.NoError(t, err)
			graphs = append(graphs, g)
		}
		require.Equal(t, classes, countClasses(t, graphs), name)
	}
}

func TestFormsReadBack(t *testing.T) {
	for seed, random := range testgraphs.Seeds(500) {
		g := testgraphs.RandomStyle(random).Random(t, random, random.IntN(50))
		form := formOf(t, g)
		back := readAll(t, string(form))[0]
		order, err := symmetry.CanonicalOrder(t.Context(), g, symmetry.Options{Seed: seed})
		require.NoError(t, err)
		require.NoError(t, graph.CheckIsomorphism(back, g, order), testgraphs.Context(seed, g))

		cut := form[:random.IntN(len(form))]
		_, err = format.Read(strings.NewReader(string(cut)), "f", format.Options{Format: format.Canon})
		require.Error(t, err, cut)
	}
}

func TestLabelValuesAreInTheForm(t *testing.T) {
	text := `{"nodes": [{"id": 1, "a": "x\n\"],[", "b": 1.50}, {"id": 2, "b": true}, {"id": 3}], "edges": [{"source": 1, "target": 2, "w": -3}]}`
	g, err := format.Read(strings.NewReader(text), "f", format.Options{VertexLabels: []string{"a", "b"}, EdgeLabels: []string{"w"}})
	require.NoError(t, err)
	form := formOf(t, g)
	require.Equal(t, symmetry.Form(`ip1:ul:300111020:[[[],["x\u000a\"],[",1.5],[null,true]],[[-3]]]`), form)
	require.Equal(t, form, formOf(t, readAll(t, string(form))[0]))
}

// TestGoldenForms pins every choice that defines a form. Each stored graph is
// shuffled, and must come back as the same text.
func TestGoldenForms(t *testing.T) {
	const path = "testdata/ip1.canon"
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(goldenText(t)), 0o666))
	}
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	lines := strings.Split(string(text), "\n")
	for i, g := range readAll(t, string(text)) {
		require.Equal(t, strings.TrimSpace(lines[i]), string(formOf(t, g.Shuffle(uint64(i)))), "line %d", i+1)
	}
	require.Equal(t, "ip1-73f77383ff11bb0d45102027a8c8177b89289bd2dc8bba00228ba28f40b3e1ef", symmetry.Form("ip1:u:0").Hash())
}

func goldenText(t *testing.T) string {
	t.Helper()
	var text strings.Builder
	for _, recipe := range []string{
		"empty 0", "petersen", "lattice 4", "regular 16 3", "cycle 17", "projective-plane 9", "complement 2 x cycle 5 + star 3", "tree 60", "complement 2 x cycle 5 + cycle 7 + star 3", "regular 100 3", "regular 30 8", "torus 5 6", "paley 29",
		"paley-tournament 19", "latin-switched 10 30", "steiner 21", "projective-plane 5", "hadamard 28", "cfi 30", "miyazaki-twisted 8", "sparse 200 220",
		"cfi 70", "cfi-twisted 70", "miyazaki 20",
	} {
		fmt.Fprintln(&text, formOf(t, testgraphs.Make(t, recipe)))
	}
	fmt.Fprintln(&text, formOf(t, testgraphs.HallPlane(t)))
	for seed, random := range testgraphs.Seeds(3) {
		fmt.Fprintln(&text, formOf(t, testgraphs.Multipede(t, random, 200, 160+60*int(seed))))
	}
	for _, random := range testgraphs.Seeds(60) {
		fmt.Fprintln(&text, formOf(t, testgraphs.RandomStyle(random).Random(t, random, random.IntN(30))))
	}
	return text.String()
}

// TestGoldenHardGraphs pins the choices that only hard graphs reach.
func TestGoldenHardGraphs(t *testing.T) {
	t.Parallel()
	var text strings.Builder
	for _, name := range []string{"pp-16-math", "pp-16-bbh1", "cfi-rigid-t2-0624-01-1", "cfi-rigid-r2-0936-01-1", "had-sw-112-1", "sts-sw-79-1", "mz-50"} {
		g, err := format.ReadFile(shared.Path(t, "aut", name+".dimacs.gz"), format.Options{})
		require.NoError(t, err)
		form := formOf(t, g)
		require.Equal(t, form.Hash(), formOf(t, g.Shuffle(1)).Hash(), name)
		fmt.Fprintln(&text, name, form.Hash())
	}
	const path = "testdata/ip1.hashes"
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o666))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, strings.Fields(string(want)), strings.Fields(text.String()))
}

// TestTheFormOfALongChainOfGadgetsStays reaches the lanes and the borrowed groups of the canonical search.
func TestTheFormOfALongChainOfGadgetsStays(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		form := formOf(t, testgraphs.Make(t, "miyazaki 400").Shuffle(seed))
		require.Equal(t, "ip1-aa270644dcd0ae7af56ddcde89cfb2dab21679ef1b579087d3bec2b6b48e3014", form.Hash())
	}
}
