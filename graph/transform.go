package graph

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// withEdges returns a copy whose edge i has the given ends and the attributes
// of g's edge origin[i].
func (g *Graph) withEdges(directed bool, ends []edgeEnds, origin []int32) *Graph {
	changed := *g
	changed.directed, changed.ends, changed.edgeTable = directed, ends, g.edgeTable.pick(origin)
	changed.index(g.NumVertices(), g.vertexLabels.attributes, g.edgeLabels.attributes)
	return &changed
}

// MergeParallel returns the graph without the edges that repeat an earlier
// edge's ends and label.
func (g *Graph) MergeParallel() *Graph {
	if g.simple {
		return g
	}
	repeated := make([]bool, g.NumEdges())
	var edges []int32
	for v := range g.NumVertices() {
		// For edges at v, the sum of the ends identifies the far one.
		compare := func(a, b int32) int {
			return cmp.Or(cmp.Compare(g.ends[a].from+g.ends[a].to, g.ends[b].from+g.ends[b].to),
				cmp.Compare(g.EdgeLabel(int(a)), g.EdgeLabel(int(b))))
		}
		edges = append(edges[:0], g.OutEdges(v)...)
		slices.SortFunc(edges, func(a, b int32) int { return cmp.Or(compare(a, b), cmp.Compare(a, b)) })
		for i := 1; i < len(edges); i++ {
			if compare(edges[i-1], edges[i]) == 0 {
				repeated[edges[i]] = true
			}
		}
	}
	var ends []edgeEnds
	var origin []int32
	for e, drop := range repeated {
		if !drop {
			ends, origin = append(ends, g.ends[e]), append(origin, int32(e))
		}
	}
	return g.withEdges(g.directed, ends, origin)
}

// Undirected returns the graph with each arc as an edge. Opposite arcs become
// parallel edges.
func (g *Graph) Undirected() *Graph {
	if !g.directed {
		return g
	}
	changed := *g
	changed.directed = false
	changed.index(g.NumVertices(), g.vertexLabels.attributes, g.edgeLabels.attributes)
	return &changed
}

// Bidirected returns the graph with each undirected edge as two opposite arcs,
// and each loop as one.
func (g *Graph) Bidirected() *Graph {
	if g.directed {
		return g
	}
	var ends []edgeEnds
	var origin []int32
	for i, e := range g.ends {
		ends, origin = append(ends, e), append(origin, int32(i))
		if e.from != e.to {
			ends, origin = append(ends, edgeEnds{e.to, e.from}), append(origin, int32(i))
		}
	}
	return g.withEdges(true, ends, origin)
}

// Shuffle returns an isomorphic copy with its vertices and edges in a random
// order that depends only on seed. Attributes move with their vertex; names
// stay in place, so they do not give the map away.
func (g *Graph) Shuffle(seed uint64) *Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	image := random.Perm(g.NumVertices())
	preimage := make([]int32, len(image))
	for v, w := range image {
		preimage[w] = int32(v)
	}
	ends := make([]edgeEnds, g.NumEdges())
	origin := make([]int32, g.NumEdges())
	for i, e := range random.Perm(g.NumEdges()) {
		from, to := int32(image[g.ends[e].from]), int32(image[g.ends[e].to])
		if !g.directed && from > to {
			from, to = to, from
		}
		ends[i], origin[i] = edgeEnds{from, to}, int32(e)
	}
	moved := *g
	moved.vertexTable = g.vertexTable.pick(preimage)
	return moved.withEdges(g.directed, ends, origin)
}
