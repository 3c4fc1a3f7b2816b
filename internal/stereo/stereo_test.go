package stereo_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/stereo"
	"github.com/isoprop/isoprop/search"
)

// isomers marks each ? in both ways.
func isomers(t *testing.T, text string) []*graph.Graph {
	t.Helper()
	for _, marks := range [][3]string{{"?", "@", "@@"}, {"|", "/", `\`}} {
		if strings.Contains(text, marks[0]) {
			return append(isomers(t, strings.Replace(text, marks[0], marks[1], 1)), isomers(t, strings.Replace(text, marks[0], marks[2], 1))...)
		}
	}
	r, err := format.NewReader(strings.NewReader(text), "m.smi", format.Options{Stereo: true})
	require.NoError(t, err)
	record, err := r.Next()
	require.NoError(t, err)
	g, err := record.Graph()
	require.NoError(t, err)
	return []*graph.Graph{g.Shuffle(uint64(len(text)))}
}

// The graph that encodes the arrangements, and the condition on a match, are two ways to one answer.
func TestGraphsAndConditionsFindTheKnownIsomers(t *testing.T) {
	for text, want := range map[string]int{
		"OC(=O)[C?H](O)[C?H](O)C(O)=O":                   3,
		"O[C?H]1[C?H](O)[C?H](O)[C?H](O)[C?H](O)[C?H]1O": 9,
		"C[C?H]1C[C?H](C)C[C?H](C)C1":                    2,
		"C[C?H](C)O":                                     1,
		"C/C=C|[C?H](O)/C=C|C":                           4,
		"C[S?](=O)CC":                                    2,
		"C/C(C)=C|C":                                     1,
	} {
		var classes []*graph.Graph
		for _, g := range isomers(t, text) {
			isNew := true
			for _, known := range classes {
				a, err := stereo.Graph(t.Context(), g)
				require.NoError(t, err)
				b, err := stereo.Graph(t.Context(), known)
				require.NoError(t, err)
				encoded, err := gip.Isomorphism(t.Context(), a, b, gip.Options{})
				require.NoError(t, err)
				matched, err := gip.NewMoleculePattern(g, gip.Subgraph).Find(t.Context(), known, gip.Options{})
				require.NoError(t, err)
				require.Equal(t, encoded.Status, matched.Status, text)
				isNew = isNew && encoded.Status != search.Satisfiable
			}
			if isNew {
				classes = append(classes, g)
			}
		}
		require.Len(t, classes, want, text)
	}
}
