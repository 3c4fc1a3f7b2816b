package gip_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

func load(t *testing.T, parts ...string) *graph.Graph {
	t.Helper()
	g, err := format.ReadFile(shared.Path(t, parts...), format.Options{})
	require.NoError(t, err)
	return g
}

func TestReportedCases(t *testing.T) {
	for _, row := range shared.Table(t, "cases.tsv") {
		if row["mode"] != "iso" {
			continue
		}
		for _, filter := range filters() {
			r, err := gip.Count(t.Context(), testgraphs.Parse(t, row["first"]), testgraphs.Parse(t, row["second"]), gip.Options{Filter: filter})
			require.NoError(t, err)
			require.Equal(t, row["maps"], r.Count.String(), "%s, %v", row["what"], filter)
		}
	}
}

func TestKnownPairs(t *testing.T) {
	for _, row := range shared.Table(t, "pairs", "expected.tsv") {
		t.Run(row["b"], func(t *testing.T) {
			t.Parallel()
			r, err := gip.Isomorphism(t.Context(), load(t, "pairs", row["a"]), load(t, "pairs", row["b"]).Shuffle(1), gip.Options{})
			require.NoError(t, err)
			require.Equal(t, map[string]search.Status{"yes": search.Satisfiable, "no": search.Unsatisfiable}[row["isomorphic"]], r.Status)
		})
	}
}

func TestBenchmarkGraphsAgainstTheirShuffles(t *testing.T) {
	for _, row := range shared.Table(t, "aut", "expected.tsv") {
		name := row["graph"]
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := load(t, "aut", name+".dimacs.gz")
			b := a.Shuffle(1)
			r, err := gip.Isomorphism(t.Context(), a, b, gip.Options{})
			require.NoError(t, err)
			require.NoError(t, graph.CheckIsomorphism(a, b, r.Image))
		})
	}
}
