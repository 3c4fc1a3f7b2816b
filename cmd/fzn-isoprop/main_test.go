package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// TestMain lets MiniZinc call the test program as the solver.
func TestMain(m *testing.M) {
	if os.Getenv("ISOPROP_AS_SOLVER") != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

type client struct {
	*testing.T
	folder string
}

func newClient(t *testing.T) client {
	t.Helper()
	c := client{t, t.TempDir()}
	require.NoError(t, install([]string{c.folder}))
	t.Setenv("MZN_SOLVER_PATH", c.folder)
	t.Setenv("ISOPROP_AS_SOLVER", "1")
	return c
}

func (c client) solve(solver, model string, flags ...string) string {
	flags = append(flags, "--solver", solver, "--output-mode", "dzn", "--output-objective", "--input-from-stdin")
	return shared.Peer(c, model, "minizinc", append(flags, "-I", filepath.Join(c.folder, "isoprop-library", "portable"))...)
}

// answer is the optimum, or all solutions in order.
func (c client) answer(solver, model string, flags ...string) []string {
	text := c.solve(solver, model, append(flags, "-a")...)
	require.Regexp(c, "(==========|UNSATISFIABLE=====)\n$", text, model)
	if values := regexp.MustCompile(`_objective = \S+`).FindAllString(text, -1); values != nil {
		return values[len(values)-1:]
	}
	return slices.Sorted(strings.SplitSeq(text, "----------\n"))
}

func (c client) agree(model string) {
	want := c.answer("gecode", model)
	require.Equal(c, want, c.answer("isoprop", model), model)
	require.Equal(c, want, c.answer("isoprop", model, "-f", "-p", "2"), model)
}

func TestClassicModelsAgreeWithGecode(t *testing.T) {
	c := newClient(t)
	paths, err := filepath.Glob("testdata/classic/*.mzn")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		c.agree(string(text) + regexp.MustCompile(`n=\d+`).FindString(string(text)) + ";")
	}
}

func pick(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

func randomTerm(r *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(r, "x", "y", "z", "x", "y", "z", "2", "(-1)", "bool2int(p)")
	}
	shape := pick(r, "(%s + %s)", "(%s - 2 * %s)", "(%s * %s)", "(%s div %s)", "(%s mod %s)", "min(%s, %s)", "max([%s, y, %s])", "abs(%s - %s)", "[3, %s, x][%s]", "[4, -1, 0][%s + %s]")
	return fmt.Sprintf(shape, randomTerm(r, depth-1), randomTerm(r, r.IntN(depth)))
}

func randomCondition(r *rand.Rand, depth int) string {
	if depth == 0 {
		return "(" + randomTerm(r, r.IntN(3)) + pick(r, " = y", " != x", " < z", " >= 1", " != 2", " in {-2, 0, 1}", " in 0..40") + ")"
	}
	shape := pick(r, `(%s /\ %s)`, `(%s \/ not %s)`, "(%s -> %s)", "(%s <-> %s)", "(%s xor %s)", "xorall([%s, p, %s])", "[%s, p, %s][z]")
	return fmt.Sprintf(shape, randomCondition(r, depth-1), randomCondition(r, r.IntN(depth)))
}

func TestRandomModelsAgreeWithGecode(t *testing.T) {
	c := newClient(t)
	for _, r := range testgraphs.Seeds(25) {
		c.agree(fmt.Sprintf("var -3..3: x; var {-2, 0, 1, 3}: y; var -1..3: z; var bool: p; constraint %s; constraint %s;\nsolve :: int_search([x, y, z], %s, %s) %s;",
			randomCondition(r, 2), randomCondition(r, r.IntN(2)),
			pick(r, "input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence", "most_constrained", "max_regret", "dom_w_deg"),
			pick(r, "indomain_max", "indomain_median", "indomain_middle", "indomain_random", "indomain_split", "indomain_reverse_split", "outdomain_min"),
			pick(r, "satisfy", "satisfy", "minimize x - y * z", "maximize x + y - z")))
	}
}

func randomGraph(r *rand.Rand, n int, directed bool, order []int) string {
	var ends, vertexLabels, edgeLabels []string
	for u := range n {
		vertexLabels = append(vertexLabels, fmt.Sprint(slices.Index(order, u)/4))
		for v := range n {
			if (directed || u <= v) && r.IntN(3) == 0 {
				ends, edgeLabels = append(ends, fmt.Sprint(order[u]+1, ",", order[v]+1)), append(edgeLabels, pick(r, "0", "0", "0", "7"))
			}
		}
	}
	return fmt.Sprintf("array2d(1..%d, 1..2, [%s]), [%s], [%s]", len(ends), strings.Join(ends, ","), strings.Join(vertexLabels, ","), strings.Join(edgeLabels, ","))
}

func TestNativeMatchingAgreesWithTheDecomposition(t *testing.T) {
	c := newClient(t)
	for seed, r := range testgraphs.Seeds(16) {
		mode, directed, n := []string{"isomorphism", "subgraph", "induced_subgraph", "homomorphism"}[seed/2%4], seed%2 == 0, 3
		if mode == "isomorphism" {
			n = 6
		}
		same := r.Uint64()
		g, h := randomGraph(rand.New(rand.NewPCG(same, 0)), n, directed, r.Perm(n)), randomGraph(rand.New(rand.NewPCG(same, 0)), 6, directed, r.Perm(6))
		c.agree(fmt.Sprintf(`include "gip.mzn"; array[1..%d] of var 1..6: f; constraint gip_%s(%t, %s, %s, f);`, n, mode, directed, g, h))
	}
	const path = `include "gip.mzn"; array[1..3] of var 1..4: f; constraint %s gip_subgraph(false, [|1,2|2,3|], 4, [|1,2|2,3|3,4|], f);`
	require.Len(t, c.answer("isoprop", fmt.Sprintf(path, "")), 1+4)
	require.Len(t, c.answer("isoprop", fmt.Sprintf(path, "not")), 1+60)
	require.Contains(t, c.solve("isoprop", fmt.Sprintf(path, ""), "-c", "--output-fzn-to-stdout", "--no-output-ozn"), "constraint fzn_gip(")
}

func TestGlobalsAndSets(t *testing.T) {
	c := newClient(t)
	for constraint, want := range map[string]int{
		"global_cardinality(x, [0, 1], [2, 1])":         3,
		"global_cardinality(x, [0, 1], [1, 1], [2, 2])": 12,
		"inverse(x, x)":  4,
		"count(x, 1, 2)": 6,
		"table([x[0] = 1, x[1] = 1], [|true, false|])":             6,
		"cumulative(array1d(x), [1, 1, 1], [1, 1, 1], 1)":          6,
		"pow(x[0], x[1]) = x[2]":                                   8,
		"let { var set of 0..2: s = {x[0], x[1]} } in card(s) = 1": 9,
	} {
		require.Len(t, c.answer("isoprop", `include "globals.mzn"; array[0..2] of var 0..2: x; constraint `+constraint+";"), 1+want, constraint)
	}
	example, err := os.ReadFile("../../examples/atoms.mzn")
	require.NoError(t, err)
	require.Equal(t, []string{"_objective = 4;"}, c.answer("isoprop", string(example)))
}
