package almost

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

type edge struct{ u, v int32 }

func (e edge) normal() edge { return edge{min(e.u, e.v), max(e.u, e.v)} }

// problem is a graph to delete edges from.
type problem struct {
	Options
	g *structure.Graph
	// unaided lets tests do without a first solution.
	unaided bool
	// probeAbove is the number of pairs above which the root is probed.
	probeAbove int
}

// startingGraph returns the complement if edges are to be added, since that has the
// same automorphisms.
func startingGraph(g *graph.Graph, complement bool) *structure.Graph {
	s := structure.Build(g)[0]
	if !complement {
		return s
	}
	other := &structure.Graph{Start: []int32{0}, Color: s.Color, Kinds: s.Kinds}
	joined := make([]bool, s.Order())
	for v := range int32(s.Order()) {
		clear(joined)
		for _, w := range s.Neighbors(v) {
			joined[w] = true
		}
		for w, adjacent := range joined {
			if !adjacent && int32(w) != v {
				other.To = append(other.To, int32(w))
			}
		}
		other.Start = append(other.Start, int32(len(other.To)))
	}
	return other
}

func (p *problem) without(deleted []edge) *structure.Graph {
	g := &structure.Graph{Start: make([]int32, 1, len(p.g.Start)), To: make([]int32, 0, len(p.g.To)), Color: p.g.Color, Kinds: p.g.Kinds}
	touched := make([]bool, p.g.Order())
	for _, e := range deleted {
		touched[e.u], touched[e.v] = true, true
	}
	for v := range int32(p.g.Order()) {
		first := len(g.To)
		g.To = append(g.To, p.g.Neighbors(v)...)
		if touched[v] {
			kept := slices.DeleteFunc(g.To[first:], func(w int32) bool { return slices.Contains(deleted, edge{v, w}.normal()) })
			g.To = g.To[:first+len(kept)]
		}
		g.Start = append(g.Start, int32(len(g.To)))
	}
	return g
}

func (p *problem) offerCost() int64 { return 40 * int64(p.g.Volume()) }

// offer keeps a set of edges, in normal form, if it is the best so far. It returns the
// number of orbits, or where that is no improvement, a lower bound on it.
func (s *search) offer(deleted []edge) int {
	cells := automorph.Equitable(s.without(deleted))
	n := int32(len(cells.Order()))
	if count := min(int32(cells.Mark()+1), n); count >= s.best.Load() {
		return int(count)
	}
	analysis, err := automorph.NewSolver(s.ctx, automorph.Options{Check: true, FewGenerators: true}).Analyze(cells)
	if err != nil {
		return int(n)
	}
	orbits, count := automorph.NewOrbits(int(n), analysis.Generators), int32(0)
	for v := range n {
		if orbits.Root(v) == v {
			count++
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if count < s.best.Load() {
		s.best.Store(count)
		s.deleted, s.order = slices.Clone(deleted), analysis.GroupOrder()
		s.report()
	}
	return int(count)
}
