package gip

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/parity"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// explain says why two graphs that are known to differ do, trying the reasons
// that are easiest to check first.
func explain(ctx context.Context, a, b *graph.Graph) string {
	if a.NumVertices() != b.NumVertices() {
		return fmt.Sprintf("A has %s, B has %d", vertices(a.NumVertices()), b.NumVertices())
	}
	if a.NumEdges() != b.NumEdges() {
		return fmt.Sprintf("A has %s, B has %d", edges(a.NumEdges()), b.NumEdges())
	}
	for _, reason := range []func(a, b *graph.Graph) string{byLabels, byLoops, byDegrees} {
		if text := reason(a, b); text != "" {
			return text
		}
	}
	pair := structure.Build(a, b)
	if text := byRefinement(ctx, a, b, pair); text != "" {
		return text
	}
	if text := byComponents(pair); text != "" {
		return text
	}
	if text := byDistances(ctx, a, b, pair); text != "" {
		return text
	}
	if byParity(ctx, pair) {
		return "after refinement with distances, the equations that the small classes impose have no solution modulo 2 or 3"
	}
	return "refinement cannot tell A from B, but an exhaustive search found no isomorphism"
}

func plural(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", count, many)
}

func vertices(count int) string { return plural(count, "vertex", "vertices") }

func edges(count int) string { return plural(count, "edge", "edges") }

// firstUnequal returns the greatest key that A and B have unequally often.
func firstUnequal[K cmp.Ordered](items [2]int, key func(side, item int) K) (found K, counts [2]int, ok bool) {
	tally := map[K][2]int{}
	for side := range items {
		for item := range items[side] {
			k := key(side, item)
			count := tally[k]
			count[side]++
			tally[k] = count
		}
	}
	maps.DeleteFunc(tally, func(_ K, count [2]int) bool { return count[0] == count[1] })
	if len(tally) == 0 {
		return found, counts, false
	}
	found = slices.Max(slices.Collect(maps.Keys(tally)))
	return found, tally[found], true
}

// byVertexKey reports a property that unequally many vertices have.
func byVertexKey[K cmp.Ordered](a, b *graph.Graph, key func(g *graph.Graph, v int) K, describe func(K) string) string {
	graphs := [2]*graph.Graph{a, b}
	k, counts, ok := firstUnequal([2]int{a.NumVertices(), b.NumVertices()}, func(side, v int) K { return key(graphs[side], v) })
	if !ok {
		return ""
	}
	return fmt.Sprintf("A has %s %s, B has %d", vertices(counts[0]), describe(k), counts[1])
}

func byLabels(a, b *graph.Graph) string {
	if a.HasVertexLabels() || b.HasVertexLabels() {
		if text := byVertexKey(a, b, (*graph.Graph).VertexLabel, func(label string) string { return "with label " + label }); text != "" {
			return text
		}
	}
	if !a.HasEdgeLabels() && !b.HasEdgeLabels() {
		return ""
	}
	graphs := [2]*graph.Graph{a, b}
	label, counts, ok := firstUnequal([2]int{a.NumEdges(), b.NumEdges()}, func(side, e int) string { return graphs[side].EdgeLabel(e) })
	if !ok {
		return ""
	}
	return fmt.Sprintf("A has %s with label %s, B has %d", edges(counts[0]), label, counts[1])
}

func byLoops(a, b *graph.Graph) string {
	if a.Simple() && b.Simple() {
		return ""
	}
	loops := func(g *graph.Graph, v int) (count int) {
		for _, w := range g.Neighbors(v) {
			if int(w) == v {
				count++
			}
		}
		return count
	}
	return byVertexKey(a, b, loops, func(count int) string { return "with " + plural(count, "loop", "loops") })
}

func byDegrees(a, b *graph.Graph) string {
	if !a.Directed() {
		return byVertexKey(a, b, (*graph.Graph).Degree, func(degree int) string { return fmt.Sprintf("of degree %d", degree) })
	}
	both := func(g *graph.Graph, v int) int64 {
		return int64(len(g.Neighbors(v)))<<32 | int64(len(g.InNeighbors(v)))
	}
	return byVertexKey(a, b, both, func(key int64) string {
		return fmt.Sprintf("of out-degree %d and in-degree %d", key>>32, int32(key))
	})
}

// explainWork bounds each search for a reason to a fraction of a second.
const explainWork = 8_000_000

// unequalClass describes a class that A and B have unequally many vertices of.
func unequalClass(a, b *graph.Graph, classes [][]int32) string {
	class, counts, ok := firstUnequal([2]int{a.NumVertices(), b.NumVertices()}, func(side, v int) int32 { return classes[side][v] })
	if !ok {
		return ""
	}
	if counts[0] == 0 {
		return fmt.Sprintf("B has %s like its vertex %q, A has 0", vertices(counts[1]), b.Name(slices.Index(classes[1], class)))
	}
	return fmt.Sprintf("A has %s like its vertex %q, B has %d", vertices(counts[0]), a.Name(slices.Index(classes[0], class)), counts[1])
}

func byRefinement(ctx context.Context, a, b *graph.Graph, pair []*structure.Graph) string {
	const leastRounds = 2
	rounds := refine.NewRounds(pair...)
	for round := 1; round <= max(leastRounds, explainWork/pair[0].Volume()) && ctx.Err() == nil; round++ {
		if !rounds.Next() {
			return ""
		}
		if text := unequalClass(a, b, rounds.Labels); text != "" {
			return fmt.Sprintf("after round %d of refinement, %s", round, text)
		}
	}
	source, target := refine.New(pair[0]), refine.New(pair[1])
	if source.Start() != target.Start() || !target.Match(source.Record(nil)) || source.Discrete() {
		return "refinement, run to its end, gives A and B different classes of vertices"
	}
	return ""
}

func byComponents(pair []*structure.Graph) string {
	var sizes [2][]int
	for side, g := range pair {
		for _, component := range g.Components() {
			sizes[side] = append(sizes[side], len(component))
		}
	}
	size, counts, ok := firstUnequal([2]int{len(sizes[0]), len(sizes[1])}, func(side, i int) int { return sizes[side][i] })
	if !ok {
		return ""
	}
	return fmt.Sprintf("A has %s of %s, B has %d", plural(counts[0], "component", "components"), vertices(size), counts[1])
}

func byDistances(ctx context.Context, a, b *graph.Graph, pair []*structure.Graph) string {
	if refine.DistanceCost(pair[0]) > explainWork {
		return ""
	}
	keys := make([][]int32, len(pair))
	for side, g := range pair {
		keys[side] = new(refine.Distances).Keys(ctx, refine.New(g))
		if keys[side] == nil {
			return ""
		}
	}
	if text := unequalClass(a, b, keys); text != "" {
		return "by the number of vertices at each distance, " + text
	}
	return ""
}

func byParity(ctx context.Context, pair []*structure.Graph) bool {
	if refine.DistanceCost(pair[0]) > explainWork {
		return false
	}
	var sides [2]*refine.Partition
	for side, g := range pair {
		sides[side] = refine.New(g)
		sides[side].Start()
		sides[side].Refine()
		sides[side].SplitAll(new(refine.Distances).Keys(ctx, sides[side]))
		sides[side].Refine()
	}
	filter := parity.Filter{Source: sides[0], Target: sides[1]}
	return ctx.Err() == nil && slices.Equal(sides[0].Splits(), sides[1].Splits()) && !filter.Run(ctx)
}
