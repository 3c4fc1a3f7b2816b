package graph

import (
	"slices"
	"sync"

	"github.com/isoprop/isoprop/graph/internal/huge"
)

// side says at which of its ends an edge is listed.
type side uint8

const (
	atTail side = 1 << iota
	atHead
)

// adjacency holds all neighbour lists in one array, each in edge order.
type adjacency struct {
	start, to []int32
	side      side

	edgesOnce sync.Once
	edges     []int32 // built on demand: unlabelled graphs never need it
}

func (a *adjacency) of(v int) []int32 { return a.to[a.start[v]:a.start[v+1]:a.start[v+1]] }

func newAdjacency(vertices int, ends []edgeEnds, side side) *adjacency {
	// Counting two places up lets the fill use start[v+1] as v's cursor, which
	// leaves it at the start of v+1.
	start := huge.Make[int32](vertices + 2)
	for _, e := range ends {
		if side&atTail != 0 {
			start[e.from+2]++
		}
		if side.listsHead(e) {
			start[e.to+2]++
		}
	}
	for v := 1; v < len(start); v++ {
		start[v] += start[v-1]
	}
	to := huge.Make[int32](int(start[vertices+1]))
	cursor := start[1:]
	for _, e := range ends {
		if side&atTail != 0 {
			to[cursor[e.from]] = e.to
			cursor[e.from]++
		}
		if side.listsHead(e) {
			to[cursor[e.to]] = e.from
			cursor[e.to]++
		}
	}
	return &adjacency{start: start[:vertices+1], to: to, side: side}
}

// listsHead keeps an undirected loop from being listed twice.
func (s side) listsHead(e edgeEnds) bool { return s == atHead || s&atHead != 0 && e.from != e.to }

func (a *adjacency) edgesOf(v int, ends []edgeEnds) []int32 {
	a.edgesOnce.Do(func() {
		a.edges = make([]int32, len(a.to))
		cursor := slices.Clone(a.start)
		for i, e := range ends {
			if a.side&atTail != 0 {
				a.edges[cursor[e.from]] = int32(i)
				cursor[e.from]++
			}
			if a.side.listsHead(e) {
				a.edges[cursor[e.to]] = int32(i)
				cursor[e.to]++
			}
		}
	})
	return a.edges[a.start[v]:a.start[v+1]:a.start[v+1]]
}

// shortList is the length up to which comparing all pairs beats marking, which
// misses the cache on large graphs.
const shortList = 8

// simple reports whether no list holds its own vertex or a vertex twice.
func (a *adjacency) simple() bool {
	var seenBy []int32
	for v := range len(a.start) - 1 {
		list, self := a.of(v), int32(v)
		if len(list) <= shortList {
			for i, w := range list {
				if w == self || slices.Contains(list[:i], w) {
					return false
				}
			}
			continue
		}
		if seenBy == nil {
			seenBy = make([]int32, len(a.start))
		}
		seenBy[v] = self + 1
		for _, w := range list {
			if seenBy[w] == self+1 {
				return false
			}
			seenBy[w] = self + 1
		}
	}
	return true
}
