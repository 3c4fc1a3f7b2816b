package gip

import (
	"context"
	"math/big"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/search"
)

// Find looks for one map of the pattern into the target, on all cores if that is hard.
func (p *Pattern) Find(ctx context.Context, target *graph.Graph, options Options) (_ Result, err error) {
	defer fault.Catch(&err)
	if options.Cache == nil && p.query.hasRules() {
		options.Cache = &Cache{}
	}
	if r, decided := p.findInSmall(ctx, target, options); decided {
		return r, nil
	}
	problem, err := p.against(ctx, target, options)
	if err != nil {
		return Result{}, err
	}
	options.Limit = 1
	return problem.post(cp.NewModel(), options).each(ctx, problem.replicator(options), func(_, _ []int) bool { return false })
}

func (in instance) replicator(options Options) replicator {
	return func(number int) (*Map, error) {
		return instance{in.Fork(), in.demands}.post(cp.NewModel(), options.forReplica(number)), nil
	}
}

// findInSmall leaves to the kernel whatever is unusual, errors included.
func (p *Pattern) findInSmall(ctx context.Context, target *graph.Graph, options Options) (r Result, decided bool) {
	if options.Engine != search.Auto || options.Filter != Auto || options.Seed != 0 || options.thresholds != nil || options.WithEdges {
		return r, false
	}
	if p.query.hasRules() && !p.prepared.Shared && !p.prepared.Edgeless && !target.Directed() {
		if t := options.Cache.moleculeOf(target); !t.HasRoom(p.query.Query) {
			return p.absent(t.View(p.query.Query)), true
		}
	}
	target, d, err := p.query.against(ctx, target, options.Cache)
	if err != nil || graph.CheckLabels(p.graph, target) != nil {
		return r, false
	}
	image, decided := p.small.Find(target, d.Vertices, d.Edges)
	if !decided {
		return r, false
	} else if image == nil {
		return p.absent(target), true
	}
	r.Stats.Engine = search.CP
	r.Status, r.Count, r.Image = search.Satisfiable, big.NewInt(1), image
	return r, check.NewEmbeddings(p.graph, target, p.prepared.Induced).Valid(image) && d.images.Check(p.graph, d.elements, image) == nil
}

func (p *Pattern) absent(target *graph.Graph) (r Result) {
	r.Stats.Engine = search.CP
	r.Status, r.Count, r.Complete, r.Reason = search.Unsatisfiable, new(big.Int), true, absenceReason(p.graph, target, p.prepared.Kind)
	return r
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
	problem, err := p.against(ctx, target, options)
	if err != nil {
		return Result{}, err
	}
	return problem.post(cp.NewModel(), options).each(ctx, problem.replicator(options), visit)
}

// Count counts the maps of the pattern into the target, or with Options.Distinct its
// occurrences.
func (p *Pattern) Count(ctx context.Context, target *graph.Graph, options Options) (Result, error) {
	return p.Each(ctx, target, options, nil)
}
