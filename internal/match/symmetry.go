package match

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/match/pattern"
)

// Symmetry breaks the automorphisms of a pattern by orderings (Puget 2005; Grochow and Kellis 2007).
// Along a chain of stabilizers, each base vertex gets a smaller image than the rest of its orbit.
// It depends on the pattern and the group alone, so all threads and processes make the same.
type Symmetry struct {
	// Each match that keeps the orderings stands for Broken matches. Twins is the order of the group
	// that is left, which only permutes the twins that a count multiplies out.
	Broken, Twins *big.Int

	// orderings and tied are by vertex.
	orderings [][]ordering
	tied      [][]int32
	twins     bitset.Set
	// partner holds the twin that a vertex is ordered with, or -1.
	partner []int32
}

// ordering says that the image of another vertex is greater, or else less.
type ordering struct {
	other   int32
	greater bool
}

// NoSymmetry returns the Symmetry without orderings.
func NoSymmetry(g *structure.Graph) *Symmetry {
	n := g.Order()
	s := &Symmetry{Broken: big.NewInt(1), Twins: big.NewInt(1), orderings: make([][]ordering, n), twins: bitset.New(n)}
	s.partner = slices.Repeat([]int32{-1}, n)
	for u := range int32(n) {
		s.tied = append(s.tied, slices.Clip(g.Neighbors(u)))
	}
	return s
}

// Analyzer returns the automorphisms that keep an equitable partition.
type Analyzer func(ctx context.Context, cells *refine.Partition) (*automorph.Analysis, error)

// BreakSymmetry takes the group of an equitable partition of the pattern, which it refines further.
// The source has the edges that a map must keep. With spareTwins it leaves unordered the twins that are counted faster so.
func BreakSymmetry(ctx context.Context, source *structure.Graph, cells *refine.Partition, analyze Analyzer, spareTwins bool) (*Symmetry, error) {
	g := cells.Graph()
	s := NoSymmetry(source)
	for _, u := range pattern.ConnectedOrder(g, g.Degree) {
		if cells.Alone(u) {
			continue
		}
		orbit, err := orbitOf(ctx, u, cells, analyze)
		if err != nil {
			return nil, err
		}
		if spareTwins && areLeafTwins(g, orbit) {
			s.spare(orbit)
		} else {
			s.order(g, orbit)
			orbit = orbit[:1]
		}
		for _, w := range orbit {
			individualize(cells, w)
		}
	}
	return s, nil
}

// orbitOf puts u first.
func orbitOf(ctx context.Context, u int32, cells *refine.Partition, analyze Analyzer) ([]int32, error) {
	others := slices.DeleteFunc(slices.Clone(cells.Members(cells.Cell(u))), func(w int32) bool { return w == u })
	orbit := append([]int32{u}, others...)
	if areTwins(cells.Graph(), orbit) {
		return orbit, nil
	}
	analysis, err := analyze(ctx, cells)
	if err != nil {
		return nil, err
	}
	orbits := automorph.NewOrbits(cells.Graph().Order(), analysis.Generators)
	return slices.DeleteFunc(orbit, func(w int32) bool { return orbits.Root(w) != orbits.Root(u) }), nil
}

// areTwins reports that some vertices have the same neighbours, joined in the same way.
func areTwins(g *structure.Graph, vertices []int32) bool {
	arcsOf := func(u int32) (arcs []int64) {
		for arc := g.Start[u]; arc < g.Start[u+1]; arc++ {
			arcs = append(arcs, int64(g.To[arc])<<32|int64(g.KindAt(arc)))
		}
		slices.Sort(arcs)
		return arcs
	}
	first := arcsOf(vertices[0])
	return !slices.ContainsFunc(vertices[1:], func(w int32) bool { return !slices.Equal(first, arcsOf(w)) })
}

// areLeafTwins leaves out two twins with several neighbours, as in a square. One of those is placed
// before the last neighbour is, so ordering them halves the work.
func areLeafTwins(g *structure.Graph, orbit []int32) bool {
	return len(orbit) > 1 && (len(orbit) > 2 || g.Degree(orbit[0]) <= 1) && areTwins(g, orbit)
}

func (s *Symmetry) spare(twins []int32) {
	s.Twins.Mul(s.Twins, new(big.Int).MulRange(1, int64(len(twins))))
	for _, u := range twins {
		bitset.Add(s.twins, u)
	}
}

func (s *Symmetry) order(g *structure.Graph, orbit []int32) {
	s.Broken.Mul(s.Broken, big.NewInt(int64(len(orbit))))
	u := orbit[0]
	if len(orbit) == 2 && areTwins(g, orbit) {
		s.partner[u], s.partner[orbit[1]] = orbit[1], u
	}
	for _, w := range orbit[1:] {
		s.orderings[u] = append(s.orderings[u], ordering{w, true})
		s.orderings[w] = append(s.orderings[w], ordering{u, false})
		s.tied[u] = append(s.tied[u], w)
		s.tied[w] = append(s.tied[w], u)
	}
}

// areOrderedAlike leaves aside an ordering between two partners.
func (s *Symmetry) areOrderedAlike(u, w int32) bool {
	others := func(u, w int32) []ordering {
		return slices.DeleteFunc(slices.Clone(s.orderings[u]), func(o ordering) bool { return o.other == w && s.partner[u] == w })
	}
	return slices.Equal(others(u, w), others(w, u))
}

func (s *Symmetry) isTwin(u int32) bool { return bitset.Has(s.twins, u) }

func individualize(cells *refine.Partition, u int32) {
	if !cells.Alone(u) {
		cells.Individualize(u)
		cells.Refine()
	}
}
