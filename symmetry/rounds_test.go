package symmetry_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/symmetry"
)

func load(t testing.TB, parts ...string) *graph.Graph {
	t.Helper()
	g, err := format.ReadFile(shared.Path(t, parts...), format.Options{})
	require.NoError(t, err)
	return g
}

func TestRoundsOfThePapersExample(t *testing.T) {
	g := load(t, "ill-figure1.txt")
	var rounds []string
	for _, classes := range symmetry.Rounds(g) {
		var words []string
		for _, class := range classes {
			var names []string
			for _, v := range class {
				names = append(names, g.Name(v))
			}
			words = append(words, strings.Join(slices.Sorted(slices.Values(names)), ""))
		}
		rounds = append(rounds, strings.Join(slices.Sorted(slices.Values(words)), " "))
	}
	require.Equal(t, []string{
		"ABCDEFGHIJ", "ADFH BCEGIJ", "ADFH BC EGIJ", "A BC DF EJ GI H", "A BC D E F G H I J", "A B C D E F G H I J",
	}, rounds)
}
