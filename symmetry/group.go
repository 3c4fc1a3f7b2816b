package symmetry

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"sync"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Group is the group of the automorphisms of a graph that fix some vertices.
// It is safe to share between goroutines.
type Group struct {
	// Stats describe the search that found it.
	Stats Stats

	graph    *graph.Graph
	options  Options
	fixed    []int
	analysis *automorph.Analysis

	orbitsOnce sync.Once
	orbits     [][]int // those with several vertices
	orbitOf    []int32 // index into orbits + 1
}

// Automorphisms returns the group of g. Every generator has been checked against
// g by plain code. It fails if ctx ends or an option is wrong.
func Automorphisms(ctx context.Context, g *graph.Graph, options Options) (_ *Group, err error) {
	defer fault.Catch(&err)
	if err := graph.CheckLabels(g); err != nil {
		return nil, err
	}
	return (&Group{graph: g, options: options}).Stabilizer(ctx)
}

// Stabilizer returns the subgroup that fixes each of the vertices. It runs a new
// search, which on large graphs is far cheaper than a table of cosets.
func (gr *Group) Stabilizer(ctx context.Context, vertices ...int) (_ *Group, err error) {
	defer fault.Catch(&err)
	options, err := gr.options.engine()
	if err != nil {
		return nil, err
	}
	sub := &Group{graph: gr.graph, options: gr.options, fixed: slices.Concat(gr.fixed, vertices)}
	p := automorph.Equitable(structure.Build(gr.graph)[0])
	for _, v := range sub.fixed {
		if v < 0 || v >= gr.graph.NumVertices() {
			return nil, fmt.Errorf("the graph has no vertex %d", v)
		}
		if !p.Alone(int32(v)) {
			p.Individualize(int32(v))
			p.Refine()
		}
	}
	solver := automorph.NewSolver(ctx, options)
	sub.analysis, err = solver.Analyze(p)
	if err != nil {
		return nil, err
	}
	sub.Stats = Stats{Nodes: solver.Nodes, Failures: solver.Failures}
	if !allAutomorphisms(gr.graph, sub.analysis.Generators, options.Threads) {
		return nil, automorph.ErrFaultyGenerator
	}
	return sub, nil
}

// Order returns the number of elements.
func (gr *Group) Order() *big.Int { return gr.analysis.GroupOrder() }

// Generators yields permutations that generate the group, each as its cycles of
// two or more vertices. Each cycle starts at its least vertex, in order.
func (gr *Group) Generators() iter.Seq[[][]int] {
	return func(yield func([][]int) bool) {
		for _, g := range gr.analysis.Generators {
			if !yield(cyclesOf(g)) {
				return
			}
		}
	}
}

func cyclesOf(g automorph.Permutation) (cycles [][]int) {
	byVertex := func(move automorph.Move, v int32) int { return int(move.From - v) }
	moves := slices.SortedFunc(slices.Values(g), func(a, b automorph.Move) int { return byVertex(a, b.From) })
	listed := make([]bool, len(moves))
	for first := range moves {
		var cycle []int
		for i := first; !listed[i]; i, _ = slices.BinarySearchFunc(moves, moves[i].To, byVertex) {
			cycle, listed[i] = append(cycle, int(moves[i].From)), true
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

// Orbits returns the orbits of more than one vertex, each sorted, in order of
// their least vertex. The slices must not be changed.
func (gr *Group) Orbits() [][]int {
	gr.orbitsOnce.Do(func() {
		if len(gr.analysis.Generators) == 0 {
			return
		}
		n := int32(gr.graph.NumVertices())
		orbits := automorph.NewOrbits(int(n), gr.analysis.Generators)
		gr.orbitOf = make([]int32, n)
		for v := range n {
			if size, root := orbits.Size(v), orbits.Root(v); size > 1 {
				if gr.orbitOf[root] == 0 {
					gr.orbits = append(gr.orbits, make([]int, 0, size))
					gr.orbitOf[root] = int32(len(gr.orbits))
				}
				gr.orbitOf[v] = gr.orbitOf[root]
				gr.orbits[gr.orbitOf[v]-1] = append(gr.orbits[gr.orbitOf[v]-1], int(v))
			}
		}
	})
	return gr.orbits
}

// Orbit returns the sorted orbit of v. The slice must not be changed.
func (gr *Group) Orbit(v int) []int {
	if orbits := gr.Orbits(); orbits != nil && gr.orbitOf[v] != 0 {
		return orbits[gr.orbitOf[v]-1]
	}
	return []int{v}
}

// NumOrbits returns the number of orbits, fixed vertices included.
func (gr *Group) NumOrbits() int {
	count := gr.graph.NumVertices()
	for _, orbit := range gr.Orbits() {
		count -= len(orbit) - 1
	}
	return count
}

// Contains reports whether sending each vertex v to image[v] is in the group.
func (gr *Group) Contains(image []int) bool {
	return graph.CheckIsomorphism(gr.graph, gr.graph, image) == nil &&
		!slices.ContainsFunc(gr.fixed, func(v int) bool { return image[v] != v })
}
