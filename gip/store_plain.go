package gip

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/forest"
	"github.com/isoprop/isoprop/internal/cost/relation"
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

func (plainStore) isMatch() bool { return false }

func (plainStore) describe(*placing) {}

// postHopeless gives side constraints variables to refer to, and fails.
func (f *Map) postHopeless() {
	for range f.source.NumVertices() {
		f.vars = append(f.vars, f.m.IntVar(0, max(f.target.NumVertices()-1, 0)))
	}
	f.m.Fail()
}

func (s plainStore) forTables() (table.Store, [2]*structure.Graph) {
	return &forest.Store{}, [2]*structure.Graph{structure.Build(s.source)[0], structure.Build(s.target)[0]}
}

func (s plainStore) postRule(t *table.Table) {
	if s.takesWhole(t) {
		s.withTables(func() { s.tables.Relate(t) })
		return
	}
	if s.edges == nil {
		s.m.Abort(errNoEdgeImages)
		return
	}
	for e := range s.source.NumEdges() {
		s.require(&relation.Relation{Items: []int32{int32(len(s.vars) + e)}, Test: func(images []int) bool { return t.At(e, images[0]).IsZero() }})
	}
}

func (s plainStore) postTotal(t *table.Table, greatest bool) cp.Var {
	if s.takesWhole(t) {
		return (*constraint)(s.Map).Total(table.Spec{Terms: []table.Term{{Table: t, Weight: 1}}, Greatest: greatest}).Var
	}
	return s.totalOfItems(t, greatest, s.eachEdge)
}

// takesWhole reports that a table follows from the images of the vertices.
func (s plainStore) takesWhole(t *table.Table) bool {
	return !t.Edges || !s.kind.Edgeless && (s.edges == nil || s.edges.most == 1)
}

// eachEdge posts a variable for the table's value at each edge.
func (s plainStore) eachEdge(t *table.Table, _ int, result func() cp.Var) (values []cp.Var) {
	if s.edges == nil {
		s.m.Abort(errNoEdgeImages)
		return nil
	}
	for e := range s.source.NumEdges() {
		values = append(values, result())
		s.edges.post(e, values[e], func(image int) int { return t.At(e, image).Int() })
	}
	return values
}

// totalOfItems combines a variable for each item. One without an image has the value absent.
func (f *Map) totalOfItems(t *table.Table, greatest bool, each func(t *table.Table, absent int, result func() cp.Var) []cp.Var) (total cp.Var) {
	low, high := t.Low.Int(), t.High.Int()
	f.opaque(func() {
		if greatest {
			total = f.m.IntVar(low, high)
			values := each(t, low, func() cp.Var { return f.m.IntVar(low, high) })
			f.m.Post(constraints.Max(append(values, f.m.Constant(low)), total))
			return
		}
		values := each(t, 0, func() cp.Var { return f.m.IntVar(min(low, 0), max(high, 0)) })
		total = constraints.Sum(f.m, slices.Repeat([]int{1}, len(values)), values, 0)
	})
	return total
}
