package search_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

func TestSharedSearchesAgreeWithEnumeration(t *testing.T) {
	var replicas atomic.Int64
	for seed, random := range testgraphs.Seeds(100) {
		build := func() (*cp.Model, []cp.Var, cp.Var, func([]int) (int, bool)) {
			return randomModel(rand.New(rand.NewPCG(seed, 0)))
		}
		m, vars, objective, evaluate := build()
		want, ctx := enumerate(evaluate), t.Context()
		if seed%2 == 0 {
			ctx = remote.With(ctx, &splitting.Driver{Random: random})
		}
		var seen []int
		visitor := func(m *cp.Model) func() bool {
			return func() bool {
				seen = append(seen, m.Value(objective))
				return true
			}
		}
		options := search.Eager(search.Options{Vars: vars, Threads: 3, Engine: search.Engine(seed / 2 % 2)})
		counting := options
		counting.Replicate = func(context.Context, int) (search.Replica, error) {
			m, _, _, _ := build()
			return search.Replica{Model: m}, nil
		}
		options.Replicate = func(context.Context, int) (search.Replica, error) {
			m, _, _, _ := build()
			replicas.Add(1)
			return search.Replica{Model: m, Visit: visitor(m)}, nil
		}
		counted, err := search.Count(ctx, m, counting)
		require.NoError(t, err)
		require.EqualValues(t, len(want), counted.Count.Int64(), seed)

		_, err = search.Solve(ctx, m, options, visitor(m))
		require.NoError(t, err)
		require.Equal(t, slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(seen)), seed)
		if want == nil {
			continue
		}
		seen = nil
		least, err := search.Minimize(ctx, m, objective, options, visitor(m))
		require.NoError(t, err)
		require.Equal(t, []int{int(search.Optimal), slices.Min(want), slices.Min(want)}, []int{int(least.Status), least.Objective, seen[len(seen)-1]}, seed)
		require.True(t, seed%2 == 0 || slices.IsSortedFunc(seen, func(a, b int) int { return b - a }), seed) // a driver also visits as a worker
	}
	require.Greater(t, replicas.Load(), int64(25))
}
