package propagators_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/cp/cptest"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/propagators"
)

func TestGraphFiltersPassTheHarness(t *testing.T) {
	for seed, random := range testgraphs.Seeds(400) {
		a, b := testgraphs.RandomPair(t, random, 5)
		maps := testgraphs.Isomorphisms(a, b)
		domains := make([][]int, a.NumVertices())
		for u := range domains {
			domains[u] = random.Perm(len(domains) + 1)[random.IntN(2):]
		}
		filter := seed % 4
		require.NoError(t, cptest.Check(cptest.Spec{
			Domains: domains,
			Holds:   func(v []int) bool { return slices.ContainsFunc(maps, func(m []int) bool { return slices.Equal(m, v) }) },
			Post: func(m *cp.Model, x []cp.Var) {
				m.AddPropagator([]cp.Propagator{propagators.ILL(a, b, x), propagators.Edge(a, b, x), propagators.Label(a, b, x, 0), propagators.Parity(a, b, x, 0)}[filter])
			},
			Twin: filter <= 1, // the others make one pass, which is no fixpoint
		}, seed), "filter %d, %s", filter, testgraphs.Context(seed, a, b))
	}
}

func TestMisuseAbortsTheModel(t *testing.T) {
	edge, arc := testgraphs.Parse(t, "a-b"), testgraphs.Parse(t, "a>b")
	for want, build := range map[string]func(x []cp.Var) cp.Propagator{
		"Inverse has lists of 2 and 1": func(x []cp.Var) cp.Propagator { return propagators.Inverse(x, x[:1]) },
		"a sum has lists of 1 and 2":   func(x []cp.Var) cp.Propagator { return propagators.LinearEqual([]int{1}, x, 0, propagators.Literal{}) },
		"Table has lists":              func(x []cp.Var) cp.Propagator { return propagators.Table(x, [][]int{{1}}) },
		"listed twice":                 func(x []cp.Var) cp.Propagator { return propagators.Cardinality(x, []int{1, 1}, x) },
		"1 variables for 2":            func(x []cp.Var) cp.Propagator { return propagators.ILL(edge, edge, x[:1]) },
		"is directed":                  func(x []cp.Var) cp.Propagator { return propagators.Label(edge, arc, x, 0) },
		"2 is not a variable":          func(x []cp.Var) cp.Propagator { return propagators.Abs(x[0], 2) },
	} {
		m := cp.NewModel()
		m.AddPropagator(build([]cp.Var{m.BoolVar(), m.BoolVar()}))
		_, err := m.Propagate(t.Context())
		require.ErrorIs(t, err, cp.ErrMisuse)
		require.ErrorContains(t, err, want)
	}
}
