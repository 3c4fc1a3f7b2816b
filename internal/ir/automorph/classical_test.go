package automorph

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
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

// TestGraphsThatResemblePlanes swaps the ends of two incidences, which keeps all degrees.
func TestGraphsThatResemblePlanes(t *testing.T) {
	plane := testgraphs.HallPlane(t)
	for seed, random := range testgraphs.Seeds(100) {
		var lines, points []int
		for e := range plane.NumEdges() {
			u, v := plane.Edge(e)
			lines, points = append(lines, max(u, v)), append(points, min(u, v))
		}
		for range 1 + seed {
			i, j := random.IntN(len(lines)), random.IntN(len(lines))
			incident := func(line, point int) bool {
				for e := range lines {
					if lines[e] == line && points[e] == point {
						return true
					}
				}
				return false
			}
			if !incident(lines[i], points[j]) && !incident(lines[j], points[i]) {
				points[i], points[j] = points[j], points[i]
			}
		}
		b := graph.NewBuilder(plane.NumVertices(), false)
		for e := range lines {
			b.AddEdge(lines[e], points[e])
		}
		g := testgraphs.Build(t, b)
		pair := structure.Build(g, g.Shuffle(seed))
		image, _, err := NewSolver(t.Context(), Options{}).Isomorphism(Equitable(pair[0]), Equitable(pair[1]))
		require.NoError(t, err)
		require.NotNil(t, image, "seed %d", seed)
	}
}
