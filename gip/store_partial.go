package gip

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/store/partial"
	"github.com/isoprop/isoprop/search"
)

// Unmapped is the image of a vertex that a partial map leaves out.
const Unmapped = -1

// Partial says what a partial map must keep. The zero value allows any one-to-one map.
type Partial struct {
	// Common requires mapped vertices to keep their labels. Induced implies it, and also requires the
	// edges between them to equal those between their images.
	Common, Induced bool
	// Connected requires the common subgraph to be connected. It implies Common.
	Connected bool
	// WholeCycles lets an edge that is on a cycle of either graph be kept only on a cycle of kept edges. Cycles
	// ignore direction, and have at least three vertices. It implies Common.
	WholeCycles bool
	// Costs prices the edits of a map that is not Common. Nil prices each at 1.
	Costs *EditCosts
}

func (p Partial) isCommon() bool { return p.Common || p.Induced || p.Connected || p.WholeCycles }

// partialStore keeps the domains of a partial map.
type partialStore struct {
	plainStore
	kind    Partial
	domains *partial.Store
	measure cp.Var
}

// PostPartial is Post for a one-to-one map that may give a vertex the value Unmapped. The measure is
// the cost of the edits that go with the map, or the size of a common subgraph: its vertices
// if induced, and otherwise its edges.
//
// Rules and costs pass over the vertices and edges that have no image. Those on edges need graphs
// without parallel edges. The product of the numbers of vertices may be at most 4 million.
func PostPartial(m *cp.Model, source, target *graph.Graph, kind Partial, options Options) (f *Map, measure cp.Var, err error) {
	defer fault.Catch(&err)
	s, err := postPartial(m, source, target, kind, options)
	if err != nil {
		return nil, 0, err
	}
	return s.Map, s.measure, nil
}

func postPartial(m *cp.Model, source, target *graph.Graph, kind Partial, options Options) (*partialStore, error) {
	if options.WithEdges {
		return nil, errNoEdgeImages
	}
	source, target, err := alike(source, target)
	if err != nil {
		return nil, err
	}
	problem, err := kind.problem(source, target)
	if err != nil {
		return nil, err
	}
	if !fitsPartial(source, target) {
		return nil, fmt.Errorf("an exact search for a partial map takes at most %d pairs of vertices, and the graphs have %d and %d vertices",
			partial.MaxPairs, source.NumVertices(), target.NumVertices())
	}
	return kind.post(m, source, target, problem, options), nil
}

func fitsPartial(a, b *graph.Graph) bool {
	side := max(a.NumVertices(), b.NumVertices())
	return side*side <= 4*partial.MaxPairs && a.NumVertices()*b.NumVertices() <= partial.MaxPairs
}

// alike gives a graph without edges the direction of the other.
func alike(a, b *graph.Graph) (source, target *graph.Graph, err error) {
	graphs := [2]*graph.Graph{a, b}
	for i, g := range graphs {
		if other := graphs[1-i]; g.NumEdges() == 0 && g.Directed() != other.Directed() {
			graphs[i] = g.Undirected()
			if other.Directed() {
				graphs[i] = g.Bidirected()
			}
		}
	}
	if graphs[0].Directed() != graphs[1].Directed() {
		return nil, nil, ErrMixedDirection
	}
	return graphs[0], graphs[1], graph.CheckLabels(a, b)
}

func (p Partial) problem(a, b *graph.Graph) (partial.Problem, error) {
	costs := p.Costs.orUnit()
	problem := partial.Problem{Connected: p.Connected, WholeCycles: p.WholeCycles, Step: 1}
	var rates partial.Rates
	switch {
	case p.Induced:
		rates, problem.Ceiling = partial.Rates{SameVertex: 1, KeepLabels: true, Induced: true}, a.NumVertices()
	case p.isCommon():
		rates, problem.Ceiling = partial.Rates{SameEdge: 1, KeepLabels: true}, a.NumEdges()
	default:
		if err := costs.validate(a, b); err != nil {
			return problem, err
		}
		rates, problem.Ceiling = costs.rates(), costs.ceiling(a, b)
		problem.Step = max(slices.Min(costs.list()), 1)
	}
	problem.MaxLoss = problem.Ceiling + max(-rates.OtherVertex, 0)*a.NumVertices()
	problem.Gains = partial.NewGains(a, b, rates)
	problem.Source, problem.Target, problem.VertexGain = problem.Shapes[0], problem.Shapes[1], problem.Vertex
	return problem, nil
}

func (p Partial) post(m *cp.Model, a, b *graph.Graph, problem partial.Problem, options Options) *partialStore {
	f := &Map{m: m, source: a, target: b, options: options}
	s := &partialStore{plainStore: plainStore{f}, kind: p}
	f.store = s
	f.declare(func() {
		s.domains = partial.Post(m, problem)
		f.vars, s.measure = s.domains.Vars, s.domains.Loss
		if p.isCommon() {
			s.measure = constraints.Sum(m, []int{-1}, []cp.Var{s.domains.Loss}, problem.Ceiling)
		}
	})
	m.Post((*constraint)(f))
	return s
}

func (s *partialStore) check(image []int) (err error) {
	var measure int
	switch {
	case s.source == nil: // a region, whose map is checked with the whole
		return nil
	case s.kind.isCommon():
		measure, err = check.Common(s.source, s.target, image, s.kind.Induced, s.kind.Connected)
		if err == nil && s.kind.WholeCycles {
			err = check.WholeCycles(s.source, s.target, image)
		}
	default:
		edits := listEdits(s.source, s.target, image, s.kind.Costs.orUnit())
		measure, err = s.kind.Costs.orUnit().total(edits), checkEdits(s.source, s.target, image, edits)
	}
	if err == nil && measure != s.m.Value(s.measure) {
		return errors.New("the measure of a partial map is wrong")
	}
	return err
}

func (*partialStore) whyNot(context.Context) string {
	return "no partial map satisfies the requirements"
}

// optimizePartial finds the best measure, after restrict has been called on each replica. It stops
// after so many nodes, if that is positive.
func optimizePartial(ctx context.Context, a, b *graph.Graph, kind Partial, options Options, nodes int64, restrict func(*partialStore), visit func(image []int) bool) (search.Result, error) {
	options.Limit, options.Distinct = 0, false
	if options.Engine == search.Auto {
		options.Engine = search.CP // the store has few clauses to give
	}
	post := func() (*partialStore, error) {
		s, err := postPartial(cp.NewModel(), a, b, kind, options)
		if err == nil {
			restrict(s)
		}
		return s, err
	}
	again := replicator(func(int) (*Map, error) {
		s, err := post()
		if err != nil {
			return nil, err
		}
		return s.Map, nil
	})
	s, err := post()
	if err != nil {
		return search.Result{}, err
	}
	visitor := func(f *Map) func() bool { return func() bool { return visit(f.Image()) } }
	settings, optimize := again.searchOptions(options, visitor), search.Minimize
	settings.NodeLimit = nodes
	if kind.isCommon() {
		optimize = search.Maximize
	}
	return optimize(ctx, s.m, s.measure, settings, visitor(s.Map))
}

func (s *partialStore) describe(p *placing) {
	p.isPartial = true
	p.isWhole = !s.kind.isCommon() && s.domains.LossIsFree()
}
