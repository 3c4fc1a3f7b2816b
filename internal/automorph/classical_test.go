package automorph

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/structure"
	"github.com/isoprop/isoprop/internal/testgraphs"
)

func TestTellsClassicalPlanes(t *testing.T) {
	check := func(g *graph.Graph, want bool) {
		for seed := range uint64(20) {
			s := structure.Build(g.Shuffle(seed))[0]
			sides, _ := bipartition(s)
			require.Equal(t, want, isClassical(s, sides[1]))
		}
	}
	for _, order := range []string{"9", "11", "16"} {
		check(testgraphs.Make(t, "projective-plane "+order), true)
	}
	check(testgraphs.HallPlane(t), false)
}
