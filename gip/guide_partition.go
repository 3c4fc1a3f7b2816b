package gip

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
	"github.com/isoprop/isoprop/internal/store/partition"
)

// partitionGuide guides the search of an isomorphism. Its symmetries are in symmetry_partition.go.
type partitionGuide struct {
	*symmetries
	store     *partitionStore
	escalated bool
	// objective is the cost that the search minimizes, whose assignments it follows.
	objective *partition.CellCost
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

// coefficientOf returns that of x among the terms, or 0.
func coefficientOf(x cp.Var, terms []linear.Term) int {
	if i := slices.IndexFunc(terms, func(t linear.Term) bool { return t.Var == x }); i >= 0 {
		return terms[i].Coefficient
	}
	return 0
}

func (g *partitionGuide) SetObjective(terms []linear.Term) {
	for _, cost := range slices.Backward(g.store.costs) {
		if coefficient := coefficientOf(cost.Total(), terms); coefficient != 0 {
			cost.SetObjective(coefficient)
			g.objective = cost
		}
	}
}

func (g *partitionGuide) Choose(open []cp.Var) (hints.Pair, bool) {
	u, ok := g.chooseVertex(open)
	if !ok {
		return hints.Pair{}, false
	}
	x := g.vars[u]
	if g.objective != nil && g.m.Contains(x, g.objective.Partner(u)) {
		return hints.Pair{Var: x, Value: g.objective.Partner(u)}, true
	}
	return hints.Pair{Var: x, Value: g.store.domains.NextValue(u)}, true
}

func (g *partitionGuide) chooseVertex(open []cp.Var) (int32, bool) {
	if open != nil {
		x, ok := g.mostConstrained(open[:min(partWindow, len(open))])
		u, _ := g.vertexOf(x)
		return int32(u), ok
	}
	if u, found := g.store.domains.MostConstrained(); found {
		return u, true
	}
	return g.store.domains.NextVertex()
}

// Link joins the members of each cell, and open neighbours. A cost that is more
// than a term of the objective joins everything.
func (g *partitionGuide) Link(open []cp.Var, sums []linear.Term, join func(x, y cp.Var)) {
	binding := slices.ContainsFunc(g.store.costs, func(cost *partition.CellCost) bool {
		return coefficientOf(cost.Total(), sums) == 0 && !cost.Settled()
	})
	source := g.store.cells(sourceSide)
	var first cp.Var
	for _, x := range open {
		vertex, owned := g.vertexOf(x)
		if !owned {
			continue
		}
		u := int32(vertex)
		first = cmp.Or(first, x)
		join(x, g.vars[source.Order()[source.Cell(u)]])
		if binding {
			join(x, first)
		}
		if g.store.domains.Refine && source.Position(u) != source.Cell(u) {
			continue // the first member reaches the same cells
		}
		for _, w := range source.Graph().Neighbors(u) {
			if !source.Alone(w) {
				join(x, g.vars[w])
			}
		}
	}
	for _, cost := range g.store.costs {
		join(first, cost.Total())
	}
}

func (g *partitionGuide) Least(vars []cp.Var, sums []linear.Term) (least int) {
	for _, cost := range g.store.costs {
		coefficient := coefficientOf(cost.Total(), sums)
		if coefficient == 0 {
			continue
		}
		for _, x := range vars {
			u, _ := g.vertexOf(x)
			least += cost.Share(int32(u), coefficient)
		}
	}
	return least
}

func (g *partitionGuide) Accepts(vars []cp.Var) bool {
	return !slices.ContainsFunc(vars, func(x cp.Var) bool {
		u, _ := g.vertexOf(x)
		return !g.store.domains.KeepsEdges(int32(u))
	})
}
