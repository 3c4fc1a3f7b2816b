package gip_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// chromatic evaluates the chromatic polynomial by deletion and contraction.
func chromatic(order int, edges [][2]int, colours int64) int64 {
	if len(edges) == 0 {
		return new(big.Int).Exp(big.NewInt(colours), big.NewInt(int64(order)), nil).Int64()
	}
	u, w := edges[0][0], edges[0][1]
	if u == w {
		return 0
	}
	contracted := slices.Clone(edges[1:])
	for i := range contracted {
		for end, v := range contracted[i] {
			if v == w {
				contracted[i][end] = u
			}
		}
	}
	return chromatic(order, edges[1:], colours) - chromatic(order-1, contracted, colours)
}

func TestHomomorphismsIntoCompleteGraphsAreColourings(t *testing.T) {
	for seed, random := range testgraphs.Seeds(200) {
		order, colours := 1+random.IntN(9), 1+random.IntN(6)
		b := graph.NewBuilder(order, false)
		var edges [][2]int
		for range random.IntN(13) {
			if u, w := random.IntN(order), random.IntN(order); u != w || seed%10 == 0 {
				edges = append(edges, [2]int{u, w})
				b.AddEdge(u, w)
			}
		}
		pattern, target := gip.NewPattern(testgraphs.Build(t, b), gip.Homomorphism), testgraphs.Make(t, fmt.Sprint("complete ", colours))
		want := chromatic(order, edges, int64(colours))
		require.Equal(t, want, must(pattern.Count(t.Context(), target, gip.Options{})).Count.Int64(), seed)
		require.Equal(t, want > 0, must(pattern.Find(t.Context(), target, gip.Eager(gip.Options{}))).Image != nil, seed)
	}
}

func TestHomomorphismsOfCyclesAreClosedWalks(t *testing.T) {
	for seed, random := range testgraphs.Seeds(60) {
		order, length, directed, withEdges := 2+random.IntN([]int{6, 90}[seed%2]), 3+random.IntN(5), seed%3 == 0, seed%4 == 0
		b, matrix := graph.NewBuilder(order, directed), make([]int64, order*order)
		for range 2 * order {
			u, w := random.IntN(order), random.IntN(order)
			b.AddEdge(u, w)
			matrix[u*order+w]++
			if !directed && u != w {
				matrix[w*order+u]++
			}
		}
		var trace int64
		for start := range order {
			walks := make([]int64, order)
			walks[start] = 1
			for range length {
				next := make([]int64, order)
				for at, count := range matrix {
					if !withEdges {
						count = min(count, 1)
					}
					next[at%order] += walks[at/order] * count
				}
				walks = next
			}
			trace += walks[start]
		}
		cycle := graph.NewBuilder(length, directed)
		for u := range length {
			cycle.AddEdge(u, (u+1)%length)
		}
		r := must(gip.NewPattern(testgraphs.Build(t, cycle), gip.Homomorphism).Count(t.Context(), testgraphs.Build(t, b), gip.Options{WithEdges: withEdges}))
		require.Equal(t, trace, r.Count.Int64(), seed)
	}
}
