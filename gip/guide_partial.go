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

// partialSymmetries uses the automorphisms of both graphs.
type partialSymmetries struct {
	*symmetries
	domains *partial.Store
	// moving holds, for each side and vertex, the generators that move it.
	moving [2][][]automorph.Permutation
}

func (s *partialStore) guide(symmetries *symmetries, purpose hints.Purpose) *guide {
	s.domains.SetObjective(purpose.Objective)
	g := &guide{vertex: func([]cp.Var) (int32, bool) { return s.domains.ChooseVertex() }, value: s.domains.ChooseValue}
	g.Owns, g.Link, g.Effort, g.Optimizer = s.owns, s.link, symmetries.withWork(s.domains.Work), s.domains
	// There is no quotient, since a symmetry that moves only unmapped vertices keeps a solution as it is.
	g.FailWith = (&partialSymmetries{symmetries: symmetries, domains: s.domains}).failWith
	return g
}

// link also ties the loss to the map.
func (s *partialStore) link(open []cp.Var, sums []linear.Term, join func(x, y cp.Var)) {
	s.linkAll(open, sums, join)
	if first := slices.IndexFunc(open, s.owns); first >= 0 {
		join(open[first], s.domains.Loss)
	}
}

// failWith takes the orbits under those generators that move nothing in use.
func (g *partialSymmetries) failWith(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	// Finding two groups costs about this many steps.
	const firstLook = 100_000
	if g.source == nil || g.domains.Work() < g.options.thresholds.Wait(firstLook) {
		return dst, nil
	}
	if err := g.findGenerators(ctx); err != nil {
		return dst, err
	}
	u, _ := g.vertexOf(p.Var)
	sources := g.orbit(sourceSide, int32(u), func(w int32) bool { return g.m.Fixed(g.vars[w]) })
	targets := []int32{int32(p.Value)}
	if p.Value != Unmapped {
		targets = g.orbit(targetSide, int32(p.Value), g.domains.IsUsed)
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

func (g *partialSymmetries) findGenerators(ctx context.Context) error {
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

func (g *partialSymmetries) orbit(which side, v int32, inUse func(int32) bool) []int32 {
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
