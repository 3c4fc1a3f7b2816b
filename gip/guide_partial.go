package gip

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
	"github.com/isoprop/isoprop/internal/store/partial"
)

// partialGuide adds the symmetries of both graphs to what a partial store knows.
type partialGuide struct {
	plainGuide
	*partial.Store
	// moving holds, for each side and vertex, the generators that move it.
	moving [2][][]automorph.Permutation
}

func (g *partialGuide) Choose(open []cp.Var) (hints.Pair, bool) { return g.Store.Choose(open) }

func (g *partialGuide) SetObjective(terms []linear.Term) { g.Store.SetObjective(terms) }

func (g *partialGuide) Work() int64 { return g.Store.Work() }

// Link also ties the loss to the map.
func (g *partialGuide) Link(open []cp.Var, sums []linear.Term, join func(x, y cp.Var)) {
	g.plainGuide.Link(open, sums, join)
	if first := slices.IndexFunc(open, g.owns); first >= 0 {
		join(open[first], g.Loss)
	}
}

// Equivalent gives nothing, since a symmetry that moves only unmapped vertices keeps a solution as it is.
func (*partialGuide) Equivalent(_ context.Context, _ hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	return dst, nil
}

// SymmetricFailures takes the orbits under those generators that move nothing in use.
func (g *partialGuide) SymmetricFailures(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	const firstLook = 100_000
	if g.source == nil || g.Work() < g.options.thresholds.Wait(firstLook) {
		return dst, nil
	}
	if err := g.findGenerators(ctx); err != nil {
		return dst, err
	}
	u, _ := g.vertexOf(p.Var)
	sources := g.orbit(sourceSide, int32(u), func(w int32) bool { return g.m.Fixed(g.vars[w]) })
	targets := []int32{int32(p.Value)}
	if p.Value != Unmapped {
		targets = g.orbit(targetSide, int32(p.Value), g.IsUsed)
	}
	for i, w := range sources {
		for j, y := range targets {
			if i+j > 0 {
				dst = append(dst, hints.Pair{Var: g.vars[w], Value: int(y)})
			}
		}
	}
	return dst, nil
}

func (g *partialGuide) findGenerators(ctx context.Context) error {
	for which := sourceSide; which <= targetSide && g.moving[targetSide] == nil; which++ {
		shape := g.group(which).g
		analysis, _, err := g.analyze(ctx, automorph.Equitable(shape))
		if err != nil {
			return err
		}
		g.moving[which] = make([][]automorph.Permutation, shape.Order())
		for _, generator := range analysis.Generators {
			for _, move := range generator {
				g.moving[which][move.From] = append(g.moving[which][move.From], generator)
			}
		}
	}
	return nil
}

func (g *partialGuide) orbit(which side, v int32, inUse func(int32) bool) []int32 {
	orbit := []int32{v}
	for i := 0; i < len(orbit); i++ {
		for _, generator := range g.moving[which][orbit[i]] {
			image := generator[slices.IndexFunc(generator, func(move automorph.Move) bool { return move.From == orbit[i] })].To
			if !slices.Contains(orbit, image) && !slices.ContainsFunc(generator, func(move automorph.Move) bool { return inUse(move.From) }) {
				orbit = append(orbit, image)
			}
		}
	}
	return orbit
}
