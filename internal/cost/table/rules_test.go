package table_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestEachFallOfALimitPrunes(t *testing.T) {
	m := cp.NewModel()
	f, err := gip.NewPattern(testgraphs.Make(t, "path 2"), gip.Subgraph).Post(m, testgraphs.Make(t, "complete 9"), gip.Options{})
	require.NoError(t, err)
	greatest := f.GreatestVertexCost(0, 8, func(_, v int) int { return v })
	for _, limit := range []int{8, 6, 3} {
		m.Push()
		m.SetMax(greatest, limit)
		alive, err := m.Propagate(t.Context())
		require.NoError(t, err)
		require.True(t, alive)
		require.Equal(t, limit, slices.Max(m.AppendValues(nil, f.Var(0))))
	}
}
