package gip

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/nested"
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

func (g *partitionGuide) SymmetryNodes() (nodes, failures int64) {
	nodes, failures = g.symmetries.SymmetryNodes()
	if orbits := g.store.orbits; orbits != nil {
		return nodes + orbits.Nodes, failures + orbits.Failures
	}
	return nodes, failures
}

func (g *partitionGuide) Work() int64 { return g.store.domains.Work() }

func (*partitionGuide) SetObjective([]linear.Term) {}

func (g *partitionGuide) Choose(open []cp.Var) (hints.Pair, bool) {
	bounder := g.leader()
	u, ok := g.chooseVertex(open, bounder)
	if !ok {
		return hints.Pair{}, false
	}
	if bounder != nil {
		if v, known := bounder.Value(u); known {
			return hints.Pair{Var: g.vars[u], Value: int(v)}, true
		}
	}
	return hints.Pair{Var: g.vars[u], Value: g.store.domains.NextValue(u)}, true
}

// leader returns the bounder whose witness the search follows, or nil.
func (f *Map) leader() *nested.Bounder {
	if f.tables == nil {
		return nil
	}
	bounder, _ := f.tables.Leader().(*nested.Bounder)
	return bounder
}

func (g *partitionGuide) chooseVertex(open []cp.Var, bounder *nested.Bounder) (int32, bool) {
	if open != nil {
		x, ok := g.mostConstrained(open[:min(partWindow, len(open))])
		u, _ := g.vertexOf(x)
		return int32(u), ok
	}
	if bounder != nil {
		if u, found := bounder.Pivot(); found {
			return u, true
		}
	}
	if u, found := g.store.domains.MostConstrained(); found {
		return u, true
	}
	return g.store.domains.NextVertex()
}

// Link joins the members of each cell, and open neighbours.
func (g *partitionGuide) Link(open []cp.Var, _ []linear.Term, join func(x, y cp.Var)) {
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

func (*partitionGuide) Least([]cp.Var, []linear.Term) int { return 0 }

func (g *partitionGuide) Accepts(vars []cp.Var) bool {
	return !slices.ContainsFunc(vars, func(x cp.Var) bool {
		u, _ := g.vertexOf(x)
		return !g.store.domains.KeepsEdges(int32(u))
	})
}
