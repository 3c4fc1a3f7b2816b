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
	"github.com/isoprop/isoprop/internal/embed"
	"github.com/isoprop/isoprop/internal/propagators"
	"github.com/isoprop/isoprop/internal/refine"
	"github.com/isoprop/isoprop/internal/structure"
)

// ErrMixedDirection is returned for one directed and one undirected graph.
var ErrMixedDirection = errors.New("one graph is directed and the other is not")

// Map is a posted gip constraint: an unknown map from a source graph to a target.
type Map struct {
	m              *cp.Model
	source, target *graph.Graph
	options        Options

	vars   []cp.Var
	cells  *propagators.Cells  // nil under the Edge filter
	orbits *propagators.Orbits // nil unless the filter is Auto
	parity *propagators.Parity // likewise
	// problem and embedding are set instead for a subgraph map.
	problem   *embed.Problem
	embedding embed.Store
	// The side constraints that work on whole cells.
	matching      *propagators.CellMatching
	costs         []*propagators.CellCost
	relations     []func(u, v int) bool
	edgeRelations []func(e, image int) bool
	scratch       propagators.FunctionScratch
	declarations
}

// Post adds a variable for each vertex of source, whose value is a vertex of
// target, and requires them to form an isomorphism that keeps labels. It fails
// with ErrMixedDirection, or if the graphs are too large for the Edge filter.
func Post(m *cp.Model, source, target *graph.Graph, options Options) (*Map, error) {
	if source.Directed() != target.Directed() {
		return nil, ErrMixedDirection
	}
	f := &Map{m: m, source: source, target: target, options: options}
	var err error
	if f.declare(func() { err = f.postFilter() }); err != nil {
		return nil, err
	}
	m.Post((*constraint)(f))
	return f, nil
}

func (f *Map) postFilter() error {
	if f.source.NumVertices() != f.target.NumVertices() || f.source.NumEdges() != f.target.NumEdges() {
		f.postHopeless()
		return nil
	}
	pair := structure.Build(f.source, f.target)
	if f.options.Filter == Edge {
		return f.postEdges(pair[0], pair[1])
	}
	f.postCells(pair[0], pair[1])
	return nil
}

// postHopeless gives side constraints variables to refer to, and fails.
func (f *Map) postHopeless() {
	for range f.source.NumVertices() {
		f.vars = append(f.vars, f.m.IntVar(0, max(f.target.NumVertices()-1, 0)))
	}
	f.m.Fail()
}

// vertexOf is the inverse of Var. The variables were made one after another.
func (f *Map) vertexOf(x cp.Var) (u int, owned bool) {
	if len(f.vars) == 0 {
		return 0, false
	}
	u = max(int(x-f.vars[0]), int(f.vars[0]-x))
	return u, u < len(f.vars) && f.vars[u] == x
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

func (f *Map) isValid(image []int) bool {
	if f.problem != nil {
		return graph.CheckEmbedding(f.source, f.target, image, f.problem.Induced) == nil
	}
	return graph.CheckIsomorphism(f.source, f.target, image) == nil
}

// cheapDistances is the work, about a millisecond, up to which Auto adds
// distance labels at the root without waiting for search to struggle.
const cheapDistances = 200_000

func (f *Map) postCells(source, target *structure.Graph) {
	f.cells = propagators.NewCells(f.m, source, target, propagators.CellsOptions{
		Refine: f.options.Filter != Label, Parallel: f.options.threads() > 1, Accept: f.isValid, Seed: f.options.Seed,
	})
	f.vars = f.cells.Vars()
	label := propagators.NewLabel(f.cells, f.options.DistanceBound)
	switch f.options.Filter {
	case Label:
		f.m.AddPropagator(label)
	case Parity:
		f.m.AddPropagator(propagators.NewParity(f.cells, label, true))
	case Auto:
		if !f.options.impatient && refine.DistanceCost(source) <= cheapDistances && label.Pass(f.m) == cp.Failed {
			f.m.Fail()
		}
		f.parity, f.orbits = propagators.NewParity(f.cells, label, false), propagators.NewOrbits(f.cells, f.options.engine())
		f.m.AddPropagator(f.parity)
		f.m.AddPropagator(f.orbits)
	}
}

// constraint is a Map as the kernel and the search see it.
type constraint Map

// Post has nothing left to do: the variables had to exist first.
func (*constraint) Post(*cp.Model) {}

// Check runs the plain checker, unless the store has run it on this very map.
func (c *constraint) Check(*cp.Model) bool {
	f := (*Map)(c)
	if f.cells != nil && f.cells.Accepted() != nil {
		return f.keepsRelations(f.cells.Accepted())
	}
	image := f.Image()
	return f.isValid(image) && f.keepsRelations(image)
}
