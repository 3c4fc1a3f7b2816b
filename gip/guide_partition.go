package gip

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// partitionGuide guides the search of an isomorphism. Its symmetries are in symmetry_partition.go.
type partitionGuide struct {
	*symmetries
	store     *partitionStore
	escalated bool
	// visits holds, for each depth of the store, the node last seen there.
	visits []visit
}

func (s *partitionStore) guide(symmetries *symmetries, purpose hints.Purpose) *guide {
	// A search for all solutions never restarts, which is when large cells are otherwise tested. This many pairs take 0.1 s.
	const pairs = 16_000_000
	if s.tables != nil && s.matching != nil && !purpose.Goal.MeetsOne() {
		s.matching.Allow(s.options.thresholds.Wait(pairs))
	}
	own := &partitionGuide{symmetries: symmetries, store: s}
	g := &guide{vertex: own.chooseVertex, value: s.domains.NextValue}
	g.Owns, g.Effort, g.Restarts = s.owns, own.totalEffort, own
	g.Decomposition = hints.Decomposition{Link: own.link, Accepts: own.accepts}
	g.Symmetry = hints.Symmetry{Equivalent: own.equivalent, FailWith: own.failWith, OfValues: own.valueSymmetries, SoleOrbit: own.soleOrbit}
	return g
}

func (g *partitionGuide) totalEffort() hints.Effort {
	effort := g.effort
	effort.Work = g.store.domains.Work()
	if orbits := g.store.orbits; orbits != nil {
		effort.Nodes += orbits.Nodes
		effort.Failures += orbits.Failures
	}
	return effort
}

func (g *partitionGuide) chooseVertex(open []cp.Var) (int32, bool) {
	if open != nil {
		return g.mostConstrained(open)
	}
	if u, found := g.store.domains.MostConstrained(); found {
		return u, true
	}
	return g.store.domains.NextVertex()
}

func (g *partitionGuide) Stalled() bool {
	return g.store.orbits != nil && !g.escalated && g.store.orbits.Due()
}

func (g *partitionGuide) Restarted() {
	s := g.store
	if s.orbits != nil && !g.escalated && s.orbits.NearlyDue() {
		g.escalated = true
		s.parityTimer.Ran(0, true) // the engine adds parity where that pays
		s.orbits.Force()
	}
	if s.matching != nil {
		s.matching.Widen()
	}
}

// link joins the members of each cell, and open neighbours.
func (g *partitionGuide) link(open []cp.Var, _ []linear.Term, join func(x, y cp.Var)) {
	source := g.store.cells(sourceSide)
	for _, x := range open {
		vertex, owned := g.vertexOf(x)
		if !owned {
			continue
		}
		u := int32(vertex)
		join(x, g.vars[source.Order()[source.Cell(u)]])
		if g.store.domains.Refine && source.Position(u) != source.Cell(u) {
			continue // the first member reaches the same cells
		}
		for _, w := range source.Graph().Neighbors(u) {
			if !source.Alone(w) {
				join(x, g.vars[w])
			}
		}
	}
}

func (g *partitionGuide) accepts(vars []cp.Var) bool {
	return !slices.ContainsFunc(vars, func(x cp.Var) bool {
		u, _ := g.vertexOf(x)
		return !g.store.domains.KeepsEdges(int32(u))
	})
}
