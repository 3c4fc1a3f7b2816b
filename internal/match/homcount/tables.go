package homcount

import (
	"sync"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// tables holds those that have been filled.
type tables[N numeric] struct {
	mutex   sync.Mutex
	known   map[*expr][]N
	entries int
}

// tableOf returns nil for the full set of arcs.
func (j job[N]) tableOf(e *expr) []N {
	// However small the cache, a few tables of arcs stay, so that the threads of one loop fill each once.
	const leastTables, entryBytes = 6, 8
	t := &j.tables
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.known == nil || t.known[e] == nil && t.entries > max(leastTables*len(j.graph.to), memory.CacheBytes()/entryBytes) {
		t.known, t.entries = map[*expr][]N{}, 0
	}
	return j.filled(e)
}

func (j job[N]) filled(e *expr) []N {
	table := j.tables.known[e]
	if table != nil || e.isFull() && e.onArcs {
		return table
	}
	length := j.graph.order()
	if e.onArcs {
		length = len(j.graph.to)
	}
	table = memory.Make[N](length)
	switch e.op {
	case opSet:
		for i := range table {
			if e.members == nil || bitset.Has(e.members, i) {
				table[i] = 1
			}
		}
	case opTimes:
		x, y := j.filled(e.a), j.filled(e.b)
		for i := range table {
			table[i] = x[i] * y[i]
		}
	case opLeaf:
		j.fillLeaf(table, j.filled(e.a), j.filled(e.b))
	default:
		j.fillEar(table, e)
	}
	if !j.stopped.Load() {
		j.tables.known[e] = table
		j.tables.entries += length
	}
	return table
}

// eachVertex gives each thread a function of its own.
func (j job[N]) eachVertex(start func() func(v int32)) {
	j.sumOverChunks(func() func(first, end int32) N {
		visit := start()
		return func(first, end int32) N {
			for v := first; v < end; v++ {
				visit(v)
			}
			return 0
		}
	})
}

func (j job[N]) fillLeaf(table, arcs, leaf []N) {
	g := j.graph
	j.eachVertex(func() func(int32) {
		return func(v int32) { table[v] = gather(g.to, arcs, leaf, g.start[v], g.start[v+1]) }
	})
}

// fillEar takes each edge from its earlier end, so that it reads the shorter list.
func (j job[N]) fillEar(table []N, e *expr) {
	g, reverse := j.graph, j.graph.reverse()
	sides, tip := [2][]N{j.filled(e.a), j.filled(e.c)}, j.filled(e.b)
	passes := 2
	if e.a == e.c {
		passes = 1
	}
	j.eachVertex(func() func(int32) {
		marks := memory.Make[N](g.order())
		return func(v int32) {
			for pass := 0; pass < passes && g.middle[v] < g.start[v+1]; pass++ {
				mark(marks, g.to, sides[pass], tip, g.start[v], g.start[v+1])
				for arc := g.middle[v]; arc < g.start[v+1]; arc++ {
					w := g.to[arc]
					total := gather(g.to, sides[1-pass], marks, g.start[w], g.start[w+1])
					if pass == 0 {
						table[arc] = total
					}
					if pass == passes-1 {
						table[reverse[arc]] = total
					}
				}
				for _, y := range g.to[g.start[v]:g.start[v+1]] {
					marks[y] = 0
				}
			}
		}
	})
}

func mark[N numeric](marks []N, to []int32, arcs, tip []N, first, end int32) {
	for arc := first; arc < end; arc++ {
		y := to[arc]
		marks[y] = tip[y]
		if arcs != nil {
			marks[y] *= arcs[arc]
		}
	}
}

// gather adds up a table at the heads of some arcs, times the table of those unless it is nil.
func gather[N numeric](to []int32, arcs, table []N, first, end int32) (total N) {
	heads := to[first:end]
	if arcs == nil {
		for _, y := range heads {
			total += table[y]
		}
		return total
	}
	for i, weight := range arcs[first:end][:len(heads)] {
		total += weight * table[heads[i]]
	}
	return total
}
