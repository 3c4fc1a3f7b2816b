package gip

import (
	"context"

	"github.com/isoprop/isoprop/internal/automorph"
	"github.com/isoprop/isoprop/internal/hints"
)

// doomedInMatch is Doomed for a subgraph map. A refuted pair takes with it the orbit of
// its pattern vertex, and the twins of its value that are not in use. A target's whole
// group would cost too much to keep up with the search.
func (g *guide) doomedInMatch(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	const passes, searchShare = 8, 4
	effort := g.Work()
	if g.options.impatient {
		effort = 1 << 40
	}
	if g.twins == nil && effort >= passes*int64(g.target.NumVertices()+2*g.target.NumEdges()) {
		g.twins = automorph.TwinRings(g.group(targetSide).g)
	}
	if g.twins != nil && int(g.twins[p.Value]) != p.Value {
		used := map[int]bool{}
		for _, x := range g.vars {
			if g.m.Fixed(x) {
				used[g.m.Value(x)] = true
			}
		}
		for v := int(g.twins[p.Value]); v != p.Value && !used[p.Value]; v = int(g.twins[v]) {
			if !used[v] {
				dst = append(dst, hints.Pair{Var: p.Var, Value: v})
			}
		}
	}
	const firstLook = 20_000
	if effort < firstLook || effort < searchShare*g.group(sourceSide).spentWork {
		return dst, nil
	}
	return g.Equivalent(ctx, p, dst)
}
