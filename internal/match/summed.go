package match

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/match/homcount"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/store/subgraph"
)

// These functions let sums of homomorphisms stand in for a walk that only counts.

// maySum reports that nothing but tables on single vertices and edges bears on a count.
func (h *HandOver) maySum() bool {
	hasBudgets := h.Tables != nil && len(h.Tables.Budgets()) > 0
	_, target := h.Store.Graphs()
	isLocal := len(h.watched)+len(h.Relations) == 0 && h.Parallels == nil && !hasBudgets
	return h.Goal == hints.CountAll && !h.hasSummed && isLocal && !h.Store.Edgeless && (!h.Store.Shared || target.Simple())
}

// planSum returns nil if a walk is likely to be faster.
func (h *HandOver) planSum(task hints.Task, symmetry *Symmetry) *homcount.Plan {
	// A walk meets so many matches within a second or so.
	const soonReached = 1e8
	if !h.maySum() || task.Visit != nil || len(task.Cuts) > 0 || task.Limit > 0 && task.Limit < soonReached {
		return nil
	}
	h.hasSummed = true
	s := h.Store
	tests := localTests{Store: s, allowed: make([]bitset.Set, len(s.Vars))}
	if h.Tables != nil {
		tests.rules = h.Tables.Rules()
	}
	p := homcount.Problem{Source: s.Source, Induced: s.Induced, Shared: s.Shared, Vertices: tests.ofVertex, Arcs: tests.ofArc}
	p.Symmetries, _ = symmetry.Broken.Float64()
	for u := range s.Vars {
		p.Shares = append(p.Shares, h.shareOf(u))
	}
	return h.Sums.Plan(p, s.Target, h.Thresholds.Get().SearchWeight)
}

// shareOf looks at the ends of some edges too, since a domain that degrees have narrowed still holds most of those.
func (h *HandOver) shareOf(u int) float64 {
	const samples = 64
	s, hits := h.Store, 0.0
	for i := 0; i < samples && len(s.Target.To) > 0; i++ {
		if s.Contains(u, int(s.Target.To[i*len(s.Target.To)/samples])) {
			hits++
		}
	}
	return max(hits/samples, float64(s.Size(u))/float64(s.Target.Order()))
}

// sum gives a walk a start on a long count, since it may end first after all, and since a stopped sum has no partial count.
func (h *HandOver) sum(ctx context.Context, task hints.Task, symmetry *Symmetry, plan *homcount.Plan) (_ hints.Outcome, isDone bool) {
	// Setting a walk up takes some 50 ns for each arc of the target.
	const share, nanosecondsPerStep, setUp = 32, 3, 50
	started := hints.Outcome{Verdict: hints.Stopped, Count: new(big.Int)}
	if plan.Cost/share > float64(setUp*h.Store.Target.Volume()) && h.build(ctx) {
		t := turn{HandOver: h, ctx: ctx, task: task, seen: h.space.Steps}
		walk := t.walk(symmetry)
		walk.Poll = func(p Progress) Verdict {
			if ctx.Err() != nil || float64(p.Steps) > plan.Cost/share/nanosecondsPerStep {
				return Stop
			}
			return Continue
		}
		started = t.conclude(h.space.Run(walk), symmetry)
	}
	if started.Verdict == hints.Finished {
		return started, true
	}
	count := plan.Count(ctx, h.Threads)
	if count == nil {
		return started, ctx.Err() != nil
	}
	if task.Distinct {
		count.Quo(count, symmetry.Broken).Quo(count, symmetry.Twins)
	}
	return hints.Outcome{Verdict: hints.Finished, Count: count}, true
}

// localTests tells the images of single vertices and edges. It asks the domains only where it must, since patterns can share
// the tables that labels alone give.
type localTests struct {
	*subgraph.Store
	rules []table.Bounded
	// allowed is by vertex, if there are rules.
	allowed []bitset.Set
}

func (t localTests) ofVertex(u int32) func(v int32) bool {
	switch {
	case len(t.rules) > 0:
		t.allowed[u] = bitset.New(t.Target.Order())
		for _, v := range t.AppendValues(int(u), nil) {
			if !slices.ContainsFunc(t.rules, func(r table.Bounded) bool { return r.Limit().Less(r.Vertex(u, int32(v))) }) {
				bitset.Add(t.allowed[u], v)
			}
		}
		return func(v int32) bool { return bitset.Has(t.allowed[u], v) }
	case t.Removals(int(u)) > 0 || t.Size(int(u)) == 1:
		return func(v int32) bool { return t.Contains(int(u), int(v)) }
	case t.Target.Color == nil && t.LabelFits(u, 0):
		return nil
	}
	return func(v int32) bool { return t.LabelFits(u, v) }
}

func (t localTests) ofArc(u, arc int32) func(v, there int32) bool {
	w, kind := t.Source.To[arc], t.Source.KindAt(arc)
	rules := slices.DeleteFunc(slices.Clone(t.rules), func(r table.Bounded) bool { return !r.HasEdges() })
	if len(rules) == 0 && t.AllKindsFit() {
		return nil
	}
	return func(v, there int32) bool {
		y := t.Target.To[there]
		if len(rules) > 0 && (!bitset.Has(t.allowed[u], v) || !bitset.Has(t.allowed[w], y)) || !t.Fits(kind, t.Target.KindAt(there)) {
			return false
		}
		return !slices.ContainsFunc(rules, func(r table.Bounded) bool { return r.Limit().Less(r.Pair(u, w, v, y)) })
	}
}
