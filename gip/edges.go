package gip

import (
	"iter"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/paths"
)

// bundle is the edges from one vertex to another.
type bundle struct {
	from, to int
	edges    []int
}

func bundlesOf(g *graph.Graph) iter.Seq[bundle] {
	return func(yield func(bundle) bool) {
		for e := range g.NumEdges() {
			b := bundle{edges: []int{e}}
			if b.from, b.to = g.Edge(e); !g.Simple() {
				b.edges = paths.EdgesBetween(g, b.from, b.to, nil)
			}
			if slices.Min(b.edges) == e && !yield(b) {
				return
			}
		}
	}
}

// pairer matches the edges of a bundle with those between its images.
type pairer struct {
	f *Map
	// cost returns assignment.Forbidden for a pair that is not allowed.
	cost        func(e, image int) int
	solver      assignment.Solver
	images, row []int
}

// least returns the cost of the cheapest pairing that keeps labels.
func (p *pairer) least(b bundle, from, to int) (int, bool) {
	p.images = paths.EdgesBetween(p.f.target, from, to, p.images[:0])
	return p.solver.Solve(len(b.edges), len(p.images), func(i int) []int {
		p.row = p.row[:0]
		for _, image := range p.images {
			cost := assignment.Forbidden
			if p.f.source.EdgeLabel(b.edges[i]) == p.f.target.EdgeLabel(image) {
				cost = p.cost(b.edges[i], image)
			}
			p.row = append(p.row, cost)
		}
		return p.row
	})
}

// post returns a variable for each bundle that is not yet fixed, with a value in
// low..high for each of its edges, and the sum for the others.
func (p *pairer) post(low, high int) (terms []cp.Var, fixed int) {
	f := p.f
	for b := range bundlesOf(f.source) {
		x, y := f.vars[b.from], f.vars[b.to]
		if f.m.Fixed(x) && f.m.Fixed(y) {
			cost, ok := p.least(b, f.m.Value(x), f.m.Value(y))
			if fixed += cost; !ok {
				f.m.Fail()
			}
			continue
		}
		var term cp.Var
		if low != 0 || high != 0 {
			term = f.m.IntVar(low*len(b.edges), high*len(b.edges))
			terms = append(terms, term)
		}
		f.function(slices.Compact([]cp.Var{x, y}), term, func(v []int) (int, bool) { return p.least(b, v[0], v[len(v)-1]) })
	}
	return terms, fixed
}

func (p *pairer) total(image []int) (sum int, ok bool) {
	for b := range bundlesOf(p.f.source) {
		cost, ok := p.least(b, image[b.from], image[b.to])
		if sum += cost; !ok {
			return 0, false
		}
	}
	return sum, true
}

// RelateEdges requires allows(e, image) for each source edge and the target edge
// that it maps to. Parallel edges with equal labels may pair up in any way that
// satisfies all the relations at once.
func (f *Map) RelateEdges(allows func(e, image int) bool) {
	if f.edgeRelations = append(f.edgeRelations, allows); f.target.NumVertices() == 0 {
		return
	}
	f.opaque(func() {
		f.store.expectRemovals()
		f.relationPairer().post(0, 0)
	})
}

func (f *Map) relationPairer() *pairer {
	return &pairer{f: f, cost: func(e, image int) int {
		if slices.ContainsFunc(f.edgeRelations, func(allows func(int, int) bool) bool { return !allows(e, image) }) {
			return assignment.Forbidden
		}
		return 0
	}}
}

func (f *Map) keepsEdgeRelations(image []int) bool {
	_, ok := f.relationPairer().total(image)
	return ok
}

// EdgeCost is VertexCost for edges, without the assignment bound. Parallel edges
// with equal labels pair up at least cost.
func (f *Map) EdgeCost(low, high int, cost func(e, image int) int) (total cp.Var) {
	if !f.costsFit(low, high, f.source.NumEdges()) || f.target.NumVertices() == 0 {
		return 0
	}
	p := &pairer{f: f, cost: f.within(low, high, cost)}
	f.opaque(func() {
		f.store.expectRemovals()
		total = f.sum(p.post(low, high))
	})
	f.m.Post(check(func() bool {
		sum, ok := p.total(f.Image())
		return ok && sum == f.m.Value(total)
	}))
	return total
}
