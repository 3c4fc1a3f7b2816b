package gip

import (
	"context"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// store holds the domains of a Map. There is one for each way to keep them: partitionStore,
// pairwiseStore and subgraphStore. A new one embeds plainStore, and overrides what it can do better.
type store interface {
	// check runs the plain checker on a complete map.
	check(image []int) error
	// checkedImage returns the map of the current state, if the store has already checked it.
	checkedImage() []int
	// whyNot says why the graphs have no map at all.
	whyNot(ctx context.Context) string

	// expectRemovals is called before side constraints take values from single domains.
	expectRemovals()
	// keepKeys is a hint that each vertex and its image have equal keys.
	keepKeys(source, target []int32)
	// relate is a hint that a relation holds between each vertex and its image.
	relate(allows func(u, v int) bool)
	// forTables returns what rules and costs need of the store.
	forTables() (table.Store, [2]*structure.Graph)

	// cells returns the partition of one graph that the domains come from, or nil.
	cells(s side) *refine.Partition
	guide(g *symmetries) guide
}

// guide is what a store tells one search.
type guide interface {
	hints.Branching
	hints.Symmetry
	hints.Decomposition
	hints.Meter
}

// Guide implements hints.Guided.
func (c *constraint) Guide() *hints.Guide {
	f := (*Map)(c)
	g, o := f.store.guide(&symmetries{Map: f, reads: f.allReads()}), f.options
	counter, _ := g.(hints.Counter)
	costs, isPartial := g.(hints.Costs)
	if f.tables != nil {
		withCosts := newCostGuide(f, g)
		g, costs = withCosts, withCosts
	}
	return &hints.Guide{
		Owns: f.owns, Costs: costs, Counter: counter, NoDistinct: isPartial, Branching: g, Symmetry: g, Decomposition: g, Meter: g,
		Defaults: hints.Defaults{Engine: uint8(o.Engine), Limit: o.Limit, Distinct: o.Distinct, NoSymmetry: o.NoSymmetry, Thresholds: o.thresholds},
	}
}
