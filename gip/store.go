package gip

import (
	"context"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// store holds the domains of a Map. There is one for each way to keep them. Each embeds
// plainStore, and overrides what it can do better.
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
	// postRule requires a table to be 0 for every item.
	postRule(t *table.Table)
	// postTotal returns a variable for the sum or the greatest value of a table.
	postTotal(t *table.Table, greatest bool) cp.Var
	// forTables returns what rules and costs need of the store.
	forTables() (table.Store, [2]*structure.Graph)

	// cells returns the partition of one graph that the domains come from, or nil.
	cells(s side) *refine.Partition
	// isMatch reports that a pattern has posted the map. describe tells the placer what the map itself requires.
	isMatch() bool
	describe(p *placing)
	guide(s *symmetries, purpose hints.Purpose) *guide
}
