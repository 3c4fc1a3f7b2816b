package homcount_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/match/homcount"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func randomGraph(random *rand.Rand, order int, chance float64) *structure.Graph {
	lists, g := make([][]int32, order), &structure.Graph{Start: []int32{0}}
	for v := range int32(order) {
		for w := range v {
			if random.Float64() < chance || v == 1 {
				lists[v], lists[w] = append(lists[v], w), append(lists[w], v)
			}
		}
	}
	for _, list := range lists {
		g.To = append(g.To, list...)
		g.Start = append(g.Start, int32(len(g.To)))
	}
	return g
}

// instance allows images by a hash, unless it is plain.
type instance struct {
	homcount.Problem
	target  *structure.Graph
	isPlain bool
}

func (c instance) allowsVertex(u, v int32) bool { return c.isPlain || (u%2+v)%7 != 0 }

func (c instance) allowsEdge(u, w, v, y int32) bool {
	return c.isPlain || (u+w)%2 == 0 || (v+2*y)%5 != 0
}

func (c instance) enumerate(image []int32) (count int64) {
	w := int32(len(image))
	if int(w) == c.Source.Order() {
		return 1
	}
	for y := range int32(c.target.Order()) {
		fits := c.allowsVertex(w, y) && (c.Shared || !slices.Contains(image, y))
		for u, v := range image {
			isEdge, isThere := slices.Contains(c.Source.Neighbors(w), int32(u)), slices.Contains(c.target.Neighbors(v), y)
			fits = fits && (isEdge && isThere && c.allowsEdge(int32(u), w, v, y) || !isEdge && (!isThere || !c.Induced))
		}
		if fits {
			count += c.enumerate(append(image, y))
		}
	}
	return count
}

func TestCountsAgreeWithEnumeration(t *testing.T) {
	for seed, random := range testgraphs.Seeds(300) {
		c := instance{target: randomGraph(random, 5+random.IntN(5), 0.6), isPlain: seed%2 == 0}
		c.Source, c.Induced, c.Shared = randomGraph(random, 2+random.IntN(5), 0.4+0.6*random.Float64()), seed%3 == 1, seed%3 == 2
		if seed%50 == 0 {
			c.Source, c.target = randomGraph(random, 3, 1), randomGraph(random, 80, 0.9) // a matrix of several words
		}
		c.Shares, c.Symmetries = slices.Repeat([]float64{1}, c.Source.Order()), 1
		c.Vertices = func(u int32) func(int32) bool { return func(v int32) bool { return c.allowsVertex(u, v) } }
		c.Arcs = func(u, arc int32) func(int32, int32) bool {
			return func(v, there int32) bool { return c.allowsEdge(u, c.Source.To[arc], v, c.target.To[there]) }
		}
		plan := new(homcount.Target).Plan(c.Problem, c.target, 1e30)
		require.NotNil(t, plan, seed)
		require.Equal(t, c.enumerate(nil), plan.Count(t.Context(), 2).Int64(), seed)
	}
}
