package almost

import (
	"context"

	"github.com/isoprop/isoprop/graph"
)

// SolveProbing is Solve with probes at a root of any size.
func SolveProbing(ctx context.Context, g *graph.Graph, k int, options Options) (Result, error) {
	p, err := newProblem(g, k, options)
	if err != nil {
		return Result{}, err
	}
	p.probeAbove = 0
	return p.solve(ctx, k, nil)
}

// SolveUnaided is Solve without the first solution by merging twins.
func SolveUnaided(ctx context.Context, g *graph.Graph, k int, options Options) (Result, error) {
	p, err := newProblem(g, k, options)
	if err != nil {
		return Result{}, err
	}
	p.unaided = true
	return p.solve(ctx, k, nil)
}

// ProbedPairs returns a test of whether two vertices may share an orbit, when at most k
// edges are deleted and one of them lies between two of the ends.
func ProbedPairs(ctx context.Context, g *graph.Graph, k int, ends []int32) (func(u, v int32) bool, error) {
	p, err := newProblem(g, k, Options{})
	if err != nil {
		return nil, err
	}
	s := &search{problem: p, ctx: ctx, k: k}
	s.best.Store(int32(g.NumVertices() + 1))
	workers := []*worker{{search: s}}
	probe := s.rootNode()
	refineRoot(workers, probe)
	probe.spare(ends)
	refineRoot(workers, probe)
	return probe.possible.has, nil
}
