package gip

import (
	"context"
	"math/big"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/search"
)

// Find looks for one map of the pattern into the target, on all cores if that is hard.
func (p *Pattern) Find(ctx context.Context, target *graph.Graph, options Options) (_ Result, err error) {
	defer fault.Catch(&err)
	if r, decided := p.findInSmall(target, options); decided {
		return r, nil
	}
	problem, err := p.against(target, options)
	if err != nil {
		return Result{}, err
	}
	options.Limit = 1
	return p.post(cp.NewModel(), problem, options).each(ctx, p.replicator(problem, options), func(_, _ []int) bool { return false })
}

func (p *Pattern) replicator(problem *pattern.Problem, options Options) replicator {
	return func(number int) (*Map, error) {
		return p.post(cp.NewModel(), problem.Fork(), options.forReplica(number)), nil
	}
}

// findInSmall leaves to the kernel whatever is unusual, errors included.
func (p *Pattern) findInSmall(target *graph.Graph, options Options) (r Result, decided bool) {
	target = p.query.view(target)
	if options.Engine != search.Auto || options.Filter != Auto || options.Seed != 0 || options.thresholds != nil || options.WithEdges || graph.CheckLabels(p.graph, target) != nil {
		return r, false
	}
	vertices, edges := p.query.rules(target)
	image, decided := p.small.Find(target, vertices, edges)
	if !decided {
		return r, false
	}
	r.Stats.Engine = search.CP
	if image == nil {
		r.Status, r.Count, r.Complete, r.Reason = search.Unsatisfiable, new(big.Int), true, absenceReason(p.graph, target, p.prepared.Kind)
		return r, true
	}
	r.Status, r.Count, r.Image = search.Satisfiable, big.NewInt(1), image
	return r, check.NewEmbeddings(p.graph, target, p.prepared.Induced).Valid(image)
}

// Each calls visit with each map of the pattern into the target until it returns false.
// With Options.Distinct those are occurrences. With a nil visit it only counts.
func (p *Pattern) Each(ctx context.Context, target *graph.Graph, options Options, visit func(image []int) bool) (Result, error) {
	return p.EachWithEdges(ctx, target, options, ignoringEdges(visit))
}

// EachWithEdges is Each that also passes the image of each edge, which is nil unless Options.WithEdges is set.
func (p *Pattern) EachWithEdges(ctx context.Context, target *graph.Graph, options Options, visit func(image, edges []int) bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	visit = guarded(&guard, visit)
	if options.DistinctSets {
		return p.eachSet(ctx, target, options, visit)
	}
	problem, err := p.against(target, options)
	if err != nil {
		return Result{}, err
	}
	return p.post(cp.NewModel(), problem, options).each(ctx, p.replicator(problem, options), visit)
}

// Count counts the maps of the pattern into the target, or with Options.Distinct its
// occurrences.
func (p *Pattern) Count(ctx context.Context, target *graph.Graph, options Options) (Result, error) {
	return p.Each(ctx, target, options, nil)
}
