package gip

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/store/subgraph"
	"github.com/isoprop/isoprop/search"
)

// Find looks for one map of the pattern into the target, on all cores if that is hard.
func (p *Pattern) Find(ctx context.Context, target *graph.Graph, options Options) (Result, error) {
	if r, decided := p.findQuickly(target, options); decided {
		return r, nil
	}
	problem, err := p.against(target)
	if err != nil {
		return Result{}, err
	}
	options.Limit = 1
	f, s := p.post(cp.NewModel(), problem, options)
	settings := options.Search()
	if options.threads() > 1 && options.Engine != search.SAT {
		settings.NodeLimit = max(1, options.thresholds.Wait(soloNodes))
	}
	r, err := f.each(ctx, settings, func([]int) bool { return false })
	if err == nil && r.Status == search.Unknown && ctx.Err() == nil {
		return p.findInParallel(ctx, s, r.Stats)
	}
	return r, err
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

// soloNodes take a few milliseconds.
const soloNodes = 3000

// findInParallel deals the values of the first vertex to the cores, a share at a time.
// Each core has its own model and keeps what it learns from share to share.
func (p *Pattern) findInParallel(ctx context.Context, first *subgraphStore, stats search.Stats) (result Result, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	u, _, _ := first.domains.Choose()
	values := first.m.AppendValues(nil, first.vars[u])
	const sharesPerThread = 4
	shares := make(chan []int, len(values))
	for share := range slices.Chunk(values, len(values)/(sharesPerThread*first.options.threads())+1) {
		shares <- share
	}
	close(shares)

	var mutex sync.Mutex
	var wait sync.WaitGroup
	result = Result{Result: search.Result{Status: search.Unsatisfiable, Count: new(big.Int), Complete: true}}
	note := func(r Result, failure error) {
		mutex.Lock()
		defer mutex.Unlock()
		stats.Nodes, stats.Failures, stats.Propagations = stats.Nodes+r.Stats.Nodes, stats.Failures+r.Stats.Failures, stats.Propagations+r.Stats.Propagations
		if err = cmp.Or(err, failure); r.Status != search.Unsatisfiable && result.Status != search.Satisfiable {
			result = r
			cancel()
		}
	}
	for thread := range uint64(first.options.threads()) {
		wait.Go(func() {
			f := first.Map
			if thread > 0 {
				options := first.options
				options.Seed += thread
				f, _ = p.post(cp.NewModel(), first.problem.Fork(), options)
			}
			for share := range shares {
				note(f.findWithin(ctx, u, share))
			}
		})
	}
	wait.Wait()
	if result.Stats = stats; result.Status == search.Unsatisfiable {
		result.Reason = first.whyNot(ctx)
	}
	return result, err
}

// findWithin searches where u has one of the sorted values.
func (f *Map) findWithin(ctx context.Context, u int32, values []int) (Result, error) {
	if alive, _ := f.m.Propagate(ctx); !alive { // the search reports why
		return f.each(ctx, f.options.Search(), nil)
	}
	f.m.Push()
	defer f.m.Pop()
	defer func(before declarations) { f.declarations = before }(f.declarations)
	f.Allow(int(u), values...)
	settings := f.options.Search()
	settings.Threads = 1
	return f.each(ctx, settings, func([]int) bool { return false })
}

// Each calls visit with each map of the pattern into the target until it returns false.
// With Options.Distinct those are occurrences. With a nil visit it only counts.
func (p *Pattern) Each(ctx context.Context, target *graph.Graph, options Options, visit func(image []int) bool) (Result, error) {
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
	if visit != nil {
		return s.list(ctx, visit)
	}
	return f.each(ctx, options.Search(), nil)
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
