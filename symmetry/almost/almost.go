// Package almost finds almost symmetries: the fewest orbits that a graph can have
// after deleting at most k edges. It follows the branch and bound of Knueven,
// Ostrowski and Pokutta, "Detecting almost symmetries of graphs", with its pruning
// rules proved anew; see docs/almost.md.
package almost

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"time"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/fault"
)

// maxExactVertices is the largest graph that the exact search takes, and that edges
// can be added to. Both hold every pair of vertices.
const maxExactVertices = 2000

// Options configure a search. The zero value deletes edges and proves the result.
type Options struct {
	// Add adds edges instead of deleting them.
	Add bool
	// Heuristic spends about a second, and takes graphs of any size.
	Heuristic bool
	// BestFirst takes the open node of least bound next, as long as memory allows.
	// Otherwise the search is depth first.
	BestFirst bool
	// Threads is the most goroutines to keep busy, or 0 for all cores.
	Threads int
	// Progress, if not nil, is called now and then, from any goroutine but never
	// from two at once, with a Result that has no Order.
	Progress func(Result)
}

// Result is the best change found.
type Result struct {
	// Edges are the pairs of vertices to delete, or to add.
	Edges [][2]int
	// Orbits and Order describe the automorphism group of the changed graph.
	Orbits int
	Order  *big.Int
	// Bound is a number of orbits that no change within the budget goes below.
	Bound int
	Nodes int64
}

// Optimal reports whether the result is proved best.
func (r Result) Optimal() bool { return r.Bound == r.Orbits }

// Solve changes at most k edges of a simple undirected graph, keeping vertex labels.
// It refuses other graphs, and large ones unless it deletes by the heuristic. If ctx ends
// it returns the best so far, or the context's error if that is before the graph's own
// orbits are known.
func Solve(ctx context.Context, g *graph.Graph, k int, options Options) (_ Result, err error) {
	defer fault.Catch(&err)
	p, err := newProblem(g, k, options)
	if err != nil {
		return Result{}, err
	}
	return p.solve(ctx, k, nil)
}

// Sweep is Solve for each budget from 0 to k. Each search starts from the solution
// before. It stops when visit returns false or ctx ends.
func Sweep(ctx context.Context, g *graph.Graph, k int, options Options, visit func(k int, r Result) bool) (err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	p, err := newProblem(g, k, options)
	if err != nil {
		return err
	}
	var previous *Result
	for budget := range k + 1 {
		r, err := p.solve(ctx, budget, previous)
		if err != nil {
			return err
		}
		more := guard.Visit(func() bool { return visit(budget, r) })
		if !more || ctx.Err() != nil {
			break
		}
		previous = &r
	}
	return nil
}

func newProblem(g *graph.Graph, k int, options Options) (*problem, error) {
	if err := graph.CheckLabels(g); err != nil {
		return nil, err
	}
	switch large := g.NumVertices() > maxExactVertices; {
	case k < 0:
		return nil, errors.New("the number of edges to change cannot be negative")
	case g.Directed():
		return nil, errors.New("almost symmetries need an undirected graph; this one is directed")
	case !g.Simple():
		return nil, errors.New("almost symmetries need a simple graph; this one has loops or parallel edges")
	case g.HasEdgeLabels():
		return nil, errors.New("almost symmetries need a graph without edge labels")
	case large && options.Add:
		return nil, fmt.Errorf("edges can be added to at most %d vertices, and this graph has %d", maxExactVertices, g.NumVertices())
	case large && !options.Heuristic && k > 0:
		return nil, fmt.Errorf("the exact search takes at most %d vertices, and this graph has %d; use the heuristic (--heuristic)", maxExactVertices, g.NumVertices())
	}
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	return &problem{Options: options, g: startingGraph(g, options.Add), probeAbove: manyPairs}, nil
}

func (p *problem) solve(ctx context.Context, k int, previous *Result) (Result, error) {
	s := &search{problem: p, ctx: ctx, k: min(k, len(p.g.To)/2)}
	s.best.Store(int32(p.g.Order() + 1))
	s.offerNothing()
	if s.order == nil {
		return Result{}, ctx.Err()
	}
	if previous != nil {
		s.offer(toEdges(previous.Edges))
	}
	s.bound = min(1, p.g.Order())
	if s.k == 0 {
		s.bound = int(s.best.Load())
	} else if err := s.run(); err != nil {
		return Result{}, err
	}
	r := s.result()
	r.Order = s.order
	return r, nil
}

// offerNothing finds the orbits of the graph as it is. It outlasts the context a little, so that a stopped search has an answer.
func (s *search) offerNothing() {
	const grace = time.Second
	ctx := s.ctx
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()
	s.ctx = lasting
	s.offer(nil)
	s.ctx = ctx
}

func toEdges(pairs [][2]int) (edges []edge) {
	for _, pair := range pairs {
		edges = append(edges, edge{int32(pair[0]), int32(pair[1])})
	}
	return edges
}

func (s *search) result() Result {
	r := Result{Orbits: int(s.best.Load()), Nodes: s.nodes.Load()}
	r.Bound = min(s.bound, r.Orbits)
	for _, e := range s.deleted {
		r.Edges = append(r.Edges, [2]int{int(min(e.u, e.v)), int(max(e.u, e.v))})
	}
	slices.SortFunc(r.Edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return r
}
