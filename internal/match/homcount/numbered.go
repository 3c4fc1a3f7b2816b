package homcount

import (
	"slices"
	"sync"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// numbered is the target in the order of falling degrees, with sorted lists. So few neighbours come before a vertex, even at a hub.
type numbered struct {
	start, to []int32
	// middle is the first arc of each vertex to a later one.
	middle []int32
	// original is by new number, and own is its inverse.
	original, own []int32
	given         *structure.Graph
	// chunks divides the vertices into ranges that threads take in turn.
	chunks []int32
	// reverse returns the opposite of each arc.
	reverse func() []int32
}

func number(given *structure.Graph) *numbered {
	// A chunk is worth some microseconds at least, and a hub is alone in its own.
	const chunkArcs = 1024
	n := given.Order()
	g := &numbered{given: given, start: memory.Make[int32](n + 1), middle: memory.Make[int32](n), to: memory.Make[int32](len(given.To)), chunks: []int32{0}}
	g.sortByDegree()
	for v, old := range g.original {
		g.start[v+1] = g.start[v] + given.Degree(old)
		if v == n-1 || g.start[v+1]-g.start[g.chunks[len(g.chunks)-1]] >= chunkArcs {
			g.chunks = append(g.chunks, int32(v+1))
		}
	}
	g.fillLists()
	g.reverse = sync.OnceValue(g.findReverse)
	return g
}

func (g *numbered) sortByDegree() {
	n, most := int32(g.given.Order()), int32(0)
	for v := range n {
		most = max(most, g.given.Degree(v))
	}
	next := make([]int32, most+2)
	for v := range n {
		next[most-g.given.Degree(v)+1]++
	}
	for i := range most {
		next[i+1] += next[i]
	}
	g.original, g.own = memory.Make[int32](int(n)), memory.Make[int32](int(n))
	for v := range n {
		at := &next[most-g.given.Degree(v)]
		g.original[*at], g.own[v] = v, *at
		*at++
	}
}

// fillLists has each vertex enter itself in the lists of its neighbours, which so come out sorted.
func (g *numbered) fillLists() {
	next := memory.Make[int32](len(g.own))
	for old, v := range g.own {
		next[old] = g.start[v]
	}
	for v, old := range g.original {
		g.middle[v] = next[old]
		for _, w := range g.given.Neighbors(old) {
			g.to[next[w]] = int32(v)
			next[w]++
		}
	}
}

func (g *numbered) findReverse() []int32 {
	reverse, next := memory.Make[int32](len(g.to)), slices.Clone(g.start)
	for arc, w := range g.to {
		reverse[arc] = next[w]
		next[w]++
	}
	return reverse
}

func (g *numbered) order() int { return len(g.middle) }

func (g *numbered) greatestDegree() int { return int(g.start[1]) }

// verticesWith returns nil for a nil test, which all pass.
func (g *numbered) verticesWith(test func(v int32) bool) bitset.Set {
	if test == nil {
		return nil
	}
	set := bitset.New(g.order())
	for old, v := range g.own {
		if test(int32(old)) {
			bitset.Add(set, v)
		}
	}
	return set
}

func (g *numbered) arcsWith(test func(v, there int32) bool) bitset.Set {
	if test == nil {
		return nil
	}
	set, next, reverse := bitset.New(len(g.to)), slices.Clone(g.start), g.reverse()
	for _, old := range g.original {
		for there := g.given.Start[old]; there < g.given.Start[old+1]; there++ {
			back := &next[g.own[g.given.To[there]]]
			if test(old, there) {
				bitset.Add(set, reverse[*back])
			}
			*back++
		}
	}
	return set
}
