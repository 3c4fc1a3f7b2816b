package tiny_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/ip1/canontext"
	"github.com/isoprop/isoprop/internal/ip1/tiny"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// TestFormsIgnoreNumbering also checks the short cuts from graph6 and to text against the general code.
func TestFormsIgnoreNumbering(t *testing.T) {
	var graphs []*graph.Graph
	for _, recipe := range []string{
		"empty 0", "empty 16", "complete 16", "8 x path 2", "4 x cycle 4", "2 x cycle 3 + cycle 4 + cycle 6", "complement 2 x cycle 5 + cycle 6",
		"lattice 4", "latin 4", "torus 4 4", "petersen + cycle 6", "paley 13", "regular 16 3", "regular 16 7", "projective-plane 2",
	} {
		graphs = append(graphs, testgraphs.Make(t, recipe))
	}
	for _, random := range testgraphs.Seeds(300) {
		graphs = append(graphs, testgraphs.Style{}.Random(t, random, random.IntN(17)))
	}
	for _, g := range graphs {
		direct, ok := tiny.From(g)
		require.True(t, ok)
		want := string(canontext.Append(nil, g, direct.Order()))
		for seed := range uint64(20) {
			var line bytes.Buffer
			require.NoError(t, format.Write(&line, g.Shuffle(seed), format.Graph6))
			read, ok := tiny.FromGraph6(bytes.TrimSpace(line.Bytes()))
			require.True(t, ok)
			require.Equal(t, want, read.Form(), line.String())
		}
	}
}

func TestOtherLinesAreLeftToTheFullReader(t *testing.T) {
	for _, line := range []string{"", ":Bd", "B", "Bw?", "B ", "Bx", "P" + string(bytes.Repeat([]byte{'?'}, 23))} {
		_, ok := tiny.FromGraph6([]byte(line))
		require.False(t, ok, line)
	}
}
