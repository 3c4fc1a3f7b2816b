package gip

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// visit is what is known of a node whose values are being refuted.
type visit struct {
	node   int64
	effort int64
	orbits *regionOrbits
}

// equivalent uses the source graph's automorphisms.
func (g *partitionGuide) equivalent(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	u, _ := g.vertexOf(p.Var)
	orbits, err := g.orbitsAtNode(ctx, sourceSide, int32(u))
	if err != nil {
		return dst, err
	}
	return g.appendOrbit(dst, orbits, p), nil
}

// failWith uses the target graph's automorphisms. The values that were refuted
// before the orbits were known take theirs too.
func (g *partitionGuide) failWith(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	at, value := g.currentVisit(), int32(p.Value)
	refuted := []int32{value}
	if at.orbits == nil || !at.orbits.covers(value) {
		if g.store.domains.Effort()-at.effort < g.options.thresholds.Wait(g.orbitCost()) {
			return dst, nil
		}
		target := g.store.cells(targetSide)
		for _, v := range target.Members(target.Cell(value)) {
			if !g.m.Contains(p.Var, int(v)) {
				refuted = append(refuted, v)
			}
		}
	}
	orbits, err := g.orbitsAtNode(ctx, targetSide, value)
	if err != nil {
		return dst, err
	}
	taken := map[int32]bool{value: true}
	for i, v := range refuted {
		if i > 0 && taken[v] {
			continue
		}
		for w := range orbits.orbit(v) {
			if !taken[w] {
				taken[w] = true
				dst = append(dst, hints.Pair{Var: p.Var, Value: int(w)})
			}
		}
	}
	return dst, nil
}

// orbitCost is the effort that a node must have taken before its orbits are
// worth finding.
func (g *partitionGuide) orbitCost() int64 {
	const passes, least = 4, 5000
	if group := g.groups[targetSide]; group != nil {
		return least + passes*group.lastWork
	}
	return least + passes*int64(g.target.NumVertices()+2*g.target.NumEdges())
}

func (g *partitionGuide) currentVisit() *visit {
	depth, node := g.store.domains.Node()
	for len(g.visits) <= depth {
		g.visits = append(g.visits, visit{node: -1})
	}
	if g.visits[depth].node != node.Serial {
		g.visits[depth] = visit{node: node.Serial, effort: node.Effort}
	}
	return &g.visits[depth]
}

// orbitsAtNode returns the orbits around v, which last as long as the node does.
func (g *partitionGuide) orbitsAtNode(ctx context.Context, s side, v int32) (orbits *regionOrbits, err error) {
	at := g.currentVisit()
	if at.orbits == nil || !at.orbits.covers(v) {
		at.orbits, err = g.group(s).orbitsAround(ctx, v)
	}
	return at.orbits, err
}

func (g *partitionGuide) soleOrbit() func(context.Context) (*big.Int, error) {
	source, reads := g.store.cells(sourceSide), &g.reads[sourceSide]
	constrained := !g.store.domains.Plain() || g.tables != nil
	read := reads.everything || len(reads.vertexAttributes)+len(reads.edgeAttributes)+len(reads.sets) > 0
	if constrained || read || slices.ContainsFunc(reads.named, func(u int32) bool { return !source.Alone(u) }) {
		return nil
	}
	return g.groupOrder
}

// coloredByCells returns the equitable partition of a graph that refines another partition.
func coloredByCells(g *structure.Graph, cells *refine.Partition) *refine.Partition {
	colored := *g
	colored.Color = make([]int32, g.Order())
	for v := range colored.Color {
		colored.Color[v] = cells.Cell(int32(v))
	}
	return automorph.Equitable(&colored)
}

func (g *partitionGuide) groupOrder(ctx context.Context) (*big.Int, error) {
	source := g.store.cells(sourceSide)
	if !g.store.domains.Refine {
		source = coloredByCells(source.Graph(), source)
	}
	analysis, _, err := g.analyze(ctx, source)
	if err != nil {
		return nil, err
	}
	return analysis.GroupOrder(), nil
}

// valueSymmetries uses the target graph's automorphisms that keep the cells.
func (g *partitionGuide) valueSymmetries(ctx context.Context) (symmetries []hints.ValueSymmetry, err error) {
	model := g.group(targetSide).g
	p := coloredByCells(model, g.store.cells(targetSide))
	p.SplitAll(model.Color)
	p.Refine()
	analysis, _, err := g.analyze(ctx, p)
	if err != nil {
		return nil, err
	}
	const maxGenerators = 2000
	for _, generator := range analysis.Generators[:min(len(analysis.Generators), maxGenerators)] {
		symmetries = append(symmetries, g.valueSymmetry(generator))
	}
	return symmetries, nil
}

func (g *partitionGuide) valueSymmetry(generator automorph.Permutation) hints.ValueSymmetry {
	const maxVars = 50
	source, target := g.store.domains.Partitions()
	symmetry, cells := hints.ValueSymmetry{Image: map[int]int{}}, map[int32]bool{}
	var vertices []int32
	for _, move := range generator {
		symmetry.Image[int(move.From)] = int(move.To)
		if cell := target.Cell(move.From); !cells[cell] {
			cells[cell] = true
			vertices = append(vertices, source.Members(cell)...)
		}
	}
	slices.Sort(vertices)
	for _, u := range vertices[:min(len(vertices), maxVars)] {
		symmetry.Vars = append(symmetry.Vars, g.vars[u])
	}
	return symmetry
}
