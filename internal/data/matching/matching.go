// Package matching finds matchings in bipartite graphs, and the edges that lie in some.
package matching

import "github.com/isoprop/isoprop/internal/data/memory"

// Unmatched stands for no partner.
const Unmatched = -1

// Graph finds which edges of a bipartite graph of variables and values lie in
// a matching that covers every variable (Régin 1994). It reuses its memory, and
// its searches keep their own stacks.
type Graph struct {
	start, Values  []int32 // the values of variable i are Values[start[i]:start[i+1]]
	ValueOf, Owner []int32

	cameFrom, queue []int32

	// After classify, Component[i] names the strongly connected component of
	// variable i, and escapes[i] says whether it can hand its value on along a
	// path that ends at a free value.
	Component, low, cursor []int32
	escapes                []bool
	path, open             []int32
}

// Reset empties the graph.
func (g *Graph) Reset() {
	g.start, g.Values, g.ValueOf = append(g.start[:0], 0), g.Values[:0], g.ValueOf[:0]
}

// EndVariable closes the list of values being appended. The hint is a value to
// try first, or unmatched; it must be in the list.
func (g *Graph) EndVariable(hint int32) {
	g.start, g.ValueOf = append(g.start, int32(len(g.Values))), append(g.ValueOf, hint)
}

// ValuesOf returns the values of variable i.
func (g *Graph) ValuesOf(i int32) []int32 { return g.Values[g.start[i]:g.start[i+1]] }

// Match extends the hints to a matching of all variables, if there is one.
func (g *Graph) Match(values int) bool {
	g.Owner = memory.Filled(g.Owner, values, Unmatched)
	g.cameFrom = memory.Filled(g.cameFrom, len(g.ValueOf), Unmatched)
	for i, value := range g.ValueOf {
		if value != Unmatched && g.Owner[value] == Unmatched {
			g.Owner[value] = int32(i)
		} else {
			g.ValueOf[i] = Unmatched
		}
	}
	for i, value := range g.ValueOf {
		if value == Unmatched && !g.augment(int32(i)) {
			return false
		}
	}
	return true
}

// augment searches breadth first for an alternating path to a free value.
func (g *Graph) augment(root int32) bool {
	g.queue, g.cameFrom[root] = append(g.queue[:0], root), root
	for head := 0; head < len(g.queue); head++ {
		i := g.queue[head]
		for _, value := range g.ValuesOf(i) {
			if owner := g.Owner[value]; owner == Unmatched {
				g.flip(i, value)
				return true
			} else if g.cameFrom[owner] == Unmatched {
				g.queue, g.cameFrom[owner] = append(g.queue, owner), i
			}
		}
	}
	return false
}

func (g *Graph) flip(i, value int32) {
	for ; value != Unmatched; i = g.cameFrom[i] {
		g.Owner[value] = i
		value, g.ValueOf[i] = g.ValueOf[i], value
	}
	for _, visited := range g.queue {
		g.cameFrom[visited] = Unmatched
	}
}

// Classify runs Tarjan's algorithm on the graph with an arc from each variable
// to the owner of each of its values.
func (g *Graph) Classify() {
	n := len(g.ValueOf)
	g.Component, g.low, g.escapes = memory.Filled(g.Component, n, Unmatched), memory.Filled(g.low, n, 0), memory.Filled(g.escapes, n, false)
	g.cursor = append(g.cursor[:0], g.start[:n]...)
	for root := range int32(n) {
		if g.low[root] == 0 {
			g.visit(root)
		}
	}
}

// visit numbers variables by their place in g.open, from 1.
func (g *Graph) visit(root int32) {
	enter := func(i int32) {
		g.path, g.open = append(g.path, i), append(g.open, i)
		g.low[i] = int32(len(g.open))
	}
	for enter(root); len(g.path) > 0; {
		i := g.path[len(g.path)-1]
		if g.cursor[i] == g.start[i+1] {
			g.path = g.path[:len(g.path)-1]
			if first := g.low[i] - 1; g.open[first] == i {
				for _, member := range g.open[first:] {
					g.Component[member], g.escapes[member] = i, g.escapes[i]
				}
				g.open = g.open[:first]
			}
			continue
		}
		switch next := g.Owner[g.Values[g.cursor[i]]]; {
		case next == Unmatched:
			g.escapes[i] = true
		case g.low[next] == 0:
			enter(next)
			continue // come back to this arc when next is done
		default:
			g.escapes[i] = g.escapes[i] || g.escapes[next]
			if g.Component[next] == Unmatched {
				g.low[i] = min(g.low[i], g.low[next])
			}
		}
		g.cursor[i]++
	}
}

// Indispensable reports whether every matching uses the value.
func (g *Graph) Indispensable(value int32) bool {
	return g.Owner[value] != Unmatched && !g.escapes[g.Owner[value]]
}

// Supported reports whether some matching gives the value to variable i.
func (g *Graph) Supported(i, value int32) bool {
	return !g.Indispensable(value) || g.Component[g.Owner[value]] == g.Component[i]
}
