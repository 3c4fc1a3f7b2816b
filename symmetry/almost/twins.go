package almost

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// candidate is a set of deleted edges with its number of orbits.
type candidate struct {
	deleted []edge
	orbits  int
}

// mergeTwins finds a first solution by beam search. Most good solutions make twins, so a
// move deletes the edges in which two classes of twins differ.
func (s *search) mergeTwins() {
	// The passes over the graph that the search may take. The exact search gets less,
	// since it goes on to improve the solution anyway.
	work := 1_500_000
	if s.Heuristic {
		work = 25_000_000
	}
	const maxWidth, leastMoves, maxMoves = 8, 4, 60
	perLevel := max(work/s.g.Volume()/s.k, leastMoves)
	width := min(maxWidth, 1+perLevel/maxMoves)
	levels, seen := make([][]candidate, s.k+1), map[uint64]bool{}
	levels[0] = []candidate{{}}
	for spent := range s.k {
		slices.SortStableFunc(levels[spent], func(a, b candidate) int { return a.orbits - b.orbits })
		for _, from := range levels[spent][:min(width, len(levels[spent]))] {
			for _, move := range cheapestMoves(s.without(from.deleted), s.k-spent, min(maxMoves, perLevel/width)) {
				deleted, hash := slices.Concat(from.deleted, move), uint64(0)
				for _, e := range deleted {
					hash += refine.MixPair(e.u, e.v)
				}
				if s.ctx.Err() != nil {
					return
				} else if !seen[hash] {
					seen[hash], levels[len(deleted)] = true, append(levels[len(deleted)], candidate{deleted, s.offer(deleted)})
				}
			}
		}
	}
}

// cheapestMoves looks at vertices with a common neighbour, and at those of least degree.
func cheapestMoves(g *structure.Graph, budget, count int) (moves [][]edge) {
	type near struct{ u, v, differences int32 }
	var nearest []near
	consider := func(u, v, shared int32) {
		differences := g.Degree(u) + g.Degree(v) - 2*shared
		if int(differences) <= budget+2 && slices.Contains(g.Neighbors(u), v) {
			differences -= 2
		}
		if u < v && differences > 0 && int(differences) <= budget && g.ColorOf(u) == g.ColorOf(v) {
			nearest = append(nearest, near{u, v, differences})
		}
	}
	rings := automorph.TwinRings(g)
	leaders := ringLeaders(rings)
	eachSharingPair(g, leaders, consider)
	const fewest = 12
	slices.SortStableFunc(leaders, func(u, v int32) int { return cmp.Compare(g.Degree(u), g.Degree(v)) })
	for _, u := range leaders[:min(fewest, len(leaders))] {
		for _, v := range leaders[:min(fewest, len(leaders))] {
			consider(u, v, 0)
		}
	}
	slices.SortStableFunc(nearest, func(a, b near) int { return cmp.Compare(a.differences, b.differences) })
	for _, pair := range nearest[:min(len(nearest), 4*count)] {
		if move := differingEdges(g, rings, pair.u, pair.v); len(move) > 0 && len(move) <= budget {
			moves = append(moves, move)
		}
	}
	slices.SortStableFunc(moves, func(a, b []edge) int { return len(a) - len(b) })
	return moves[:min(len(moves), count)]
}

func ringLeaders(rings []int32) (leaders []int32) {
	seen := make([]bool, len(rings))
	for v := range int32(len(rings)) {
		if !seen[v] {
			leaders = append(leaders, v)
		}
		for w := v; !seen[w]; w = rings[w] {
			seen[w] = true
		}
	}
	return leaders
}

// eachSharingPair passes over hubs, which would make it quadratic; a pair's count is then
// too low, and only its rank suffers.
func eachSharingPair(g *structure.Graph, leaders []int32, visit func(u, v, shared int32)) {
	const hub = 500
	shared, isLeader := make([]int32, g.Order()), make([]bool, g.Order())
	for _, v := range leaders {
		isLeader[v] = true
	}
	var reached []int32
	for _, u := range leaders {
		for _, middle := range g.Neighbors(u) {
			for _, v := range g.Neighbors(middle) {
				if g.Degree(middle) > hub {
					break
				}
				shared[v]++
				if shared[v] == 1 {
					reached = append(reached, v)
				}
			}
		}
		for _, v := range reached {
			if isLeader[v] {
				visit(u, v, shared[v])
			}
			shared[v] = 0
		}
		reached = reached[:0]
	}
}

// differingEdges returns the edges from the twins of u and of v to vertices outside both
// classes that are not next to the other.
func differingEdges(g *structure.Graph, rings []int32, u, v int32) (edges []edge) {
	classOf := func(v int32) []int32 {
		class := []int32{v}
		for w := rings[v]; w != v; w = rings[w] {
			class = append(class, w)
		}
		return class
	}
	classes := [2][]int32{classOf(u), classOf(v)}
	for side, class := range classes {
		for _, x := range g.Neighbors(class[0]) {
			if slices.Contains(class, x) || slices.Contains(classes[1-side], x) || slices.Contains(g.Neighbors(classes[1-side][0]), x) {
				continue
			}
			for _, member := range class {
				edges = append(edges, edge{member, x}.normal())
			}
		}
	}
	return edges
}
