package gip_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// A pair may fail with another only if a symmetry that keeps the pairs in force sends one to the other.
func TestPairsOfAPartialMapFailOnlyWithTheirOrbit(t *testing.T) {
	excluded := 0
	for seed, random := range testgraphs.Seeds(60) {
		a, b := testgraphs.Symmetric(t, random), testgraphs.Symmetric(t, random)
		if a.Directed() != b.Directed() || min(a.NumVertices(), b.NumVertices()) < 3 {
			continue
		}
		m := cp.NewModel()
		f, _, err := gip.PostPartial(m, a, b, gip.Partial{}, gip.Eager(gip.Options{}))
		require.NoError(t, err)
		guide := m.Constraints()[len(m.Constraints())-1].(hints.Guided).Guide(hints.Purpose{})
		sources, targets := random.Perm(a.NumVertices()), random.Perm(b.NumVertices())
		m.Push()
		m.Assign(f.Var(sources[0]), targets[0])
		require.True(t, must(m.Propagate(t.Context())))

		allowed := map[hints.Pair]bool{}
		targetGroup := testgraphs.Isomorphisms(b, b)
		for _, here := range testgraphs.Isomorphisms(a, a) {
			for _, there := range targetGroup {
				if here[sources[0]] == sources[0] && there[targets[0]] == targets[0] {
					allowed[hints.Pair{Var: f.Var(here[sources[1]]), Value: there[targets[1]]}] = true
				}
			}
		}
		for _, p := range must(guide.FailWith(t.Context(), hints.Pair{Var: f.Var(sources[1]), Value: targets[1]}, nil)) {
			require.True(t, allowed[p], testgraphs.Context(seed, a, b))
			excluded++
		}
	}
	require.Greater(t, excluded, 100)
}
