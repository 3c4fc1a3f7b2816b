package automorph

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestTheCheckRejectsWhatIsNoAutomorphism(t *testing.T) {
	g := structure.Build(testgraphs.Parse(t, "a-b b-c c-d e:red f:blue g-h/x h-i/y"))[0]
	require.True(t, allAutomorphisms(g, []Permutation{{{0, 3}, {3, 0}, {1, 2}, {2, 1}}}))
	for _, wrong := range []Permutation{{{0, 3}, {3, 0}}, {{4, 5}, {5, 4}}, {{6, 8}, {8, 6}}, {{0, 3}}} {
		require.False(t, allAutomorphisms(g, []Permutation{wrong}), wrong)
	}
}
