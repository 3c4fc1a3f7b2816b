package pairs_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestATotalHoldsTheValueOfEveryCompletion(t *testing.T) {
	const items, values = 4, 5
	for seed, random := range testgraphs.Seeds(300) {
		entries, image := random.Perm(values*values), random.Perm(values)
		table := &pairs.Table{Low: wide.Of(-7), High: wide.Of(len(entries)), At: func(v, y int) (wide.Int, bool) { return wide.Of(entries[v*values+y] - 7), true }}
		spec, want := pairs.Spec{Greatest: seed%2 == 0, Constant: wide.Of(3), Shift: uint(seed % 3)}, 0
		var parts []int
		for range 1 + random.IntN(5) {
			u, w, weight := random.IntN(items), random.IntN(items), random.IntN(7)-3
			spec.Terms = append(spec.Terms, pairs.Term{U: int32(u), W: int32(w), Weight: wide.Of(weight), Table: table})
			parts = append(parts, weight*(entries[image[u]*values+image[w]]-7))
			want += parts[len(parts)-1]
		}
		if spec.Greatest {
			want = slices.Max(parts)
		}
		want = (want + 3) >> spec.Shift
		m := cp.NewModel()
		var vars []cp.Var
		for range items {
			vars = append(vars, m.IntVar(0, values-1))
		}
		total := pairs.Post(m, vars, spec)
		for _, u := range random.Perm(items) {
			m.Assign(vars[u], image[u])
			alive, err := m.Propagate(t.Context())
			require.NoError(t, err)
			require.True(t, alive && m.Contains(total.Var, want), seed)
		}
		require.True(t, m.Fixed(total.Var), seed)
	}
}
