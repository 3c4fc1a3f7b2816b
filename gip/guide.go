package gip

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// guide is what a store tells one search. Its choice is in two parts, so that costs can overrule either.
type guide struct {
	hints.Guide
	// vertex picks among some open variables, or among all if the list is nil.
	vertex func(open []cp.Var) (u int32, ok bool)
	value  func(u int32) int
}

// Owns implements hints.Guided.
func (c *constraint) Owns(x cp.Var) bool { return (*Map)(c).owns(x) }

// Defaults implements hints.Guided.
func (c *constraint) Defaults() hints.Defaults {
	o := c.options
	return hints.Defaults{Engine: uint8(o.Engine), Limit: o.Limit, Distinct: o.Distinct, NoSymmetry: o.NoSymmetry, Thresholds: o.thresholds}
}

// Guide implements hints.Guided.
func (c *constraint) Guide(purpose hints.Purpose) *hints.Guide {
	f := (*Map)(c)
	if f.tables != nil {
		f.tables.SetObjective(purpose.Objective)
	}
	s := &symmetries{Map: f, reads: f.allReads()}
	g := f.store.guide(s, purpose)
	switch {
	case f.kind.Shared:
		g.Equivalent = nil // a symmetry may send such a map to itself
		g.NoDistinct = fmt.Errorf("%w: distinct solutions are not defined where vertices may share an image", cp.ErrMisuse)
	case g.Equivalent == nil:
		g.NoDistinct = fmt.Errorf("%w: distinct solutions are not defined for a partial map", cp.ErrMisuse)
	case f.edges != nil && purpose.Distinct:
		g.NoDistinct = f.edges.checkDistinct(&s.reads[sourceSide])
	}
	g.Hides = f.edges != nil && f.edges.hidden
	if f.tables != nil {
		g = withCosts(f, g)
	}
	if placer := f.placerFor(purpose); placer != nil {
		g.Matcher, g.Optimizer, g.Effort = placer, nil, s.withWork(placer.work)
	}
	g.Choose = func(open []cp.Var) (hints.Pair, bool) {
		u, ok := g.vertex(open)
		if !ok {
			return hints.Pair{}, false
		}
		return hints.Pair{Var: f.vars[u], Value: g.value(u)}, true
	}
	return &g.Guide
}

// plainGuide branches on the fewest values for their conflicts, knows the symmetries of the
// source graph, and has all variables compete for the same values.
func plainGuide(s *symmetries) *guide {
	g := &guide{vertex: s.mostConstrained, value: func(u int32) int { return s.m.Min(s.vars[u]) }}
	g.Owns, g.Link, g.Equivalent = s.owns, s.linkAll, s.equivalent
	g.Effort = func() hints.Effort { return s.effort }
	return g
}

// withWork adds the steps of a store to the effort of its symmetries.
func (s *symmetries) withWork(work func() int64) func() hints.Effort {
	return func() hints.Effort {
		effort := s.effort
		effort.Work = work()
		return effort
	}
}

// mostConstrained compares all variables, or the first few of a part.
func (f *Map) mostConstrained(open []cp.Var) (u int32, ok bool) {
	// Comparing more of a large part would cost more than the node does.
	const window = 64
	vars := f.vars
	if open != nil {
		vars = open[:min(window, len(open))]
	}
	var best cp.Var
	lowest := math.Inf(1)
	for _, x := range vars {
		size := f.m.Size(x)
		if size == 1 {
			continue
		}
		if score := float64(size) / float64(1+f.m.Conflicts(x)); score < lowest {
			best, lowest = x, score
		}
	}
	vertex, ok := f.vertexOf(best)
	return int32(vertex), ok && best != 0
}

func (f *Map) linkAll(open []cp.Var, _ []linear.Term, join func(x, y cp.Var)) {
	var first cp.Var
	for _, x := range open {
		if f.owns(x) || f.edges != nil && slices.Contains(f.edges.ranks, x) {
			first = cmp.Or(first, x)
			join(x, first)
		}
	}
}
