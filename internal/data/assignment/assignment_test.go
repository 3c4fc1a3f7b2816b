package assignment

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// cheapest tries all ways to give the rows their own columns.
func cheapest(rows [][]int, used int) int {
	if len(rows) == 0 {
		return 0
	}
	best := Forbidden
	for j, cost := range rows[0] {
		if used>>j&1 == 0 {
			best = min(best, cost+cheapest(rows[1:], used|1<<j))
		}
	}
	return best
}

func randomRows(random *rand.Rand, n, diagonal int) [][]int {
	most := []int{2, 10, Forbidden / 4 / (n + 1)}[random.IntN(3)]
	rows := make([][]int, n)
	for i := range rows {
		for range n {
			cost := random.IntN(most)
			if random.IntN(5) == 0 {
				cost = Forbidden
			}
			rows[i] = append(rows[i], cost)
		}
		if i < diagonal {
			rows[i][i] = 0
		}
	}
	return rows
}

func sparseCost(rows [][]int) int {
	var s Solver
	cost := s.SolveAll(len(rows), len(rows), func(i, j int) wide.Int {
		if rows[i][j] == Forbidden {
			return wide.Infinite()
		}
		return wide.Of(rows[i][j])
	})
	if cost.IsInfinite() {
		return Forbidden
	}
	return int(cost.Big().Int64())
}

func checkDense(t *testing.T, d *Dense, rows [][]int, cost, best, limit int) {
	t.Helper()
	if best > limit {
		require.Greater(t, cost, limit)
		require.True(t, cost <= best || best == Forbidden, "the bound is above the optimum")
		return
	}
	require.Equal(t, best, cost)
	require.Len(t, slices.Compact(slices.Sorted(slices.Values(d.ColumnOf))), len(rows))
	for i, row := range rows {
		best -= row[d.ColumnOf[i]]
		for j := range row {
			require.GreaterOrEqual(t, row[j], d.RowDuals[i]+d.ColumnDuals[j])
		}
	}
	require.Zero(t, best)
}

func TestAllWaysFindTheLeastCost(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var warm, lazy Dense
	for round := range 3000 {
		n := 1 + random.IntN(6)
		if round%100 == 0 {
			n = 40 + random.IntN(40)
		}
		diagonal := random.IntN(n + 1)
		rows := randomRows(random, n, diagonal)
		best := sparseCost(rows)
		if n <= 6 {
			require.Equal(t, cheapest(rows, 0), best)
		}
		limit := min([]int{best - 1, best, 2 * best}[random.IntN(3)], Forbidden/4)

		cost := lazy.SolveLazily(n, diagonal, limit, func(i int, row []int) { copy(row, rows[i]) })
		checkDense(t, &lazy, rows, cost, best, limit)

		warm.Costs, warm.ColumnDuals, warm.ColumnOf = slices.Concat(rows...), nil, nil
		for range n {
			warm.ColumnDuals = append(warm.ColumnDuals, random.IntN(21)-10)
			warm.ColumnOf = append(warm.ColumnOf, int32(random.IntN(n+1)-1))
		}
		checkDense(t, &warm, rows, warm.Solve(limit), best, limit)
	}
}
