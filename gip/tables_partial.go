package gip

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/paths"
)

// eachItem posts a variable for the table's value at each vertex or edge. One without an image has the value absent.
func (s *partialStore) eachItem(t *table.Table, absent int, result func() cp.Var) (values []cp.Var) {
	post := func(vars []cp.Var, value func(images []int) int) {
		values = append(values, result())
		s.m.Post(constraints.Function(vars, values[len(values)-1], func(images []int) (int, bool) {
			if slices.Contains(images, Unmapped) {
				return absent, true
			}
			return value(images), true
		}))
	}
	if !t.Edges {
		for u, x := range s.vars {
			post([]cp.Var{x}, func(images []int) int { return t.At(u, images[0]).Int() })
		}
		return values
	}
	if hasParallelEdges(s.source) || hasParallelEdges(s.target) {
		s.m.Abort(fmt.Errorf("%w: under a partial map, parallel edges have no one image", cp.ErrMisuse))
	}
	for e := range s.source.NumEdges() {
		from, to := s.source.Edge(e)
		post(slices.Compact([]cp.Var{s.vars[from], s.vars[to]}), func(images []int) int {
			there := paths.EdgesBetween(s.target, images[0], images[len(images)-1], nil)
			if len(there) == 0 || s.kind.isCommon() && s.source.EdgeLabel(e) != s.target.EdgeLabel(there[0]) {
				return absent
			}
			return t.At(e, table.EdgeImage(there[0], false)).Int()
		})
	}
	return values
}

func hasParallelEdges(g *graph.Graph) bool {
	return !g.Simple() && g.WithLabels([]string{}, []string{}).MergeParallel().NumEdges() < g.NumEdges()
}

func (s *partialStore) postRule(t *table.Table) {
	zero := s.m.Constant(0)
	s.opaque(func() { s.eachItem(t, 0, func() cp.Var { return zero }) })
}

func (s *partialStore) postTotal(t *table.Table, greatest bool) cp.Var {
	return s.totalOfItems(t, greatest, s.eachItem)
}
