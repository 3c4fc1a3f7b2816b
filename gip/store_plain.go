package gip

import (
	"context"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/forest"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// plainStore does everything through the variables alone, as any store may.
type plainStore struct{ *Map }

func (s plainStore) check(image []int) error {
	return graph.CheckIsomorphism(s.source, s.target, image)
}

func (plainStore) checkedImage() []int { return nil }

func (s plainStore) whyNot(ctx context.Context) string { return explain(ctx, s.source, s.target) }

func (plainStore) expectRemovals() {}

func (plainStore) keepKeys(_, _ []int32) {}

func (plainStore) cells(side) *refine.Partition { return nil }

func (plainStore) guide(s *symmetries, _ hints.Purpose) *guide { return plainGuide(s) }

// postHopeless gives side constraints variables to refer to, and fails.
func (f *Map) postHopeless() {
	for range f.source.NumVertices() {
		f.vars = append(f.vars, f.m.IntVar(0, max(f.target.NumVertices()-1, 0)))
	}
	f.m.Fail()
}

func (s plainStore) postRule(t *table.Table) { s.withTables(func() { s.tables.Relate(t) }) }

func (s plainStore) postTotal(t *table.Table, greatest bool) cp.Var {
	return (*constraint)(s.Map).Total(table.Spec{Terms: []table.Term{{Table: t, Weight: 1}}, Greatest: greatest}).Var
}

func (s plainStore) forTables() (table.Store, [2]*structure.Graph) {
	return &forest.Store{}, [2]*structure.Graph{structure.Build(s.source)[0], structure.Build(s.target)[0]}
}
