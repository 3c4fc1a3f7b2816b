package gip

import (
	"fmt"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// RelateVertices requires allows(u, v) for each source vertex u and its image v.
func (f *Map) RelateVertices(allows func(u, v int) bool) {
	f.store.postRule(table.Relation(false, allows))
}

// RelateEdges requires allows(e, image) for each source edge and the target edge
// that it maps to. Parallel edges with equal labels may pair up in any way that
// satisfies all the relations at once.
func (f *Map) RelateEdges(allows func(e, image int) bool) {
	f.store.postRule(table.Relation(true, func(e, image int) bool {
		edge, _ := table.SplitEdgeImage(image)
		return allows(e, edge)
	}))
}

// VertexCost returns a variable for the sum of cost(u, v) over each source vertex
// u and its image v. Bound it for a budget, or minimize it. A linear constraint on several sums of
// one map bounds them together. A cost outside low..high aborts the model, as does a sum that could overflow.
func (f *Map) VertexCost(low, high int, cost func(u, v int) int) (total cp.Var) {
	return f.total(f.costTable(false, low, high, cost), false)
}

// EdgeCost is VertexCost for edges. Parallel edges with equal labels pair up at least cost.
func (f *Map) EdgeCost(low, high int, cost func(e, image int) int) (total cp.Var) {
	return f.total(f.costTable(true, low, high, cost), false)
}

// GreatestVertexCost is VertexCost for the greatest cost instead of the sum. It is low if there
// are no vertices. For the least, negate the costs.
func (f *Map) GreatestVertexCost(low, high int, cost func(u, v int) int) (greatest cp.Var) {
	return f.total(f.costTable(false, low, high, cost), true)
}

// GreatestEdgeCost is GreatestVertexCost for edges. Parallel edges with equal labels pair up so as to make it least.
func (f *Map) GreatestEdgeCost(low, high int, cost func(e, image int) int) (greatest cp.Var) {
	return f.total(f.costTable(true, low, high, cost), true)
}

func (f *Map) costTable(edges bool, low, high int, cost func(item, image int) int) *table.Table {
	return &table.Table{Edges: edges, Low: wide.Of(low), High: wide.Of(high), At: func(item, image int) wide.Int {
		if edges {
			image, _ = table.SplitEdgeImage(image)
		}
		value := cost(item, image)
		if value < low || value > high {
			f.m.Abort(fmt.Errorf("gip: the cost %d is outside %d..%d", value, low, high))
		}
		return wide.Of(min(max(value, low), high))
	}}
}

func (f *Map) total(t *table.Table, greatest bool) cp.Var {
	const headroom = 4
	terms := f.source.NumVertices()
	if t.Edges {
		terms = f.source.NumEdges()
	}
	if greatest {
		terms = 1
	}
	limit := cp.MaxValue / headroom / max(terms, 1)
	switch low, high := t.Low.Int(), t.High.Int(); {
	case low < -limit || high > limit:
		f.m.Abort(fmt.Errorf("%w: %d costs in %d..%d", cp.ErrOverflow, terms, low, high))
	case low > high:
		f.m.Abort(fmt.Errorf("gip: the range of costs %d..%d is empty", low, high))
	default:
		return f.store.postTotal(t, greatest)
	}
	return 0
}

func (f *Map) withTables(post func()) {
	f.opaque(func() {
		if f.tables == nil {
			f.tables = &table.Map{Model: f.m, Vars: f.vars, Graphs: [2]*graph.Graph{f.source, f.target}, Shared: f.kind.Shared}
			f.tables.Store, f.tables.Shapes = f.store.forTables()
			f.tables.Post()
		}
		post()
	})
}

// Relate implements table.Poster.
func (c *constraint) Relate(t *table.Table) { c.store.postRule(t) }

// Total implements table.Poster.
func (c *constraint) Total(spec table.Spec) (total *table.Total) {
	f := (*Map)(c)
	f.withTables(func() { total = f.tables.Total(spec) })
	return total
}
