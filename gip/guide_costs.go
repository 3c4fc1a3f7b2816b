package gip

import (
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// costGuide adds to a store's guide what the map's rules and costs know.
type costGuide struct {
	*Map
	plain *guide
	// firstMax holds the greatest value of each of the tables' maxima when the search began.
	firstMax []int
	// diving is 1 on a branch that has no more thresholds to try.
	diving int
}

func withCosts(f *Map, plain *guide) *guide {
	own := &costGuide{Map: f, plain: plain}
	g := &guide{Guide: plain.Guide, vertex: own.chooseVertex, value: own.chooseValue}
	g.Restarts, g.Optimizer = own, own
	g.Link, g.Derived, g.Least = own.link, own.derived, own.least
	return g
}

func (g *costGuide) Stalled() bool {
	return g.tables.Stalled() || g.plain.Restarts != nil && g.plain.Restarts.Stalled()
}

func (g *costGuide) Restarted() {
	g.m.SetInt(&g.diving, 0)
	if g.plain.Restarts != nil {
		g.plain.Restarts.Restarted()
	}
	g.tables.Restarted()
}

func (g *costGuide) chooseVertex(open []cp.Var) (int32, bool) {
	u, _, ok := g.tables.Support()
	if !ok {
		u, ok = g.tables.Leader().Pivot()
	}
	if ok && (open == nil || slices.Contains(open, g.vars[u])) {
		return u, true
	}
	return g.plain.vertex(open)
}

func (g *costGuide) chooseValue(u int32) int {
	if w, v, ok := g.tables.Support(); ok && w == u {
		return int(v)
	}
	if v, ok := g.tables.Leader().Value(u); ok {
		return int(v)
	}
	return g.plain.value(u)
}

// Threshold halves the range of a greatest value that the objective presses on. With a witness,
// propagation decides each half, so it goes on until the witness is the best. Without, it halves
// once for each solution.
func (g *costGuide) Threshold(atRoot bool) (hints.Pair, bool) {
	if g.diving != 0 {
		return hints.Pair{}, false
	}
	for i, t := range g.tables.Maxima() {
		low, high := g.m.Min(t.Var), g.m.Max(t.Var)
		if i == len(g.firstMax) {
			g.firstMax = append(g.firstMax, high)
		}
		if low == high || !t.Minimized() && high == g.firstMax[i] {
			continue
		}
		if witness := g.tables.Leader().Witness(); witness != nil {
			high = min(high, t.ValueFor(witness))
		} else if !atRoot {
			continue
		}
		if low < high {
			return hints.Pair{Var: t.Var, Value: low + (high-low-1)/2}, true
		}
	}
	if witness := g.tables.Leader().Witness(); witness != nil {
		g.tables.SupportBy(witness)
	}
	g.m.SetInt(&g.diving, 1)
	return hints.Pair{}, false
}

func (g *costGuide) derived() (vars []cp.Var) {
	for _, t := range g.tables.Totals() {
		if t.Derived() {
			vars = append(vars, t.Var)
		}
	}
	return vars
}

// link also joins everything to each total that is more than a term of the objective.
func (g *costGuide) link(open []cp.Var, sums []linear.Term, join func(x, y cp.Var)) {
	g.plain.Link(open, sums, join)
	first := slices.IndexFunc(open, g.owns)
	binding := false
	for _, t := range g.tables.Totals() {
		if first >= 0 && linear.CoefficientOf(t.Var, sums) == 0 && t.Ties() {
			binding = true
			join(open[first], t.Var)
		}
	}
	if binding {
		g.linkAll(open, sums, join)
	}
}

func (g *costGuide) least(vars []cp.Var, sums []linear.Term) (least int) {
	vertices := make([]int32, len(vars))
	for i, x := range vars {
		u, _ := g.vertexOf(x)
		vertices[i] = int32(u)
	}
	for _, t := range g.tables.Totals() {
		if coefficient := linear.CoefficientOf(t.Var, sums); coefficient != 0 && len(vars) > 0 {
			least += t.Least(coefficient, vertices)
		}
	}
	return least
}

// Neighborhood takes the vertices around a random one: in the source graph, or by their images in the target.
func (g *costGuide) Neighborhood(random *rand.Rand, size int, solution func(x cp.Var) int) (vars []cp.Var) {
	if len(g.vars) == 0 {
		return nil
	}
	which := random.IntN(2)
	placeOf := func(u int) int32 { return int32([2]int{u, solution(g.vars[u])}[which]) }
	at := make(map[int32]cp.Var, len(g.vars))
	for u, x := range g.vars {
		at[placeOf(u)] = x
	}
	const visitsPerVertex = 50
	seen := map[int32]bool{}
	var queue []int32
	for visits := 0; len(vars) < size && visits < visitsPerVertex*size; visits++ {
		if len(queue) == 0 {
			queue = append(queue, placeOf(random.IntN(len(g.vars))))
		}
		v := queue[0]
		queue = queue[1:]
		if seen[v] {
			continue
		}
		seen[v] = true
		queue = append(queue, g.tables.Shapes[which].Neighbors(v)...)
		if x, used := at[v]; used {
			vars = append(vars, x)
		}
	}
	return vars
}
