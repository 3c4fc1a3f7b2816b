package pattern_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

func TestGlobalFactsSettleMatches(t *testing.T) {
	pairs := func(count int) string { return strings.Repeat("path 2 + ", count-1) + "path 2" }
	for _, c := range []struct {
		pattern, target string
		want            search.Status
	}{
		{"cycle 31", "grid 12 12", search.Unsatisfiable},
		{pairs(72), "grid 12 12", search.Satisfiable},
		{pairs(41), "grid 7 7 + grid 5 7", search.Satisfiable},
		{pairs(42), "grid 7 7 + grid 5 7", search.Unsatisfiable},
	} {
		m := cp.NewModel()
		_, err := gip.NewPattern(testgraphs.Make(t, c.pattern), gip.Subgraph).Post(m, testgraphs.Make(t, c.target).Shuffle(1), gip.Options{})
		require.NoError(t, err)
		r, err := search.Solve(t.Context(), m, search.Options{Limit: 1, NodeLimit: 20_000, Engine: search.CP}, func() bool { return false })
		require.NoError(t, err)
		require.Equal(t, c.want, r.Status, c.target)
	}
}
