// Package gip is the global graph-isomorphism constraint.
//
// Isomorphism, Isomorphisms and Count answer a question in one call. Post puts
// the constraint in a cp.Model, beside any others. A Pattern does the same for
// subgraph matching.
package gip

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/propagators"
)

// ErrMixedDirection is returned for one directed and one undirected graph.
var ErrMixedDirection = errors.New("one graph is directed and the other is not")

// Map is a posted gip constraint: an unknown map from a source graph to a target.
type Map struct {
	m              *cp.Model
	source, target *graph.Graph
	options        Options
	kind           pattern.Kind

	vars  []cp.Var
	store store

	// tables is nil until there is a rule or a cost.
	tables *table.Map

	// edges is nil unless the image of each edge is part of a solution.
	edges      *edgeChoices
	bundles    bundles
	relations  relations
	pairTotals []*pairs.Total
	declarations
}

// Post adds a variable for each vertex of source, whose value is a vertex of
// target, and requires them to form an isomorphism that keeps labels. It fails
// with ErrMixedDirection, as graph.CheckLabels does, or if the graphs are too large for the Edge filter.
func Post(m *cp.Model, source, target *graph.Graph, options Options) (_ *Map, err error) {
	defer fault.Catch(&err)
	if source.Directed() != target.Directed() {
		return nil, ErrMixedDirection
	}
	err = graph.CheckLabels(source, target)
	if err != nil {
		return nil, err
	}
	f := &Map{m: m, source: source, target: target, options: options}
	f.declare(func() { err = f.postStore() })
	if err != nil {
		return nil, err
	}
	f.postEdges()
	m.Post((*constraint)(f))
	return f, nil
}

func (f *Map) postStore() error {
	switch {
	case f.source.NumVertices() != f.target.NumVertices() || f.source.NumEdges() != f.target.NumEdges():
		f.store = plainStore{f}
		f.postHopeless()
	case f.options.Filter == Edge:
		return f.postPairwise()
	default:
		f.postPartition()
	}
	return nil
}

// vertexOf is the inverse of Var. The variables were made one after another.
func (f *Map) vertexOf(x cp.Var) (u int, owned bool) {
	if len(f.vars) == 0 {
		return 0, false
	}
	u = max(int(x)-int(f.vars[0]), int(f.vars[0])-int(x))
	return u, u < len(f.vars) && f.vars[u] == x
}

func (f *Map) owns(x cp.Var) bool {
	_, owned := f.vertexOf(x)
	return owned
}

// PostOn is Post for variables that the caller made, one for each source vertex.
func PostOn(m *cp.Model, source, target *graph.Graph, vars []cp.Var, options Options) (*Map, error) {
	if len(vars) != source.NumVertices() {
		return nil, fmt.Errorf("%d variables for %d source vertices", len(vars), source.NumVertices())
	}
	f, err := Post(m, source, target, options)
	if err != nil {
		return nil, err
	}
	for u, x := range vars {
		m.AddPropagator(propagators.Equal(x, f.vars[u], 0))
	}
	return f, nil
}

// Var returns the variable for the image of source vertex u.
func (f *Map) Var(u int) cp.Var { return f.vars[u] }

// Image returns the target vertex of each source vertex, or Unmapped. Call it at a solution, from the
// function that the search visits. Elsewhere it returns nil and aborts the model with cp.ErrMisuse.
func (f *Map) Image() []int {
	if image := f.store.checkedImage(); image != nil {
		return slices.Clone(image)
	}
	image := make([]int, len(f.vars))
	for u, x := range f.vars {
		if !f.m.Fixed(x) {
			f.m.Abort(fmt.Errorf("%w: Image was called outside a solution", cp.ErrMisuse))
			return nil
		}
		image[u] = f.m.Value(x)
	}
	return image
}

// constraint is a Map as the kernel and the search see it.
type constraint Map

// Post has nothing left to do: the variables had to exist first.
func (*constraint) Post(*cp.Model) {}

// Check runs the plain checker, unless the store has run it on this very map.
func (c *constraint) Check(*cp.Model) bool {
	f := (*Map)(c)
	image := f.store.checkedImage()
	if image == nil {
		image = f.Image()
		if f.store.check(image) != nil {
			return false
		}
	}
	if f.edges != nil && check.EdgeImages(f.source, f.target, image, f.EdgeImage(), !f.kind.Shared) != nil {
		return false
	}
	return f.tables == nil || f.tables.Check(image)
}
