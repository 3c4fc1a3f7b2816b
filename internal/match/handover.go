package match

import (
	"context"
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/match/homcount"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/store/subgraph"
)

// HandOver puts the matcher under one search. It says which states the matcher takes from the
// kernel, and for how long. The kernel's nodes cost more and prune more, so it gets what proves hard.
type HandOver struct {
	Setting
	// watched holds the variables that other constraints watch.
	watched         []cp.Var
	ranksAreWatched bool

	// space is valid while built, which is trailed, equals builds.
	space         *Space
	tables        []table.Bounded // that the space has
	built, builds int
	// tried is 1 below a state in which the matcher has had its turn to find or to optimize.
	tried int
	// steps counts all of the matcher's, and spent those that count against its share.
	steps, spent int64
	// symmetries is by the set of fixed vertices, and by whether twins are spared.
	symmetries map[symmetryKey]*Symmetry
	none       *Symmetry
	// hasSummed says that sums of homomorphisms have had their one chance.
	hasSummed bool
}

// Setting is what a HandOver works with.
type Setting struct {
	Model *cp.Model
	Store *subgraph.Store
	// Tables may be nil.
	Tables *table.Map
	// Relations and Parallels are as in a Problem. Enforces tells the propagators that stand for them.
	Relations []*relation.Relation
	Parallels *Parallels
	Enforces  func(cp.Handle) bool
	Goal      hints.Goal
	// Cells returns the equitable partition of the pattern by all that the model reads.
	Cells      func() *refine.Partition
	Analyze    Analyzer
	Thresholds *tuning.Thresholds
	// Sums may be shared with other patterns against the same target. It has so many Threads.
	Sums    *homcount.Target
	Threads int
}

type symmetryKey struct {
	fixed      string
	spareTwins bool
}

// NewHandOver is called before the search propagates.
func NewHandOver(s Setting) *HandOver {
	h := &HandOver{Setting: s, symmetries: map[symmetryKey]*Symmetry{}, none: NoSymmetry(s.Store.Source)}
	for _, x := range s.Store.Vars {
		if h.isWatched(x) {
			h.watched = append(h.watched, x)
		}
	}
	h.ranksAreWatched = s.Parallels != nil && slices.ContainsFunc(s.Parallels.Ranks, h.isWatched)
	if s.Tables != nil {
		s.Tables.Defer(h.Ready() || h.meetsAll() && h.First() != nil)
	}
	return h
}

func (h *HandOver) isWatched(x cp.Var) bool {
	for watcher := range h.Model.Watchers(x) {
		if (h.Tables == nil || watcher != h.Tables.Handle()) && !h.Enforces(watcher) {
			return true
		}
	}
	return false
}

func (h *HandOver) meetsAll() bool { return !h.Goal.MeetsOne() }

// First returns the variables that the search should decide before the others, so that it can hand
// those over. Where most are watched, the store's own order is worth more.
func (h *HandOver) First() []cp.Var {
	if !h.meetsAll() || 2*len(h.watched) > len(h.Store.Vars) {
		return nil
	}
	return h.watched
}

// Work returns the steps so far.
func (h *HandOver) Work() int64 { return h.steps }

func (h *HandOver) kernelWork() int64 { return h.Store.Work() + h.Model.Work() }

// credit returns the steps that the matcher may take without success.
func (h *HandOver) credit() int64 {
	limits := h.Thresholds.Get()
	switch {
	case h.meetsAll():
		return limits.FutileSteps + h.kernelWork() - h.spent
	case h.Store.IsDense() && h.Tables == nil:
		return h.kernelWork()/limits.DenseShare - h.spent
	case h.Store.IsDense():
		return limits.FirstSteps + h.kernelWork()/limits.DenseShare - h.spent
	}
	return limits.FirstSteps + h.kernelWork() - h.spent
}

// isDue reports that the kernel has worked off what the matcher has spent.
func (h *HandOver) isDue() bool {
	limits := h.Thresholds.Get()
	if h.meetsAll() {
		return h.credit() >= limits.FutileSteps
	}
	return h.tried == 0 && h.credit() >= limits.FirstSteps
}

// Ready implements hints.Matcher.
func (h *HandOver) Ready() bool {
	isOpen := func(x cp.Var) bool { return !h.Model.Fixed(x) }
	return h.isDue() && !h.ranksAreWatched && !slices.ContainsFunc(h.watched, isOpen) && slices.ContainsFunc(h.Store.Vars, isOpen)
}

// Ranks implements hints.Matcher.
func (h *HandOver) Ranks() []cp.Var {
	if h.Parallels == nil {
		return nil
	}
	return h.Parallels.Ranks
}

// Prepare implements hints.Matcher. A space that is built at the root serves every state.
func (h *HandOver) Prepare(ctx context.Context) {
	h.Model.SetInt(&h.tried, 0)
	if h.Ready() && !h.maySum() || h.isDue() && h.First() != nil {
		h.build(ctx)
	}
}

// build reports whether there is a space for the present state.
func (h *HandOver) build(ctx context.Context) bool {
	if h.space != nil && h.built == h.builds && !h.isOutdated() {
		return true
	}
	p := Problem{Problem: h.Store.Problem, Domains: h.Store, Relations: h.Relations, Parallels: h.Parallels}
	if h.Tables != nil {
		p.Rules, p.Sums = h.Tables.Rules(), h.Tables.Budgets()
	}
	h.tables = slices.Concat(p.Rules, p.Sums)
	readsEdge := func(r *relation.Relation) bool { return int(slices.Max(r.Items)) >= len(h.Store.Vars) }
	if h.meetsAll() && !slices.ContainsFunc(h.Relations, readsEdge) {
		p.Numbering = p.Renumbered()
	}
	maxSteps := h.credit()
	if h.meetsAll() || len(p.Sums)+len(p.Relations) > 0 {
		maxSteps = math.MaxInt64 // the kernel would need at least as much
	}
	var steps int64
	h.space, steps = NewSpace(ctx, p, maxSteps)
	h.builds++
	h.Model.SetInt(&h.built, h.builds)
	h.steps += steps
	if h.space == nil {
		h.spent += max(steps, h.credit()) + 1
	}
	return h.space != nil
}

// isOutdated reports that the space lacks a rule or a sum that has come to bind.
func (h *HandOver) isOutdated() bool {
	if h.Tables == nil {
		return false
	}
	isNew := func(t table.Bounded) bool {
		return !slices.Contains(h.tables, t)
	}
	return h.space.Outdated() || slices.ContainsFunc(h.Tables.Rules(), isNew) || slices.ContainsFunc(h.Tables.Budgets(), isNew)
}

// Match implements hints.Matcher.
func (h *HandOver) Match(ctx context.Context, task hints.Task) hints.Outcome {
	h.Model.SetInt(&h.tried, 1)
	symmetry, err := h.symmetryFor(ctx, task)
	if err != nil {
		if ctx.Err() == nil {
			h.Model.Abort(err)
		}
		return hints.Outcome{Verdict: hints.Stopped}
	}
	if plan := h.planSum(task, symmetry); plan != nil {
		if outcome, isDone := h.sum(ctx, task, symmetry, plan); isDone {
			return outcome
		}
	}
	if !h.build(ctx) {
		return h.decline()
	}
	t := turn{HandOver: h, ctx: ctx, task: task, credit: h.credit(), seen: h.space.Steps}
	outcome := h.space.Run(t.walk(symmetry))
	steps := t.charge()
	if t.declined || !h.meetsAll() {
		h.spent += steps
	}
	if t.declined {
		return h.decline()
	}
	return t.conclude(outcome, symmetry)
}

func (h *HandOver) symmetryFor(ctx context.Context, task hints.Task) (*Symmetry, error) {
	counts := task.Visit == nil
	if !task.Symmetric || !counts && !task.Distinct {
		return h.none, nil
	}
	fixed := bitset.New(len(h.Store.Vars))
	for u, x := range h.Store.Vars {
		if h.Model.Fixed(x) {
			bitset.Add(fixed, u)
		}
	}
	key := symmetryKey{textOf(fixed), counts && !h.Store.Induced}
	if known := h.symmetries[key]; known != nil {
		return known, nil
	}
	cells := h.Cells()
	for u := range fixed.Members {
		individualize(cells, int32(u))
	}
	symmetry, err := BreakSymmetry(ctx, h.Store.Source, cells, h.Analyze, key.spareTwins)
	h.symmetries[key] = symmetry
	return symmetry, err
}

func (h *HandOver) decline() hints.Outcome {
	h.Yield()
	return hints.Outcome{Verdict: hints.Declined}
}

// Yield says that the kernel searches for itself, so that the dearer bounds of the tables now pay.
func (h *HandOver) Yield() {
	if h.Tables != nil {
		h.Tables.Defer(false)
	}
}
