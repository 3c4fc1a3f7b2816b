package gip

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/search"
)

// Common looks for a largest common subgraph that keeps labels: by its vertices if the kind is
// Induced, and otherwise by its edges. Objective is that size. Image holds Unmapped for the vertices
// outside it. If ctx ends first, the answer is the best so far. The errors are those of PostPartial.
func Common(ctx context.Context, a, b *graph.Graph, kind Partial, options Options) (_ Result, err error) {
	defer fault.Catch(&err)
	kind.Common = true
	swapped := a.NumVertices() > b.NumVertices()
	source, target := a, b
	if swapped {
		source, target = b, a
	}
	spare := spareLabels(source, target)
	r := Result{Image: slices.Repeat([]int{Unmapped}, source.NumVertices())}
	found, err := optimizePartial(ctx, source, target, kind, options, 0, func(s *partialStore) {
		s.mapAll(func(u int) bool {
			return !kind.Induced && !kind.Connected && !kind.WholeCycles && spare[source.VertexLabel(u)] >= 0
		})
	}, func(image []int) bool {
		r.Image = image
		return true
	})
	if err != nil {
		return Result{}, err
	}
	r.Result = found
	if r.Status == search.Unknown {
		r.Status, r.Objective = search.Satisfiable, 0
	}
	if swapped {
		r.Image = invert(r.Image, target.NumVertices())
	}
	if !kind.Induced {
		r.Image = withoutLoneVertices(a, b, r.Image)
	}
	return r, nil
}

// spareLabels counts how many more vertices of each label the target has.
func spareLabels(source, target *graph.Graph) map[string]int {
	spare := map[string]int{}
	for u := range source.NumVertices() {
		spare[source.VertexLabel(u)]--
	}
	for v := range target.NumVertices() {
		spare[target.VertexLabel(v)]++
	}
	return spare
}

func withoutLoneVertices(a, b *graph.Graph, image []int) []int {
	kept := slices.Repeat([]int{Unmapped}, len(image))
	for e := range a.NumEdges() {
		from, to := a.Edge(e)
		if image[from] == Unmapped || image[to] == Unmapped {
			continue
		}
		if slices.ContainsFunc(paths.EdgesBetween(b, image[from], image[to], nil), func(there int) bool { return b.EdgeLabel(there) == a.EdgeLabel(e) }) {
			kept[from], kept[to] = image[from], image[to]
		}
	}
	return kept
}
