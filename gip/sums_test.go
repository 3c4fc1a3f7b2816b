package gip_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// denseGraph joins each pair with some chance, more often among the first vertices.
func denseGraph(t *testing.T, random *rand.Rand, style testgraphs.Style, order int, chance float64) *graph.Graph {
	b := graph.NewBuilder(order, style.Directed)
	for v := range order {
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(random.IntN(max(style.VertexLabels, 1))))
		for w := range v + 1 {
			for tries := 0; (w < v || style.Multi && random.IntN(9) == 0) && random.Float64() < chance*(1+3/float64(w+2))/float64(1+8*tries); tries++ {
				ends := [2]int{v, w}
				first := random.IntN(2)
				b.SetEdgeAttribute(graph.LabelAttribute, b.AddEdge(ends[first], ends[1-first]), graph.Int(random.IntN(max(style.EdgeLabels, 1))))
				if !style.Multi {
					break
				}
			}
		}
	}
	return testgraphs.Build(t, b)
}

func TestSumsOfHomomorphismsAgreeWithSearch(t *testing.T) {
	for seed, random := range testgraphs.Seeds(200) {
		style, order := testgraphs.Style{}, 2+random.IntN(5)
		if seed%2 == 0 {
			style = testgraphs.RandomStyle(random)
		}
		target := denseGraph(t, random, style, 6+random.IntN(14), 0.1+0.4*random.Float64())
		if seed%10 == 1 {
			order, target = min(order, 4), denseGraph(t, random, style, 65+random.IntN(100), 0.15)
		}
		options := gip.Options{Distinct: seed%3 == 0, Threads: 1 + int(seed%2), Cache: &gip.Cache{}}
		for _, mode := range []gip.Mode{gip.Subgraph, gip.Induced, gip.Homomorphism} {
			options.Distinct = options.Distinct && mode != gip.Homomorphism
			source := denseGraph(t, random, style, order, 0.15+0.3*random.Float64())
			count := func(sums bool) string {
				m := cp.NewModel()
				f := must(gip.NewPattern(source, mode).Post(m, target, gip.Summing(options, sums)))
				switch seed % 7 {
				case 0:
					f.Pin(0, 1)
				case 1:
					f.Forbid(1, 0, 3)
				case 2:
					f.RelateVertices(func(u, v int) bool { return (u+v)%5 != 0 })
				case 3:
					f.RelateEdges(func(e, image int) bool { return (e%2+image)%6 != 0 })
				}
				return must(search.Count(t.Context(), m, search.Options{})).Count.String()
			}
			require.Equal(t, count(false), count(true), "%v %s", mode, testgraphs.Context(seed, source, target))
		}
	}
}

func TestACensusCountsEachMapOnce(t *testing.T) {
	const order = 5
	target := denseGraph(t, rand.New(rand.NewPCG(1, 2)), testgraphs.Style{}, 24, 0.3).WithLabels([]string{}, []string{})
	options, total := gip.Summing(gip.Options{Cache: &gip.Cache{}}, true), new(big.Int)
	for edges := range 1 << (order * (order - 1) / 2) {
		b, bit := graph.NewBuilder(order, false), 1
		for u := range order {
			for w := range u {
				if edges&bit != 0 {
					b.AddEdge(u, w)
				}
				bit *= 2
			}
		}
		total.Add(total, must(gip.NewPattern(testgraphs.Build(t, b), gip.Induced).Count(t.Context(), target, options)).Count)
	}
	require.Equal(t, new(big.Int).MulRange(24-order+1, 24), total)
}

func TestSumsAreExactPastAWord(t *testing.T) {
	target := testgraphs.Make(t, "bipartite 4 1700")
	want := new(big.Int).MulRange(1700-5, 1700)
	require.Equal(t, want.Mul(want, big.NewInt(4*3)), must(gip.NewPattern(testgraphs.Make(t, "bipartite 2 6"), gip.Subgraph).Count(t.Context(), target, gip.Summing(gip.Options{}, true))).Count)

	// These terms are too large for the sums, so the search takes over.
	want = new(big.Int).MulRange(1700-8, 1700)
	require.Equal(t, want.Mul(want, big.NewInt(4)), must(gip.NewPattern(testgraphs.Make(t, "star 9"), gip.Subgraph).Count(t.Context(), target, gip.Summing(gip.Options{}, true))).Count)
}

func TestAStoppedSumIsNotComplete(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	result := must(gip.NewPattern(testgraphs.Make(t, "cycle 8"), gip.Subgraph).Count(ctx, testgraphs.Make(t, "sparse 2000 200000"), gip.Options{}))
	require.False(t, result.Complete)
}
