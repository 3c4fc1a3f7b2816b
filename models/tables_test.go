package models_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

// exactPhrase is a number as text, and as a function of a map in exact arithmetic.
type exactPhrase struct {
	text  string
	value func(image []int) *big.Rat
}

type tableWriter struct {
	*rand.Rand
	graphs [2]*graph.Graph
	long   bool
}

func rational(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func (w *tableWriter) weighted(t *testing.T, g *graph.Graph) *graph.Graph {
	weight := func() graph.Value {
		text := fmt.Sprint(w.IntN(5) - 1)
		if w.long {
			text += fmt.Sprintf(".%d00000000000000000%d", w.IntN(2), w.IntN(4))
		}
		value, _ := graph.ParseNumber(text)
		return value
	}
	b := graph.NewBuilder(g.NumVertices(), g.Directed())
	for v := range g.NumVertices() {
		b.SetVertexAttribute("w", v, weight())
	}
	for e := range g.NumEdges() {
		b.SetEdgeAttribute("w", b.AddEdge(g.Edge(e)), weight())
	}
	return testgraphs.Build(t, b)
}

// weights lists the weight of each vertex or edge, with that of its image.
func (w *tableWriter) weights(edges bool, image []int) (pairs [][2]*big.Rat) {
	g, h := w.graphs[0], w.graphs[1]
	for v := 0; !edges && v < g.NumVertices(); v++ {
		pairs = append(pairs, [2]*big.Rat{rational(g.VertexAttribute("w", v).String()), rational(h.VertexAttribute("w", image[v]).String())})
	}
	for e := 0; edges && e < g.NumEdges(); e++ {
		from, to := g.Edge(e)
		there := int(h.OutEdges(image[from])[slices.Index(h.Neighbors(image[from]), int32(image[to]))])
		pairs = append(pairs, [2]*big.Rat{rational(g.EdgeAttribute("w", e).String()), rational(h.EdgeAttribute("w", there).String())})
	}
	return pairs
}

func (w *tableWriter) aggregate() exactPhrase {
	edges, form := w.IntN(2) == 0, w.IntN(4)
	function := []string{"sum", "sum", "sum", "max", "min"}[w.IntN(5)]
	body := []string{"f(q).w", "abs(q.w - f(q).w)", "(f(q).w - 2 * q.w) / 4", "(q.w < f(q).w)"}[form]
	text := fmt.Sprintf("%s(q in %s: %s)", function, map[bool]string{false: "G", true: "edges(G)"}[edges], body)
	return exactPhrase{text, func(image []int) *big.Rat {
		sum := new(big.Rat)
		var values []*big.Rat
		for _, p := range w.weights(edges, image) {
			gap := new(big.Rat).Sub(p[1], p[0])
			quarter := new(big.Rat).Sub(gap, p[0])
			value := []*big.Rat{p[1], new(big.Rat).Abs(gap), quarter.Quo(quarter, rational("4")), big.NewRat(int64(max(gap.Sign(), 0)), 1)}[form]
			values = append(values, value)
			sum.Add(sum, value)
		}
		return map[string]*big.Rat{"sum": sum, "max": slices.MaxFunc(values, (*big.Rat).Cmp), "min": slices.MinFunc(values, (*big.Rat).Cmp)}[function]
	}}
}

func (w *tableWriter) combination() exactPhrase {
	a, b, weight := w.aggregate(), w.aggregate(), []string{"1", "-1", "0.5", "3"}[w.IntN(4)]
	if w.IntN(2) == 0 {
		return a
	}
	return exactPhrase{fmt.Sprintf("%s + %s * %s", a.text, weight, b.text), func(image []int) *big.Rat {
		value := new(big.Rat).Mul(rational(weight), b.value(image))
		return value.Add(value, a.value(image))
	}}
}

// pair picks the graphs, and returns the mode with all its maps.
func (w *tableWriter) pair(t *testing.T, seed uint64) (mode string, maps [][]int) {
	mode = []string{"isomorphism", "subgraph", "induced subgraph"}[w.IntN(3)]
	shapes := []string{"path 2 + path 2 + path 2", "cycle 3 + cycle 3", "star 4", "tree 7", "cycle 4 + path 2", "grid 2 3", "complete 4", "path 3 + path 3", "cycle 6"}
	source := testgraphs.Make(t, shapes[w.IntN(len(shapes))])
	target := source
	if mode != "isomorphism" {
		source = testgraphs.Make(t, []string{"path 4", "path 2 + path 2", "cycle 4", "star 3", "cycle 3 + path 2", "tree 5", "path 2 + path 1"}[w.IntN(7)])
		target = testgraphs.Make(t, []string{"grid 2 4", "random 7 0.5", "cycle 7", "cycle 3 + cycle 4"}[w.IntN(4)])
	}
	if w.IntN(5) == 0 {
		source, target = source.Bidirected(), target.Bidirected()
	}
	w.graphs = [2]*graph.Graph{w.weighted(t, source), w.weighted(t, target).Shuffle(seed)}
	return mode, testgraphs.Injections(w.graphs[0], w.graphs[1], func(here, there []string) bool {
		return len(here) == len(there) || mode == "subgraph" && len(here) < len(there)
	})
}

func TestAggregatesAgreeWithExactArithmetic(t *testing.T) {
	for seed, random := range testgraphs.Seeds(700) {
		w := &tableWriter{Rand: random, long: random.IntN(3) == 0}
		mode, maps := w.pair(t, seed)
		text := fmt.Sprintf("# seed %d\ngraph G = %s\ngraph H = %s\nmap f: G -> H %s\n", seed, inline(w.graphs[0]), inline(w.graphs[1]), mode)
		if rule := w.combination(); len(maps) > 0 && random.IntN(2) == 0 {
			limit, relation := rule.value(maps[random.IntN(len(maps))]), random.IntN(3)
			text += fmt.Sprintf("require %s %s %s\n", rule.text, []string{">=", "==", "<="}[relation], limit.FloatString(25))
			maps = slices.DeleteFunc(maps, func(image []int) bool {
				order := rule.value(image).Cmp(limit)
				return order != 0 && order != 1-relation
			})
		}
		options := gip.Options{Engine: search.Engine(random.IntN(3)), NoSymmetry: seed%4 == 0, Threads: 1}
		counted, err := parse(t, text).Each(t.Context(), options, nil)
		require.NoError(t, err, text)
		require.Equal(t, int64(len(maps)), counted.Count.Int64(), text)
		if len(maps) > 0 {
			checkOptimum(t, text, options, w.combination(), maps, 1-2*random.IntN(2))
		}
	}
}

// checkOptimum also stops at the first solution, where the bound must not pass the optimum.
func checkOptimum(t *testing.T, text string, options gip.Options, objective exactPhrase, maps [][]int, sign int) {
	t.Helper()
	text += map[int]string{1: "minimize ", -1: "maximize "}[sign] + objective.text
	best := objective.value(maps[0])
	for _, image := range maps {
		if value := objective.value(image); sign*value.Cmp(best) < 0 {
			best = value
		}
	}
	model := parse(t, text)
	solved, err := model.Solve(t.Context(), options, nil)
	require.NoError(t, err, text)
	require.Equal(t, search.Optimal, solved.Status, text)
	require.Equal(t, best.String(), rational(solved.Solution.Objective).String(), text)
	require.Equal(t, best.String(), objective.value(solved.Solution.Maps[0].Image).String(), text)

	stopped, err := model.Solve(t.Context(), options, func(*models.Solution) bool { return false })
	require.NoError(t, err, text)
	require.LessOrEqual(t, sign*rational(stopped.Bound).Cmp(best), 0, text)
}

func TestRealFunctionsHaveNineDecimals(t *testing.T) {
	for expression, want := range map[string]string{
		"x / 3": "0.666666667", "x / 8": "0.25", "sqrt(x)": "1.414213562", "log(x)": "0.693147181", "exp(x)": "7.389056099",
		"x ^ 10": "1024", "x ^ 0.5": "1.414213562", "-log(1 - 0.1 * x)": "0.223143551", "2 ^ 3 ^ 2 + x": "514", "-x ^ 2": "-4",
	} {
		solved, err := parse(t, "var x in 1..3 require x == 2 minimize "+expression).Solve(t.Context(), gip.Options{}, nil)
		require.NoError(t, err, expression)
		require.Equal(t, want, solved.Solution.Objective, expression)
	}
	for _, name := range strings.Fields("sqrt log exp") {
		require.NoError(t, solveText(t.Context(), fmt.Sprintf("var %s in 1..3 require %[1]s == 2", name)))
	}
}
