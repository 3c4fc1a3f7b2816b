package partition_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestTheCellsKeepJustTheIsomorphisms(t *testing.T) {
	for seed, random := range testgraphs.Seeds(600) {
		a, b := testgraphs.RandomPair(t, random, 6)
		m := cp.NewModel()
		f, err := gip.Post(m, a, b, gip.Options{Filter: []gip.Filter{gip.ILL, gip.Both, gip.Auto}[seed%3]})
		require.NoError(t, err)
		var vars []cp.Var
		for u := range a.NumVertices() {
			vars = append(vars, f.Var(u))
		}
		testgraphs.CheckStore(t, random, m, vars, testgraphs.Isomorphisms(a, b), testgraphs.Context(seed, a, b))
	}
}
