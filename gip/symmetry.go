package gip

import (
	"context"

	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// symmetries holds, for one search, the automorphisms of each graph that keep what the model reads.
type symmetries struct {
	*Map
	reads modelReads
	// groups are made when first needed, so that easy inputs pay nothing.
	groups [2]*sideGroup
	effort hints.Effort
}

func (s *symmetries) group(which side) *sideGroup {
	if s.groups[which] == nil {
		s.groups[which] = newSideGroup(s, which)
	}
	return s.groups[which]
}

// analyze runs the symmetry engine, and returns its work too.
func (s *symmetries) analyze(ctx context.Context, p *refine.Partition) (*automorph.Analysis, int64, error) {
	solver := automorph.NewSolver(ctx, s.options.engine())
	analysis, err := solver.Analyze(p)
	s.effort.Nodes += solver.Nodes
	s.effort.Failures += solver.Failures
	return analysis, solver.Work, err
}

// appendOrbit appends the pairs that give p's value to the others in its vertex's orbit.
func (s *symmetries) appendOrbit(dst []hints.Pair, orbits *regionOrbits, p hints.Pair) []hints.Pair {
	u, _ := s.vertexOf(p.Var)
	for w := range orbits.orbit(int32(u)) {
		if int(w) != u {
			dst = append(dst, hints.Pair{Var: s.vars[w], Value: p.Value})
		}
	}
	return dst
}

// equivalent is hints.Symmetry.Equivalent for a map without cells.
func (s *symmetries) equivalent(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	u, _ := s.vertexOf(p.Var)
	orbits, err := s.group(sourceSide).orbitsOfOpen(ctx, int32(u))
	if err != nil {
		return dst, err
	}
	return s.appendOrbit(dst, orbits, p), nil
}
