package gip_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// TestStoresAgreeWithTheirTwins compares a store that has been through assignments and
// backtracking with a new one that is given only the assignments in force.
func TestStoresAgreeWithTheirTwins(t *testing.T) {
	for seed, random := range testgraphs.Seeds(600) {
		a := testgraphs.Weighted(t, random, testgraphs.Symmetric(t, random))
		b := a.Shuffle(seed)
		post := func() (*cp.Model, *gip.Map, cp.Var) {
			m, options := cp.NewModel(), gip.Matching(gip.Options{Filter: gip.ILL}, seed%3 == 2, 4)
			f, err := gip.Post(m, a, b, options)
			if seed%3 > 0 {
				m = cp.NewModel()
				f, err = gip.NewPattern(a, gip.Subgraph).Post(m, b, options)
			}
			require.NoError(t, err)
			return m, f, f.VertexMismatches("w")
		}
		state := func(m *cp.Model, f *gip.Map, cost cp.Var) (domains [][]int) {
			if alive, _ := m.Propagate(t.Context()); !alive {
				return nil
			}
			for u := range a.NumVertices() {
				domains = append(domains, slices.Sorted(slices.Values(m.AppendValues(nil, f.Var(u)))))
			}
			return append(domains, []int{m.Min(cost), m.Max(cost)})
		}
		m, f, cost := post()
		var path [][2]int
		for range 12 {
			domains := state(m, f, cost)
			twin, g, twinCost := post()
			for _, pair := range path {
				state(twin, g, twinCost)
				twin.Assign(g.Var(pair[0]), pair[1])
			}
			require.Equal(t, state(twin, g, twinCost), domains, testgraphs.Context(seed, a, b))
			if len(path) > 0 && (domains == nil || random.IntN(3) == 0) {
				m.Pop()
				path = path[:len(path)-1]
				continue
			}
			u := random.IntN(a.NumVertices())
			path = append(path, [2]int{u, domains[u][random.IntN(len(domains[u]))]})
			m.Push()
			m.Assign(f.Var(u), path[len(path)-1][1])
		}
	}
}
