// Package homcount counts the matches of a small pattern without visiting them. The count is a signed sum of the numbers of
// homomorphisms of the pattern's quotients (Lovász; Curticapean, Dell and Marx 2017), and each of those is a sum of products.
//
//   - A table has a number for each vertex, or for each arc, of the target. A set is a table of 0 and 1.
//   - A vector is a table of vertices that is listed where it is not 0. It depends on the images of some loops.
//   - A query is a graph with a table or a vector on each vertex, and a table on each edge. Its value is the sum, over all maps,
//     of the product of those.
//   - The level of a loop is the number of loops around it.
//   - The target is numbered with its hubs first. The top of some images is the first of them.
//
// Costs are estimates in nanoseconds.
package homcount

import (
	"sync"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// maxOrder keeps a query small enough to copy. Few larger patterns have so few quotients that this method would pay.
const maxOrder = 10

// Problem describes the matches. Neither graph may list a vertex as its own neighbour.
type Problem struct {
	Source          *structure.Graph
	Induced, Shared bool
	// Vertices returns the test of an image of u. Arcs returns that of an arc of the pattern from u, on an arc of the
	// target from v. Either test may be nil.
	Vertices func(u int32) func(v int32) bool
	Arcs     func(u, arc int32) func(v, there int32) bool
	// Shares is about how much of the target each vertex may go to, and Symmetries how many matches a search meets as one.
	Shares     []float64
	Symmetries float64
}

// Target keeps what the patterns against one graph can share. It is safe for concurrent use.
type Target struct {
	// mutex guards all but the values.
	mutex    sync.Mutex
	original *structure.Graph
	sizes    sizes
	graph    *numbered
	algebra  *algebra

	residues  values[uint64]
	estimates values[float64]
}

// Plan is a way to count.
type Plan struct {
	Cost   float64
	target *Target
	terms  []term
	// bound is at least the count. It is nil where the degrees show that a word holds that.
	bound *expr
}

// term is a multiple of the product of some numbers.
type term struct {
	coefficient int64
	factors     []*expr
}

// Plan returns nil unless it expects to be faster than a search, whose cost counts so many times. All calls must have
// equal graphs.
func (t *Target) Plan(p Problem, target *structure.Graph, searchWeight float64) *Plan {
	// Planning may cost a share of the search, up to half a second. The least plan takes about 0.1 ms.
	const planningShare, mostPlanning, leastPlanning = 8, 5e8, 1e5
	if p.Source.Order() > maxOrder || len(target.To) == 0 {
		return nil
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.original == nil {
		t.original, t.sizes = target, measure(target)
	}
	search := searchWeight * t.sizes.searchCost(p)
	if search < planningShare*leastPlanning+t.setUpCost(p) {
		return nil
	}
	if t.graph == nil {
		t.graph = number(target)
		t.algebra = newAlgebra(t.graph, t.sizes)
	}
	planner := planner{algebra: t.algebra, budget: min(search/planningShare, mostPlanning), known: map[placed]*expr{}}
	plan := planner.planMatches(t.queryOf(p), p)
	if plan == nil {
		return nil
	}
	plan.target, plan.Cost = t, t.costOf(plan)
	if plan.Cost > search {
		return nil
	}
	return plan
}

func (t *Target) setUpCost(p Problem) float64 {
	const perTest, perArc = 4, 10
	cost := perTest * t.sizes.vertices * float64(p.Source.Order())
	if t.graph == nil {
		cost += perArc * t.sizes.arcs
	}
	return cost
}

func (t *Target) queryOf(p Problem) (q query) {
	q.order = p.Source.Order()
	for u := range int32(q.order) {
		q.own[u] = t.algebra.setOf(t.graph.verticesWith(p.Vertices(u)), false)
	}
	for u := range int32(q.order) {
		for arc := p.Source.Start[u]; arc < p.Source.Start[u+1]; arc++ {
			if w := p.Source.To[arc]; u < w {
				t.algebra.join(&q, int(u), int(w), t.algebra.setOf(t.graph.arcsWith(p.Arcs(u, arc)), true))
			}
		}
	}
	return q
}

// costOf leaves out what other patterns have asked for.
func (t *Target) costOf(plan *Plan) float64 {
	var fresh []*expr
	for _, term := range plan.terms {
		for _, factor := range term.factors {
			if !t.residues.isAsked(factor) {
				fresh = append(fresh, factor)
			}
		}
	}
	return t.algebra.price(runs{1}, fresh...)
}
