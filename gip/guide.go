package gip

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
	"github.com/isoprop/isoprop/internal/propagators"
)

// guide gives the search the structure of a Map.
type guide struct {
	*Map
	reads modelReads
	// groups are made when first needed, so that easy inputs pay nothing.
	groups    [2]*sideGroup
	restarted bool
	// twins links the target's twins in rings, once that is worth knowing.
	twins []int32
	// aimed is the cost that the search minimizes, whose assignments it follows.
	aimed *propagators.CellCost
	// visits holds, for each depth of the store, the node last seen there.
	visits []visit
}

// visit is what is known of a node whose values are being refuted.
type visit struct {
	node   int64
	effort int64
	orbits *regionOrbits
}

// Hints implements hints.Structured.
func (c *constraint) Hints() hints.Structure {
	f := (*Map)(c)
	g := &guide{Map: f, reads: f.allReads()}
	if len(f.costs) > 0 {
		g.aimed = f.costs[0]
	}
	return g
}

func (g *guide) Owns(x cp.Var) bool {
	_, owned := g.vertexOf(x)
	return owned
}

func (g *guide) Stalled() bool { return g.orbits != nil && !g.restarted && g.orbits.Due() }

func (g *guide) Restarted() {
	if g.orbits != nil && !g.restarted && g.orbits.NearlyDue() {
		g.restarted = true
		g.parity.Wait() // the engine adds it where that pays
		g.orbits.Force()
	}
	if g.embedding != nil {
		g.embedding.Restarted()
	}
	if g.matching != nil {
		g.matching.Widen()
	}
}

func (g *guide) Effort() (nodes, failures int64) {
	if g.orbits == nil {
		return 0, 0
	}
	return g.orbits.Nodes, g.orbits.Failures
}

// coefficientOf returns that of x among the terms, or 0.
func coefficientOf(x cp.Var, terms []hints.Term) int {
	if i := slices.IndexFunc(terms, func(t hints.Term) bool { return t.Var == x }); i >= 0 {
		return terms[i].Coefficient
	}
	return 0
}

func (g *guide) Aim(terms []hints.Term) {
	for _, cost := range slices.Backward(g.costs) {
		if coefficient := coefficientOf(cost.Total(), terms); coefficient != 0 {
			cost.Aim(coefficient)
			g.aimed = cost
		}
	}
}

func (g *guide) Choose(open []cp.Var) (hints.Pair, bool) {
	if g.embedding != nil {
		u, value, ok := g.embedding.Choose()
		return hints.Pair{Var: g.vars[u], Value: value}, ok
	}
	u, ok := g.chooseVertex(open)
	if !ok {
		return hints.Pair{}, false
	}
	x := g.vars[u]
	switch {
	case g.cells == nil:
		return hints.Pair{Var: x, Value: g.m.Min(x)}, true
	case g.aimed != nil && g.m.Contains(x, g.aimed.Partner(u)):
		return hints.Pair{Var: x, Value: g.aimed.Partner(u)}, true
	}
	return hints.Pair{Var: x, Value: g.cells.NextValue(u)}, true
}

func (g *guide) chooseVertex(open []cp.Var) (int32, bool) {
	window := len(g.vars)
	switch {
	case open == nil && g.cells == nil:
		open = g.vars
	case open == nil:
		if u, found := g.cells.MostConstrained(); found {
			return u, true
		}
		return g.cells.NextVertex()
	default:
		const partWindow = 64
		window = partWindow
	}
	best, lowest := -1, math.Inf(1)
	for _, x := range open[:min(window, len(open))] {
		if size := g.m.Size(x); size > 1 {
			if score := float64(size) / float64(1+g.m.Conflicts(x)); score < lowest {
				best, _ = g.vertexOf(x)
				lowest = score
			}
		}
	}
	return int32(best), best >= 0
}

// Link joins the members of each cell, and open neighbours. A cost that is more
// than a term of the objective joins everything.
func (g *guide) Link(open []cp.Var, sums []hints.Term, join func(x, y cp.Var)) {
	if g.cells == nil {
		g.linkAll(open, join)
		return
	}
	binding := slices.ContainsFunc(g.costs, func(cost *propagators.CellCost) bool {
		return coefficientOf(cost.Total(), sums) == 0 && !cost.Settled()
	})
	source, _ := g.cells.Partitions()
	var first cp.Var
	for _, x := range open {
		u, owned := g.vertexOf(x)
		if !owned {
			continue
		}
		if first == 0 {
			first = x
		}
		if join(x, g.vars[source.Order()[source.Cell(int32(u))]]); binding {
			join(x, first)
		}
		if g.cells.Refine && source.Position(int32(u)) != source.Cell(int32(u)) {
			continue // the first member reaches the same cells
		}
		for _, w := range source.Graph().Neighbors(int32(u)) {
			if !source.Alone(w) {
				join(x, g.vars[w])
			}
		}
	}
	for _, cost := range g.costs {
		join(first, cost.Total())
	}
}

// linkAll serves the stores in which all variables compete for the same values.
func (g *guide) linkAll(open []cp.Var, join func(x, y cp.Var)) {
	if first := slices.IndexFunc(open, g.Owns); first >= 0 {
		for _, x := range open[first:] {
			if g.Owns(x) {
				join(x, open[first])
			}
		}
	}
}

func (g *guide) Least(vars []cp.Var, sums []hints.Term) (least int) {
	for _, cost := range g.costs {
		if coefficient := coefficientOf(cost.Total(), sums); coefficient != 0 {
			for _, x := range vars {
				u, _ := g.vertexOf(x)
				least += cost.Share(int32(u), coefficient)
			}
		}
	}
	return least
}

func (g *guide) Accepts(vars []cp.Var) bool {
	return g.cells == nil || !slices.ContainsFunc(vars, func(x cp.Var) bool {
		u, _ := g.vertexOf(x)
		return !g.cells.KeepsEdges(int32(u))
	})
}

func (g *guide) Impatient() bool { return g.options.impatient }

func (g *guide) Work() int64 {
	switch {
	case g.embedding != nil:
		return g.embedding.Work()
	case g.cells != nil:
		return g.cells.Work()
	}
	return 0
}
