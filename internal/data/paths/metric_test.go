package paths_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func allDistances(m *paths.Metric) [][]wide.Int {
	n := m.Graph.NumVertices()
	d := make([][]wide.Int, n)
	for v := range d {
		d[v] = slices.Repeat([]wide.Int{wide.Infinite()}, n)
		d[v][v] = wide.Int{}
		for i, w := range m.Graph.Neighbors(v) {
			length := wide.Of(1)
			if m.Lengths != nil {
				length = m.Lengths[m.Graph.OutEdges(v)[i]]
			}
			d[v][w] = wide.Min(d[v][w], length)
		}
	}
	for k := range d {
		for i := range d {
			for j := range d {
				if !d[i][k].IsInfinite() && !d[k][j].IsInfinite() {
					d[i][j] = wide.Min(d[i][j], d[i][k].Add(d[k][j]))
				}
			}
		}
	}
	return d
}

func TestAMetricAgreesWithFloydAndWarshall(t *testing.T) {
	for seed, random := range testgraphs.Seeds(300) {
		n := 1 + random.IntN(70)
		b := graph.NewBuilder(n, seed%2 == 0)
		m := &paths.Metric{}
		for range random.IntN(3 * n) {
			b.AddEdge(random.IntN(n), random.IntN(n))
			if seed%3 > 0 {
				m.Lengths = append(m.Lengths, []wide.Int{{}, wide.Of(1), wide.Of(3), wide.Of(1).Up(70), wide.Infinite()}[random.IntN(5)])
			}
		}
		m.Graph = testgraphs.Build(t, b)
		want := allDistances(m)
		for range 100 {
			from, to, radius := random.IntN(n), random.IntN(n), wide.Of(random.IntN(5))
			if !radius.Less(want[from][to]) {
				got, _ := m.Around(to, true, radius).DistanceOf(from)
				require.Equal(t, want[from][to], got, seed)
			}
			require.Equal(t, want[from][to], m.Between(from, to), seed)
			require.Equal(t, !want[from][to].IsInfinite(), m.Reaches(from, to), seed)
		}
	}
}
