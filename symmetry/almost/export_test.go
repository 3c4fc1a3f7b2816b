package almost

import (
	"context"

	"github.com/isoprop/isoprop/graph"
)

// SolveUnaided is Solve without the first solution by merging twins.
func SolveUnaided(ctx context.Context, g *graph.Graph, k int, options Options) (Result, error) {
	p, err := newProblem(g, k, options)
	if err != nil {
		return Result{}, err
	}
	p.unaided = true
	return p.solve(ctx, k, nil)
}
