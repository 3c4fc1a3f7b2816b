package propagators

const unmatched = -1

// matcher finds which edges of a bipartite graph of variables and values lie in
// a matching that covers every variable (Régin 1994). It reuses its memory, and
// its searches keep their own stacks.
type matcher struct {
	start, values  []int32 // the values of variable i are values[start[i]:start[i+1]]
	valueOf, owner []int32

	cameFrom, queue []int32

	// After classify, component[i] names the strongly connected component of
	// variable i, and escapes[i] says whether it can hand its value on along a
	// path that ends at a free value.
	component, low, cursor []int32
	escapes                []bool
	path, open             []int32
}

func (g *matcher) reset() {
	g.start, g.values, g.valueOf = append(g.start[:0], 0), g.values[:0], g.valueOf[:0]
}

// endVariable closes the list of values being appended. The hint is a value to
// try first, or unmatched; it must be in the list.
func (g *matcher) endVariable(hint int32) {
	g.start, g.valueOf = append(g.start, int32(len(g.values))), append(g.valueOf, hint)
}

func (g *matcher) valuesOf(i int32) []int32 { return g.values[g.start[i]:g.start[i+1]] }

// match extends the hints to a matching of all variables, if there is one.
func (g *matcher) match(values int) bool {
	g.owner = resized(g.owner, values, unmatched)
	g.cameFrom = resized(g.cameFrom, len(g.valueOf), unmatched)
	for i, value := range g.valueOf {
		if value != unmatched && g.owner[value] == unmatched {
			g.owner[value] = int32(i)
		} else {
			g.valueOf[i] = unmatched
		}
	}
	for i, value := range g.valueOf {
		if value == unmatched && !g.augment(int32(i)) {
			return false
		}
	}
	return true
}

// augment searches breadth first for an alternating path to a free value.
func (g *matcher) augment(root int32) bool {
	g.queue, g.cameFrom[root] = append(g.queue[:0], root), root
	for head := 0; head < len(g.queue); head++ {
		i := g.queue[head]
		for _, value := range g.valuesOf(i) {
			if owner := g.owner[value]; owner == unmatched {
				g.flip(i, value)
				return true
			} else if g.cameFrom[owner] == unmatched {
				g.queue, g.cameFrom[owner] = append(g.queue, owner), i
			}
		}
	}
	return false
}

func (g *matcher) flip(i, value int32) {
	for ; value != unmatched; i = g.cameFrom[i] {
		g.owner[value] = i
		value, g.valueOf[i] = g.valueOf[i], value
	}
	for _, visited := range g.queue {
		g.cameFrom[visited] = unmatched
	}
}

// classify runs Tarjan's algorithm on the graph with an arc from each variable
// to the owner of each of its values.
func (g *matcher) classify() {
	n := len(g.valueOf)
	g.component, g.low, g.escapes = resized(g.component, n, unmatched), resized(g.low, n, 0), resized(g.escapes, n, false)
	g.cursor = append(g.cursor[:0], g.start[:n]...)
	for root := range int32(n) {
		if g.low[root] == 0 {
			g.visit(root)
		}
	}
}

// visit numbers variables by their place in g.open, from 1.
func (g *matcher) visit(root int32) {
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
					g.component[member], g.escapes[member] = i, g.escapes[i]
				}
				g.open = g.open[:first]
			}
			continue
		}
		switch next := g.owner[g.values[g.cursor[i]]]; {
		case next == unmatched:
			g.escapes[i] = true
		case g.low[next] == 0:
			enter(next)
			continue // come back to this arc when next is done
		default:
			g.escapes[i] = g.escapes[i] || g.escapes[next]
			if g.component[next] == unmatched {
				g.low[i] = min(g.low[i], g.low[next])
			}
		}
		g.cursor[i]++
	}
}

// indispensable reports whether every matching uses the value.
func (g *matcher) indispensable(value int32) bool {
	return g.owner[value] != unmatched && !g.escapes[g.owner[value]]
}

// supported reports whether some matching gives the value to variable i.
func (g *matcher) supported(i, value int32) bool {
	return !g.indispensable(value) || g.component[g.owner[value]] == g.component[i]
}
