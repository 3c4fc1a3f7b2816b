package gip

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/anchored"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/store/partial"
	"github.com/isoprop/isoprop/search"
)

// DiffOptions configure Diff. The zero value is the default.
type DiffOptions struct {
	Options
	// Costs prices the edits. Nil prices each at 1.
	Costs *EditCosts
	// Exact has the search go on until it has a proof. Otherwise it does a bounded amount of work.
	Exact bool
	// Within asks only whether some edits cost at most Budget. It implies Exact.
	Within bool
	Budget int
}

// Difference is the answer of Diff. Its status is Optimal only with a proof. With
// DiffOptions.Within, Satisfiable also means that the edits are within the budget.
type Difference struct {
	search.Result
	// Image holds the target vertex of each source vertex, or Unmapped. It has been checked with the edits.
	Image []int
	// Edits lists the edits in an order in which they can be applied. Objective is their cost.
	Edits []Edit
}

// differ is one run of Diff.
type differ struct {
	DiffOptions
	Difference
	a, b  *graph.Graph
	costs EditCosts
}

// Diff looks for the cheapest edits that make a isomorphic to b. The edges of a vertex are deleted,
// and paid for, before it is. If ctx ends first, the answer is the best so far. Graphs beyond the
// limit of PostPartial get a proof only if their counts of labels and degrees give one.
func Diff(ctx context.Context, a, b *graph.Graph, options DiffOptions) (_ Difference, err error) {
	defer fault.Catch(&err)
	a, b, err = alike(a, b)
	if err != nil {
		return Difference{}, err
	}
	d := &differ{DiffOptions: options, a: a, b: b, costs: options.Costs.orUnit()}
	if err := d.costs.validate(a, b); err != nil {
		return Difference{}, err
	}
	d.Bound, d.Stats.Engine = d.costs.lowerBound(a, b), search.CP
	for _, step := range []func(context.Context) error{d.tryIsomorphism, d.align, d.searchExactly} {
		if err == nil && !d.isSettled() {
			err = step(ctx)
		}
	}
	if err != nil {
		return Difference{}, err
	}
	return d.conclude()
}

func (d *differ) isSettled() bool {
	return d.Within && d.Bound > d.Budget || d.Image != nil && (d.Objective <= d.Bound || d.Within && d.Objective <= d.Budget)
}

func (d *differ) accept(image []int) {
	d.Image, d.Edits = append([]int{}, image...), listEdits(d.a, d.b, image, d.costs)
	d.Objective = d.costs.total(d.Edits)
}

func (d *differ) tryIsomorphism(ctx context.Context) error {
	if d.Bound > 0 || d.a.NumVertices() != d.b.NumVertices() || d.a.NumEdges() != d.b.NumEdges() {
		return nil
	}
	m := cp.NewModel()
	f, err := Post(m, d.a, d.b, Options{Threads: d.Threads, Seed: d.Seed})
	if err != nil {
		return err
	}
	r, err := search.Solve(ctx, m, search.Options{Limit: 1, Threads: d.Threads}, func() bool {
		d.accept(f.Image())
		return false
	})
	if r.Status == search.Unsatisfiable {
		d.Bound = slices.Min(d.costs.list())
	}
	return err
}

// isSmall reports that the exact search finds good maps by itself.
func (d *differ) isSmall() bool {
	const smallOrder = 64
	return int64(max(d.a.NumVertices(), d.b.NumVertices())) <= d.thresholds.Wait(smallOrder)
}

func (d *differ) align(ctx context.Context) error {
	if d.isSmall() {
		return nil
	}
	mates := anchored.Align(ctx, partial.NewGains(d.a, d.b, d.costs.rates()), func(p partial.Problem) ([]int, int64) { return solveRegion(ctx, p) })
	image := make([]int, len(mates))
	for u, v := range mates {
		image[u] = int(v)
	}
	d.accept(image)
	return nil
}

func solveRegion(ctx context.Context, p partial.Problem) (image []int, work int64) {
	const nodes = 200
	s := Partial{}.post(cp.NewModel(), nil, nil, p, Options{})
	if p.OtherVertex >= 0 && p.Source.Order() <= p.Target.Order() {
		s.mapAll(func(int) bool { return true })
	}
	// An error leaves the region as it was.
	_, _ = search.Minimize(ctx, s.m, s.measure, search.Options{Engine: search.CP, NodeLimit: nodes}, func() bool {
		image = s.Image()
		return true
	})
	return image, s.domains.Work()
}

// mapAll requires some vertices to have an image, where that can never do harm. Symmetries must keep their set.
func (s *partialStore) mapAll(must func(u int) bool) {
	s.declare(func() {
		for u, x := range s.vars {
			if must(u) {
				s.m.Remove(x, Unmapped)
			}
		}
	})
}

// searchExactly maps the smaller graph, all of whose vertices may as well have an image.
func (d *differ) searchExactly(ctx context.Context) error {
	const boundedWork, leastNodes = 150_000_000, 1000
	a, b, costs := d.a, d.b, d.costs
	swapped := a.NumVertices() > b.NumVertices()
	if swapped {
		a, b = b, a
		costs.AddVertex, costs.DeleteVertex, costs.AddEdge, costs.DeleteEdge = costs.DeleteVertex, costs.AddVertex, costs.DeleteEdge, costs.AddEdge
	}
	nodes := int64(0)
	if !d.Exact && !d.Within {
		nodes = max(boundedWork/int64(leastNodes+b.NumVertices()*b.NumVertices()), 1)
	}
	if !fitsPartial(a, b) || nodes > 0 && nodes < leastNodes {
		return nil
	}
	least, most := d.Bound, cp.MaxValue-1
	if d.Within {
		most = d.Budget
	} else if d.Image != nil {
		most = d.Objective - 1
	}
	r, err := optimizePartial(ctx, a, b, Partial{Costs: &costs}, d.Options, nodes, func(s *partialStore) {
		s.mapAll(func(int) bool { return costs.rates().OtherVertex >= 0 })
		s.m.SetMax(s.measure, most)
		s.m.SetMin(s.measure, least)
	}, func(image []int) bool {
		if swapped {
			image = invert(image, b.NumVertices())
		}
		d.accept(image)
		return !d.Within
	})
	if r.Status == search.Unsatisfiable {
		r.Bound = most + 1
	}
	d.Bound, d.Stats = max(d.Bound, min(r.Bound, most+1)), r.Stats
	return err
}

func (d *differ) conclude() (Difference, error) {
	d.Count, d.Complete = new(big.Int), d.isSettled()
	if d.Within && (d.Image == nil || d.Objective > d.Budget) {
		d.Image, d.Edits, d.Objective = nil, nil, 0
		if d.Complete {
			d.Status = search.Unsatisfiable
		}
		return d.Difference, nil
	}
	if d.Image == nil {
		d.accept(slices.Repeat([]int{Unmapped}, d.a.NumVertices()))
	}
	d.Count, d.Status = big.NewInt(1), search.Satisfiable
	if d.Objective <= d.Bound {
		d.Status = search.Optimal
	}
	if err := checkEdits(d.a, d.b, d.Image, d.Edits); err != nil {
		return Difference{}, fmt.Errorf("%w: %w", search.ErrFaultyPropagator, err)
	}
	return d.Difference, nil
}
