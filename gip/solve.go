package gip

import (
	"context"
	"iter"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
)

// Result is the answer of a one-call function.
type Result struct {
	search.Result
	// Image is the first map found, as the target vertex of each source vertex.
	// It has been checked against the graphs. It is nil if there is none, and after
	// counting.
	Image []int
	// Reason says why there is no map, if Unsatisfiable. It calls the source
	// graph A and the target graph B.
	Reason string
}

// Isomorphism looks for one isomorphism from a to b that keeps labels. If ctx
// ends first the status is Unknown. The errors are those of Post.
func Isomorphism(ctx context.Context, a, b *graph.Graph, options Options) (Result, error) {
	options.Limit = 1
	return Each(ctx, a, b, options, func([]int) bool { return false })
}

// Count counts the isomorphisms from a to b. The count is exact if the result is
// Complete.
func Count(ctx context.Context, a, b *graph.Graph, options Options) (Result, error) {
	return Each(ctx, a, b, options, nil)
}

// Each calls visit with each isomorphism from a to b until it returns false.
// Each image is a new slice. With a nil visit it only counts.
func Each(ctx context.Context, a, b *graph.Graph, options Options, visit func(image []int) bool) (Result, error) {
	m := cp.NewModel()
	f, err := Post(m, a, b, options)
	if err != nil {
		return Result{}, err
	}
	return f.each(ctx, options.Search(), visit)
}

func (f *Map) each(ctx context.Context, options search.Options, visit func(image []int) bool) (r Result, err error) {
	var atSolution func() bool
	if visit != nil {
		atSolution = func() bool {
			image := f.Image()
			if r.Image == nil {
				r.Image = image
			}
			return visit(image)
		}
	}
	r.Result, err = search.Solve(ctx, f.m, options, atSolution)
	if r.Status == search.Unsatisfiable {
		r.Reason = f.store.whyNot(ctx)
	}
	return r, err
}

// Isomorphisms returns the isomorphisms from a to b as a sequence. After ranging
// over it, call result to learn whether it was complete.
func Isomorphisms(ctx context.Context, a, b *graph.Graph, options Options) (images iter.Seq[[]int], result func() (Result, error)) {
	var r Result
	var err error
	return func(yield func([]int) bool) { r, err = Each(ctx, a, b, options, yield) },
		func() (Result, error) { return r, err }
}
