package gip

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/automorph"
	"github.com/isoprop/isoprop/internal/hints"
)

func (g *guide) group(s side) *sideGroup {
	if g.groups[s] == nil {
		g.groups[s] = newSideGroup(g.Map, s, &g.reads[s])
	}
	return g.groups[s]
}

// Equivalent uses the source graph's automorphisms.
func (g *guide) Equivalent(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	u, _ := g.vertexOf(p.Var)
	orbits, err := g.orbitsAtNode(ctx, sourceSide, int32(u))
	if err != nil {
		return dst, err
	}
	for w := range orbits.orbit(int32(u)) {
		if int(w) != u {
			dst = append(dst, hints.Pair{Var: g.vars[w], Value: p.Value})
		}
	}
	return dst, nil
}

// Doomed uses the target graph's automorphisms. The values that were refuted
// before the orbits were known take theirs too.
func (g *guide) Doomed(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	if g.embedding != nil {
		return g.doomedInMatch(ctx, p, dst)
	} else if g.cells == nil {
		return dst, nil // the Edge filter is a baseline
	}
	at := g.currentVisit()
	refuted := []int32{int32(p.Value)}
	if at.orbits == nil || !at.orbits.covers(int32(p.Value)) {
		if g.cells.Effort()-at.effort < g.orbitCost() {
			return dst, nil
		}
		_, target := g.cells.Partitions()
		for _, v := range target.Members(target.Cell(int32(p.Value))) {
			if !g.m.Contains(p.Var, int(v)) {
				refuted = append(refuted, v)
			}
		}
	}
	orbits, err := g.orbitsAtNode(ctx, targetSide, int32(p.Value))
	if err != nil {
		return dst, err
	}
	taken := map[int32]bool{int32(p.Value): true}
	for i, v := range refuted {
		if i > 0 && taken[v] {
			continue
		}
		for w := range orbits.orbit(v) {
			if !taken[w] {
				taken[w], dst = true, append(dst, hints.Pair{Var: p.Var, Value: int(w)})
			}
		}
	}
	return dst, nil
}

// orbitCost is the effort that a node must have taken before its orbits are
// worth finding.
func (g *guide) orbitCost() int64 {
	const passes, least = 4, 5000
	switch group := g.groups[targetSide]; {
	case g.options.impatient:
		return 0
	case group == nil:
		return least + passes*int64(g.target.NumVertices()+2*g.target.NumEdges())
	default:
		return least + passes*group.lastWork
	}
}

func (g *guide) currentVisit() *visit {
	depth, node := g.cells.Node()
	for len(g.visits) <= depth {
		g.visits = append(g.visits, visit{node: -1})
	}
	if g.visits[depth].node != node.Serial {
		g.visits[depth] = visit{node: node.Serial, effort: node.Effort}
	}
	return &g.visits[depth]
}

// orbitsAtNode returns the orbits around v, which last as long as the node does.
func (g *guide) orbitsAtNode(ctx context.Context, s side, v int32) (orbits *regionOrbits, err error) {
	if g.cells == nil {
		return g.group(s).orbitsOfOpen(ctx, v)
	}
	at := g.currentVisit()
	if at.orbits == nil || !at.orbits.covers(v) {
		at.orbits, err = g.group(s).orbitsAround(ctx, v)
	}
	return at.orbits, err
}

func (g *guide) SoleOrbit() bool {
	if g.cells == nil || !g.cells.Plain() || len(g.relations)+len(g.costs) > 0 {
		return false
	}
	source, _ := g.cells.Partitions()
	reads := &g.reads[sourceSide]
	return !reads.everything && len(reads.vertexAttributes)+len(reads.edgeAttributes)+len(reads.sets) == 0 &&
		!slices.ContainsFunc(reads.named, func(u int32) bool { return !source.Alone(u) })
}

func (g *guide) GroupOrder(ctx context.Context) (*big.Int, error) {
	source, _ := g.cells.Partitions()
	if !g.cells.Refine {
		colored := *source.Graph()
		colored.Color = make([]int32, colored.Order())
		for u := range colored.Color {
			colored.Color[u] = source.Cell(int32(u))
		}
		source = automorph.Equitable(&colored)
	}
	analysis, err := automorph.NewSolver(ctx, g.options.engine()).Analyze(source)
	if err != nil {
		return nil, err
	}
	return analysis.GroupOrder(), nil
}

// ValueSymmetries uses the target graph's automorphisms that keep the cells.
func (g *guide) ValueSymmetries(ctx context.Context) (symmetries []hints.ValueSymmetry, err error) {
	if g.cells == nil {
		return nil, nil
	}
	source, target := g.cells.Partitions()
	model := g.group(targetSide).g
	colored := *model
	colored.Color = make([]int32, model.Order())
	for v := range colored.Color {
		colored.Color[v] = target.Cell(int32(v))
	}
	p := automorph.Equitable(&colored)
	p.SplitAll(model.Color)
	p.Refine()
	analysis, err := automorph.NewSolver(ctx, g.options.engine()).Analyze(p)
	if err != nil {
		return nil, err
	}
	const maxGenerators, maxVars = 2000, 50
	for _, generator := range analysis.Generators[:min(len(analysis.Generators), maxGenerators)] {
		symmetry, cells := hints.ValueSymmetry{Image: map[int]int{}}, map[int32]bool{}
		var vertices []int32
		for _, move := range generator {
			symmetry.Image[int(move.From)] = int(move.To)
			if cell := target.Cell(move.From); !cells[cell] {
				cells[cell], vertices = true, append(vertices, source.Members(cell)...)
			}
		}
		slices.Sort(vertices)
		for _, u := range vertices[:min(len(vertices), maxVars)] {
			symmetry.Vars = append(symmetry.Vars, g.vars[u])
		}
		symmetries = append(symmetries, symmetry)
	}
	return symmetries, nil
}
