package randommodel

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

type graph struct {
	directed bool
	vertices []vertex
	edges    []edge
	// between lists the edges from one vertex to another, and around the vertices joined to each.
	between  map[[2]int][]int
	around   [][]int
	parallel bool
}

type vertex struct {
	name, label int
	x           *big.Int
	// pin is 0, or names the one vertex of the other graph that a large partial map must pair this with.
	pin int
}

type edge struct {
	from, to, label int
	w               *big.Int
}

func (g *graph) join(from, to, label int) {
	g.edges = append(g.edges, edge{from: from, to: to, label: label})
}

func (g *graph) clone() *graph {
	return &graph{directed: g.directed, vertices: slices.Clone(g.vertices), edges: slices.Clone(g.edges)}
}

func (m *Model) drawGraphs(large bool) {
	r := m.random
	order, labels := 2+r.IntN(5), pick(r, 1, 1, 2)
	if m.isPartial() {
		order = 2 + r.IntN(3)
	}
	if large {
		order = pick(r, 8+r.IntN(56), 65+r.IntN(16), 65+r.IntN(236)) - 6
		labels = 1 + order/3
	}
	m.source = m.drawShape(order, labels, r.IntN(4) == 0)
	if large {
		m.addTwins(m.source, 3)
	}
	switch {
	case m.Kind == isomorphism:
		m.target = m.source.clone()
	case m.isPartial() && large:
		m.pinMost()
	case m.isPartial():
		m.target = m.drawShape(2+r.IntN(3), labels, m.source.directed)
	case large && r.IntN(2) == 0:
		m.target = m.drawShape(order, 2, m.source.directed)
		m.source = m.drawShape(2+r.IntN(3), 2, m.source.directed)
	default:
		m.target = m.source.clone()
		m.extend(m.target, r.IntN(4), labels)
	}
	m.finish(m.source)
	m.finish(m.target)
}

// drawShape makes a sparse graph. A few have loops, parallel edges or edge labels.
func (m *Model) drawShape(order, labels int, directed bool) *graph {
	r, g := m.random, &graph{directed: directed}
	edgeLabels, tangled := pick(r, 1, 1, 1, 2), r.IntN(8) == 0
	for v := range order {
		g.vertices = append(g.vertices, vertex{label: r.IntN(labels)})
		if v == 1 || v > 1 && r.IntN(order) > 0 {
			g.join(pick(r, r.IntN(v), v-1), v, r.IntN(edgeLabels))
		}
	}
	for range r.IntN(order) {
		from, to := r.IntN(order), r.IntN(order)
		if tangled || from != to && !g.has(from, to) {
			g.join(from, to, r.IntN(edgeLabels))
		}
	}
	return g
}

func (g *graph) has(from, to int) bool {
	return slices.ContainsFunc(g.edges, func(e edge) bool { return e.from == from && e.to == to || !g.directed && e.from == to && e.to == from })
}

// addTwins hangs pairs of equal leaves on a graph, so that it has a few symmetries.
func (m *Model) addTwins(g *graph, pairs int) {
	for range pairs {
		parent := m.random.IntN(len(g.vertices))
		for range 2 {
			g.join(parent, len(g.vertices), 0)
			g.vertices = append(g.vertices, vertex{})
		}
	}
}

func (m *Model) extend(g *graph, more, labels int) {
	for range more {
		v := len(g.vertices)
		g.vertices = append(g.vertices, vertex{label: m.random.IntN(labels)})
		for range 3 {
			if from, to := m.random.IntN(v), pick(m.random, v, v, m.random.IntN(v)); from != to && !g.has(from, to) {
				g.join(from, to, 0)
			}
		}
	}
}

// pinMost leaves a large partial map so few choices that they can all be tried.
func (m *Model) pinMost() {
	const free = 3
	for v := range len(m.source.vertices) - free {
		m.source.vertices[v].pin = v + 1
	}
	m.target = m.source.clone()
	m.extend(m.target, m.random.IntN(2), 1)
	m.rules = append(m.rules, pinned{})
}

// finish draws the attributes, shuffles, and indexes.
func (m *Model) finish(g *graph) {
	r := m.random
	place, names, old := r.Perm(len(g.vertices)), r.Perm(len(g.vertices)), slices.Clone(g.vertices)
	if m.pieces > 0 {
		slices.Sort(place)
	}
	for v, own := range old {
		own.x, own.name = m.drawNumber(), names[v]+1
		g.vertices[place[v]] = own
	}
	g.between, g.around = map[[2]int][]int{}, make([][]int, len(old))
	for i := range g.edges {
		e := &g.edges[i]
		e.from, e.to, e.w = place[e.from], place[e.to], m.drawNumber()
		if !g.directed && r.IntN(2) == 0 {
			e.from, e.to = e.to, e.from
		}
		g.index(e.from, e.to, i)
		if !g.directed && e.from != e.to {
			g.index(e.to, e.from, i)
		}
	}
}

func (g *graph) index(from, to, e int) {
	pair := [2]int{from, to}
	g.between[pair] = append(g.between[pair], e)
	g.parallel = g.parallel || len(g.between[pair]) > 1
	if !slices.Contains(g.around[from], to) {
		g.around[from] = append(g.around[from], to)
	}
	if !slices.Contains(g.around[to], from) {
		g.around[to] = append(g.around[to], from)
	}
}

func (g *graph) degree(v int) (ends int) {
	for _, w := range g.around[v] {
		ends += len(g.between[[2]int{v, w}]) + len(g.between[[2]int{w, v}])
		if !g.directed && w != v {
			ends -= len(g.between[[2]int{w, v}])
		}
	}
	return ends
}

func (g *graph) text() string {
	var text strings.Builder
	for _, v := range g.vertices {
		fmt.Fprintf(&text, "%d [label=%d, x=%s, pin=%d]; ", v.name, v.label, format(v.x), v.pin)
	}
	joint := map[bool]string{false: "--", true: "->"}[g.directed]
	for _, e := range g.edges {
		fmt.Fprintf(&text, "%d %s %d [label=%d, w=%s]; ", g.vertices[e.from].name, joint, g.vertices[e.to].name, e.label, format(e.w))
	}
	return "{ " + text.String() + "}"
}
