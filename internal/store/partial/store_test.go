package partial_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestTheBoundKeepsJustTheMapsWithinABudget(t *testing.T) {
	for seed, random := range testgraphs.Seeds(500) {
		style := testgraphs.RandomStyle(random)
		a, b := style.Random(t, random, 1+random.IntN(4)), style.Random(t, random, 1+random.IntN(4))
		m, budget := cp.NewModel(), random.IntN(8)
		f, edits, err := gip.PostPartial(m, a, b, gip.Partial{}, gip.Options{})
		require.NoError(t, err)
		m.SetMax(edits, budget)
		maps := slices.DeleteFunc(testgraphs.PartialMaps(a, b), func(image []int) bool {
			cost, err := check.CountEdits(a, b, image)
			require.NoError(t, err)
			return cost > budget
		})
		var vars []cp.Var
		for u := range a.NumVertices() {
			vars = append(vars, f.Var(u))
		}
		testgraphs.CheckStore(t, random, m, vars, maps, testgraphs.Context(seed, a, b))
	}
}
