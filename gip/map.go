// Package gip is the global graph-isomorphism constraint.
//
// Isomorphism, Isomorphisms and Count answer a question in one call. Post puts
// the constraint in a cp.Model, beside any others.
package gip

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/propagators"
	"github.com/isoprop/isoprop/internal/refine"
	"github.com/isoprop/isoprop/internal/structure"
	"github.com/isoprop/isoprop/search"
)

// ErrMixedDirection is returned for one directed and one undirected graph.
var ErrMixedDirection = errors.New("one graph is directed and the other is not")

// Map is a posted gip constraint: an unknown map from a source graph to a target.
type Map struct {
	m              *cp.Model
	source, target *graph.Graph
	options        Options

	vars     []cp.Var
	cells    *propagators.Cells // nil under the Edge filter
	brancher search.Brancher
}

// Post adds a variable for each vertex of source, whose value is a vertex of
// target, and requires them to form an isomorphism that keeps labels. It fails
// with ErrMixedDirection, or if the graphs are too large for the Edge filter.
func Post(m *cp.Model, source, target *graph.Graph, options Options) (*Map, error) {
	if source.Directed() != target.Directed() {
		return nil, ErrMixedDirection
	}
	f := &Map{m: m, source: source, target: target, options: options, brancher: search.Sequence()}
	if source.NumVertices() != target.NumVertices() || source.NumEdges() != target.NumEdges() {
		f.vars = make([]cp.Var, source.NumVertices())
		m.Fail()
	} else if pair := structure.Build(source, target); options.Filter != Edge {
		f.postCells(pair[0], pair[1])
	} else if err := f.postEdges(pair[0], pair[1]); err != nil {
		return nil, err
	}
	m.Post((*constraint)(f))
	return f, nil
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
		m.AddPropagator(&propagators.Equal{X: x, Y: f.vars[u]})
	}
	return f, nil
}

// Var returns the variable for the image of source vertex u.
func (f *Map) Var(u int) cp.Var { return f.vars[u] }

// Image returns the target vertex of each source vertex. Call it at a solution.
func (f *Map) Image() []int {
	if f.cells != nil && f.cells.Accepted() != nil {
		return slices.Clone(f.cells.Accepted())
	}
	image := make([]int, len(f.vars))
	for u, x := range f.vars {
		image[u] = f.m.Value(x)
	}
	return image
}

func (f *Map) isIsomorphism(image []int) bool {
	return graph.CheckIsomorphism(f.source, f.target, image) == nil
}

// cheapDistances is the work, about a millisecond, up to which Auto adds
// distance labels at the root without waiting for search to struggle.
const cheapDistances = 200_000

func (f *Map) postCells(source, target *structure.Graph) {
	f.cells = propagators.NewCells(f.m, source, target, propagators.CellsOptions{
		Refine: f.options.Filter != Label, Parallel: f.options.threads() > 1, Accept: f.isIsomorphism, Seed: f.options.Seed,
	})
	f.vars = f.cells.Vars()
	f.brancher = search.BrancherFunc(func(*cp.Model) (search.Decision, bool) {
		u, ok := f.cells.NextVertex()
		if !ok {
			return search.Decision{}, false
		}
		return search.Decision{Var: f.vars[u], Value: f.cells.NextValue(u)}, true
	})
	label := propagators.NewLabel(f.cells, f.options.DistanceBound)
	switch {
	case f.options.Filter == Label:
		f.m.AddPropagator(label)
	case f.options.Filter == Auto && refine.DistanceCost(source) <= cheapDistances && label.Pass(f.m) == cp.Failed:
		f.m.Fail()
	}
}

// constraint is a Map as the kernel and the search see it.
type constraint Map

// Post has nothing left to do: the variables had to exist first.
func (*constraint) Post(*cp.Model) {}

// Check runs the plain checker, unless the store has run it on this very map.
func (c *constraint) Check(*cp.Model) bool {
	f := (*Map)(c)
	return f.cells != nil && f.cells.Accepted() != nil || f.isIsomorphism(f.Image())
}

func (c *constraint) Next(m *cp.Model) (search.Decision, bool) { return c.brancher.Next(m) }
