package gip

import (
	"context"
	"iter"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/search"
)

// Result is the answer of a one-call function.
type Result struct {
	search.Result
	// Image is the first map found, as the target vertex of each source vertex.
	// It has been checked against the graphs. It is nil if there is none, and after
	// counting.
	Image []int
	// EdgeImage is the target edge of each source edge, under Options.WithEdges.
	EdgeImage []int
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
func Each(ctx context.Context, a, b *graph.Graph, options Options, visit func(image []int) bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	both := guarded(&guard, ignoringEdges(visit))
	m := cp.NewModel()
	f, err := Post(m, a, b, options)
	if err != nil {
		return Result{}, err
	}
	// Under Auto a hard search goes to the symmetry engine, which has threads of its own.
	if options.Filter == Auto {
		return f.each(ctx, nil, both)
	}
	return f.each(ctx, func(number int) (*Map, error) { return Post(cp.NewModel(), a, b, options.forReplica(number)) }, both)
}

func ignoringEdges(visit func(image []int) bool) func(image, edges []int) bool {
	if visit == nil {
		return nil
	}
	return func(image, _ []int) bool { return visit(image) }
}

// guarded lets a panic of the caller's function through.
func guarded(guard *fault.Guard, visit func(image, edges []int) bool) func(image, edges []int) bool {
	if visit == nil {
		return nil
	}
	return func(image, edges []int) bool { return guard.Visit(func() bool { return visit(image, edges) }) }
}

// replicator posts a map again, on a model of its own.
type replicator func(number int) (*Map, error)

// searchOptions lets the search use all threads, unless the replicator is nil.
func (again replicator) searchOptions(options Options, visitor func(f *Map) func() bool) search.Options {
	settings := options.Search()
	if again == nil {
		return settings
	}
	settings.Replicate = func(_ context.Context, number int) (search.Replica, error) {
		f, err := again(number)
		if err != nil {
			return search.Replica{}, err
		}
		return search.Replica{Model: f.m, Visit: visitor(f)}, nil
	}
	return settings
}

func (f *Map) each(ctx context.Context, again replicator, visit func(image, edges []int) bool) (r Result, err error) {
	var first, firstEdges []int
	visitor := func(f *Map) func() bool {
		if visit == nil {
			return nil
		}
		return func() bool {
			image, edges := f.Image(), f.EdgeImage()
			if first == nil {
				first, firstEdges = image, edges
			}
			return visit(image, edges)
		}
	}
	r.Result, err = search.Solve(ctx, f.m, again.searchOptions(f.options, visitor), visitor(f))
	r.Image, r.EdgeImage = first, firstEdges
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
