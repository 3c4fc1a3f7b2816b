package models_test

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

func satisfiable(t *testing.T, model *models.Model) bool {
	t.Helper()
	var formula strings.Builder
	require.NoError(t, model.WritePlainCNF(t.Context(), &formula))
	_, status := shared.PeerStatus(t, formula.String(), "cadical", "-q", "-n")
	require.Contains(t, []int{10, 20}, status)
	return status == 10
}

// confirm has cadical confirm the verdict, that nothing beats the optimum, and that something reaches it.
func confirm(t *testing.T, text string) search.Status {
	t.Helper()
	model := parse(t, text)
	r, err := model.Solve(t.Context(), gip.Options{}, nil)
	require.NoError(t, err, text)
	require.Equal(t, r.Status != search.Unsatisfiable, satisfiable(t, model), text)
	if r.Status != search.Optimal {
		return r.Status
	}
	const places = 60
	optimum, _ := new(big.Rat).SetString(r.Solution.Objective)
	slack, _ := new(big.Rat).SetString("1e-50")
	if regexp.MustCompile("m(in|ax)imize").FindString(text) == "maximize" { // the foremost
		slack.Neg(slack)
	}
	for limit, beaten := range map[string]bool{r.Solution.Objective: false, slack.Add(slack, optimum).FloatString(places): true} {
		stricter, err := model.BetterThan(limit)
		require.NoError(t, err)
		require.Equal(t, beaten, satisfiable(t, stricter), "%s\nbetter than %s", text, limit)
	}
	return r.Status
}

func TestCaDiCaLConfirmsRandomModels(t *testing.T) {
	t.Parallel()
	seen := map[search.Status]int{}
	eachRandomModel(t, 150, func(text string, _ gip.Options, _ []string, _ float64, _ int) { seen[confirm(t, text)]++ })
	require.Len(t, seen, 3)
	for text := range countedModels() {
		confirm(t, text)
	}
}

func TestCaDiCaLConfirmsEveryMode(t *testing.T) {
	t.Parallel()
	const vertices, edges = "\nmaximize count(v in A: mapped(v))", "\nmaximize count(v in A: mapped(v)) - edits(f)"
	for _, mode := range []string{
		"isomorphism", "subgraph", "induced subgraph", "partial minimize edits(f)", "partial" + edges,
		"common subgraph" + vertices, "common connected subgraph" + vertices, "common induced subgraph" + vertices, "common connected induced subgraph" + vertices,
	} {
		proofs := 0
		for _, random := range testgraphs.Seeds(20) {
			style, n := testgraphs.RandomStyle(random), 2+random.IntN(4)
			a := style.Random(t, random, n)
			b := []*graph.Graph{a.Shuffle(1), style.Random(t, random, n), style.Random(t, random, n+1), style.Random(t, random, n)}[random.IntN(4)]
			text := fmt.Sprintf("graph A = load(%q)\ngraph B = load(%q)\nmap f: A -> B %s", saved(t, a), saved(t, b), mode)
			if confirm(t, text) != search.Satisfiable {
				proofs++
			}
		}
		t.Log(mode, proofs)
		require.Positive(t, proofs, mode)
	}
}

func saved(t *testing.T, g *graph.Graph) string {
	t.Helper()
	var text bytes.Buffer
	require.NoError(t, format.Write(&text, g, format.JSON))
	path := filepath.Join(t.TempDir(), "g.json")
	require.NoError(t, os.WriteFile(path, text.Bytes(), 0o600))
	return path
}

func TestThePlainFormulaHasALimit(t *testing.T) {
	err := parse(t, "var x[1..20000] in 1..20000\nrequire alldifferent(x)").WritePlainCNF(t.Context(), io.Discard)
	require.ErrorContains(t, err, "limit of 30000000 literals")
}
