package gip

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/place"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// placerGuide hands the whole map to the placer.
type placerGuide struct {
	*Map
	purpose hints.Purpose
	placer  *place.Placer
	// known is what the placer can be told of the map and its constraints.
	known placing
}

// placerFor returns nil unless a total on pairs, or several budgets, call for one.
func (f *Map) placerFor(purpose hints.Purpose) *placerGuide {
	// Several budgets leave the forest bound little to go on. On a larger pattern it is still the only one that sees far.
	const smallPattern = 16
	fits := len(f.vars) > 0 && len(f.vars) <= pairs.MaxSource && f.target.NumVertices() <= pairs.MaxTarget && f.edges.parallels() == nil
	if !purpose.HandsOver || !fits || f.options.Filter == Edge || purpose.Distinct {
		return nil
	}
	hasBudgets := purpose.Goal == hints.FindBest && f.tables != nil && len(f.vars) <= smallPattern && f.store.isMatch() && f.tables.SumCount() > 1
	if len(f.pairTotals) == 0 && !hasBudgets {
		return nil
	}
	if f.tables != nil {
		f.tables.Defer(true)
	}
	return &placerGuide{Map: f, purpose: purpose}
}

func (g *placerGuide) work() int64 {
	const nanosecondsPerStep = 4
	if g.placer == nil {
		return 0
	}
	return g.placer.Steps / nanosecondsPerStep
}

func (g *placerGuide) values() int { return g.target.NumVertices() + asInt(g.known.isPartial) }

func (g *placerGuide) domains() (domains []bitset.Set) {
	for u := range g.vars {
		domain := bitset.New(g.values())
		for v := range g.values() {
			bitset.Add(domain, v)
		}
		g.Narrow(u, domain)
		domains = append(domains, domain)
	}
	return domains
}

// Prepare implements hints.Matcher.
func (g *placerGuide) Prepare(ctx context.Context) {
	if g.placer != nil {
		return
	}
	g.known = g.describe(g.purpose.Objective)
	g.placer = place.New(place.Problem{
		Domains: g.domains(), Values: g.values(), OneToOne: !g.kind.Shared, Partial: g.known.isPartial, Limits: g.known.limits, Seed: g.options.Seed,
	})
	g.placer.RaiseBound()
	_, _ = g.m.Propagate(ctx) // a failure stays for the search to meet
}

// Ready implements hints.Matcher.
func (g *placerGuide) Ready() bool {
	return g.placer != nil && slices.ContainsFunc(g.vars, func(x cp.Var) bool { return !g.m.Fixed(x) })
}

// Ranks implements hints.Matcher.
func (*placerGuide) Ranks() []cp.Var { return nil }

// Match implements hints.Matcher. A cut holds twice a value, so that its opposite, which is one more, says "not that value".
func (g *placerGuide) Match(ctx context.Context, task hints.Task) hints.Outcome {
	const nanosecondsPerStep = 4
	limits, count := g.options.thresholds.Get(), int64(0)
	own := place.Task{
		Domains: g.domains(), MeetsAll: !g.purpose.Goal.MeetsOne(), Symmetric: g.known.isSymmetric && !g.purpose.NoSymmetry,
		PollSteps: nanosecondsPerStep * limits.PollSteps, Patience: limits.Patience,
	}
	if !g.known.isWhole {
		own.Kernel = g
	}
	for _, c := range task.Cuts {
		u, _ := g.vertexOf(c.Var)
		own.Cuts = append(own.Cuts, place.Cut{Item: int32(u), Value: int32(c.Value / 2), Not: c.Above})
	}
	own.Visit = func(images []int) (accepted, more bool) {
		accepted, more = g.visit(ctx, task, images)
		count += int64(asInt(accepted))
		return accepted, more && (task.Visit != nil || count != task.Limit)
	}
	own.Poll = func(canPause bool) place.Verdict { return g.poll(ctx, task, canPause) }
	verdict, rest := g.placer.Run(own)
	outcome := hints.Outcome{Verdict: [...]hints.Verdict{hints.Finished, hints.Stopped, hints.Paused}[verdict], Count: big.NewInt(count)}
	for _, c := range rest {
		outcome.Rest = append(outcome.Rest, hints.Cut{Pair: hints.Pair{Var: g.vars[c.Item], Value: 2*int(c.Value) + asInt(c.Not)}, Above: c.Not})
	}
	return outcome
}

func (g *placerGuide) poll(ctx context.Context, task hints.Task, canPause bool) place.Verdict {
	pause := task.Poll(canPause)
	more := task.Continue == nil || task.Continue()
	switch {
	case !more || ctx.Err() != nil || g.m.Err() != nil:
		return place.Stop
	case pause:
		return place.Pause
	}
	return place.Continue
}

func (g *placerGuide) visit(ctx context.Context, task hints.Task, images []int) (accepted, more bool) {
	g.m.Push()
	for u, image := range images {
		g.m.Assign(g.vars[u], image)
	}
	if task.Visit == nil {
		accepted, _ = g.m.Propagate(ctx) // the next poll meets an error
	} else {
		accepted = task.Visit()
	}
	g.m.Pop()
	return accepted, task.Continue == nil || task.Continue()
}

// Assign implements place.Kernel.
func (g *placerGuide) Assign(u, image int) bool {
	g.m.Push()
	g.m.Assign(g.vars[u], image)
	alive, _ := g.m.Propagate(g.m.Context()) // the next poll meets an error
	return alive
}

// Undo implements place.Kernel.
func (g *placerGuide) Undo() { g.m.Pop() }

// Narrow implements place.Kernel.
func (g *placerGuide) Narrow(u int, values bitset.Set) {
	none := g.target.NumVertices()
	keepsNone := g.known.isPartial && bitset.Has(values, none) && g.m.Contains(g.vars[u], Unmapped)
	for k := range values {
		values[k] &= g.m.Bits(g.vars[u], 64*k)
	}
	if keepsNone {
		bitset.Add(values, none)
	}
}

func asInt(truth bool) int {
	if truth {
		return 1
	}
	return 0
}
