package gip

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/store/subgraph"
	"github.com/isoprop/isoprop/search"
)

// Find looks for one map of the pattern into the target, on all cores if that is hard.
func (p *Pattern) Find(ctx context.Context, target *graph.Graph, options Options) (_ Result, err error) {
	defer fault.Catch(&err)
	if r, decided := p.findQuickly(target, options); decided {
		return r, nil
	}
	problem, err := p.against(target)
	if err != nil {
		return Result{}, err
	}
	options.Limit = 1
	f, _ := p.post(cp.NewModel(), problem, options)
	return f.each(ctx, p.replicator(problem, options), func([]int) bool { return false })
}

func (p *Pattern) replicator(problem *subgraph.Problem, options Options) replicator {
	return func(number int) (*Map, error) {
		f, _ := p.post(cp.NewModel(), problem.Fork(), options.forReplica(number))
		return f, nil
	}
}

// findQuickly leaves to the kernel whatever is unusual, errors included.
func (p *Pattern) findQuickly(target *graph.Graph, options Options) (r Result, decided bool) {
	target = p.query.view(target)
	if options.Engine != search.Auto || options.Filter != Auto || options.Seed != 0 || options.thresholds != nil || graph.CheckLabels(p.graph, target) != nil {
		return r, false
	}
	vertices, edges := p.query.rules(target)
	image, verdict := p.prepared.Quick(target, vertices, edges)
	r.Stats.Engine = search.CP
	if verdict == subgraph.Absent {
		r.Status, r.Count, r.Complete, r.Reason = search.Unsatisfiable, new(big.Int), true, absenceReason(p.graph, target)
		return r, true
	}
	r.Status, r.Count, r.Image = search.Satisfiable, big.NewInt(1), image
	return r, verdict == subgraph.Found && check.NewEmbeddings(p.graph, target, p.prepared.Induced).Valid(image)
}

// Each calls visit with each map of the pattern into the target until it returns false.
// With Options.Distinct those are occurrences. With a nil visit it only counts.
func (p *Pattern) Each(ctx context.Context, target *graph.Graph, options Options, visit func(image []int) bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	visit = fault.Visitor(&guard, visit)
	if options.DistinctSets {
		return p.eachSet(ctx, target, options, visit)
	}
	problem, err := p.against(target)
	if err != nil {
		return Result{}, err
	}
	if visit == nil && options.Limit == 0 && options.Engine != search.SAT && !p.query.hasRules() && problem.IsMotif() && problem.IsLarge(options.thresholds) {
		return countMotif(ctx, problem, options)
	}
	f, s := p.post(cp.NewModel(), problem, options)
	if visit != nil && remote.DriverOf(ctx) == nil {
		return s.list(ctx, p.replicator(problem, options), visit)
	}
	return f.each(ctx, p.replicator(problem, options), visit)
}

// Count counts the maps of the pattern into the target, or with Options.Distinct its
// occurrences.
func (p *Pattern) Count(ctx context.Context, target *graph.Graph, options Options) (Result, error) {
	return p.Each(ctx, target, options, nil)
}

// countMotif counts one map for each occurrence: that in which each vertex has a
// smaller image than the rest of its orbit, under the stabilizer of those before it.
func countMotif(ctx context.Context, problem *subgraph.Problem, options Options) (Result, error) {
	r := Result{Result: search.Result{Count: big.NewInt(1), Stats: search.Stats{Engine: search.CP}}}
	cells := automorph.Equitable(problem.Graph)
	var smallerThan [][]int32
	for _, u := range problem.MotifOrder() {
		analysis, _ := automorph.NewSolver(context.WithoutCancel(ctx), options.engine()).Analyze(cells) // it is tiny, and cannot fail
		orbits := automorph.NewOrbits(problem.Order(), analysis.Generators)
		others := slices.DeleteFunc(slices.Clone(cells.Order()), func(w int32) bool { return w == u || orbits.Root(w) != orbits.Root(u) })
		if smallerThan = append(smallerThan, others); !options.Distinct {
			r.Count.Mul(r.Count, big.NewInt(int64(1+len(others))))
		}
		if !cells.Alone(u) {
			cells.Individualize(u)
			cells.Refine()
		}
	}
	occurrences, complete := problem.CountMotif(ctx, smallerThan, options.threads())
	if r.Complete = complete; r.Count.Mul(r.Count, big.NewInt(occurrences)).Sign() > 0 {
		r.Status = search.Satisfiable
	} else if complete {
		r.Status, r.Reason = search.Unsatisfiable, absenceReason(problem.Graphs())
	}
	return r, nil
}
