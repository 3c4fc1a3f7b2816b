package substructure_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/substructure"
)

func read(t *testing.T, text, name string) *graph.Graph {
	t.Helper()
	r, err := format.NewReader(strings.NewReader(text), name, format.Options{})
	require.NoError(t, err)
	record, err := r.Next()
	require.NoError(t, err)
	g, err := record.Graph()
	require.NoError(t, err)
	return g
}

func TestAtomsPassTheirTests(t *testing.T) {
	// The chain puts the atoms of interest on both sides of a word's end.
	const chain = 61
	g := read(t, strings.Repeat("S", chain)+"c1c[nH]cc1C(=O)[O-]", "m.smi")
	target := substructure.NewTarget(g)
	for text, want := range map[string]string{
		"c":                    "110110 00",
		"[!c;!O]":              "001001 00",
		"[C,n;H1]":             "001000 00",
		"[C,n&H1]":             "001001 00",
		"[r5;D3]":              "100010 00",
		"[X1-]":                "000000 01",
		"[v{2-3}]":             "001000 10",
		"[$(*=O),$(*[nH])]":    "010101 00",
		"[$(*[$(C=O)]);!$(c)]": "000000 01",
	} {
		rules, err := target.Rules(substructure.New(read(t, text, "p.smarts")))
		require.NoError(t, err)
		got := ""
		for v := chain; v < g.NumVertices(); v++ {
			got += map[bool]string{false: "0", true: "1"}[rules.Vertices(0, v)]
		}
		assert.Equal(t, strings.ReplaceAll(want, " ", ""), got, text)
	}
}
