package gip

import (
	"context"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/match"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// subgraphGuide guides the search of a match.
type subgraphGuide struct {
	*symmetries
	store *subgraphStore
	// handOver is nil if the kernel searches alone.
	handOver *match.HandOver
	restarts int
	// twins links the target's twins in rings, once that is worth knowing.
	twins []int32
}

func (s *subgraphStore) guide(symmetries *symmetries, purpose hints.Purpose) *guide {
	g := plainGuide(symmetries)
	if s.domains == nil {
		return g
	}
	own := &subgraphGuide{symmetries: symmetries, store: s}
	g.vertex, g.value = own.chooseVertex, own.chooseValue
	g.Effort, g.Restarts, g.FailWith = symmetries.withWork(own.work), own, own.failWith
	if purpose.HandsOver && s.options.Filter != Edge && s.placerFor(purpose) == nil {
		own.handOver = match.NewHandOver(match.Setting{
			Model: s.m, Store: s.domains, Tables: s.tables, Goal: purpose.Goal, Thresholds: s.options.thresholds,
			Relations: s.relations.stated, Parallels: s.edges.parallels(), Enforces: func(h cp.Handle) bool { return covered(s.relations.enforcing, int(h)) },
			Cells: own.patternCells, Analyze: own.analyzePattern, Sums: s.options.Cache.sumsOf(s.target), Threads: s.options.threads(),
		})
		g.Matcher = own.handOver
	}
	return g
}

func (g *subgraphGuide) patternCells() *refine.Partition {
	return automorph.Equitable(g.group(sourceSide).g)
}

func (g *subgraphGuide) analyzePattern(ctx context.Context, cells *refine.Partition) (*automorph.Analysis, error) {
	analysis, _, err := g.analyze(ctx, cells)
	return analysis, err
}

func (g *subgraphGuide) work() int64 {
	if g.handOver == nil {
		return g.store.domains.Work()
	}
	return g.store.domains.Work() + g.handOver.Work()
}

func (g *subgraphGuide) chooseVertex([]cp.Var) (int32, bool) {
	if g.handOver == nil {
		return g.store.domains.ChooseVertex()
	}
	if first := g.handOver.First(); first != nil {
		if u, ok := g.mostConstrained(first); ok {
			return u, true
		}
	}
	g.handOver.Yield()
	return g.store.domains.ChooseVertex()
}

func (g *subgraphGuide) chooseValue(u int32) int {
	// Where disjoint edges are scarce, one run in matedRuns follows a largest matching.
	const matedRuns = 4
	value := g.store.domains.ChooseValue(u)
	if facts := g.store.facts; facts != nil && facts.Mates[0] != nil && g.restarts%matedRuns == 1 {
		return g.matedValue(u, value, facts.Mates)
	}
	return value
}

// matedValue lays the pattern's matching on the target's where it can.
func (g *subgraphGuide) matedValue(u int32, value int, mates [2][]int32) int {
	w := mates[0][u]
	if w == matching.Unmatched {
		return value
	}
	for _, v := range append([]int{value}, g.m.AppendValues(nil, g.vars[u])...) {
		if y := mates[1][v]; y != matching.Unmatched && g.m.Contains(g.vars[w], int(y)) {
			return v
		}
	}
	return value
}

func (*subgraphGuide) Stalled() bool { return false }

func (g *subgraphGuide) Restarted() {
	s := g.store
	s.domains.Restarted()
	if s.facts == nil && g.work()+g.m.Work() >= g.options.thresholds.Wait(s.problem.Cost()) {
		s.facts = new(s.problem.Facts())
	}
	if s.facts == nil {
		return
	}
	g.restarts++
	if s.facts.Obstacle != "" {
		g.m.Fail()
	}
}

// failWith takes the orbit of the pattern vertex, and the twins of its value that are
// not in use. A target's whole group would cost too much to keep up with the search.
func (g *subgraphGuide) failWith(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	// Twins cost a few passes over the target. Orbits get one part in searchShare of the work, from firstLook steps on.
	const passes, searchShare, firstLook = 8, 4, 20_000
	effort, wait := g.work(), g.options.thresholds.Wait
	if g.twins == nil && effort >= wait(passes*int64(g.target.NumVertices()+2*g.target.NumEdges())) {
		g.twins = automorph.TwinRings(g.group(targetSide).g)
	}
	if g.twins != nil && int(g.twins[p.Value]) != p.Value {
		dst = g.appendUnusedTwins(dst, p)
	}
	if effort < wait(firstLook) || effort < wait(searchShare*g.group(sourceSide).spentWork) {
		return dst, nil
	}
	return g.equivalent(ctx, p, dst)
}

func (g *subgraphGuide) appendUnusedTwins(dst []hints.Pair, p hints.Pair) []hints.Pair {
	used := map[int]bool{}
	for _, x := range g.vars {
		if g.m.Fixed(x) {
			used[g.m.Value(x)] = true
		}
	}
	for v := int(g.twins[p.Value]); v != p.Value && !used[p.Value]; v = int(g.twins[v]) {
		if !used[v] {
			dst = append(dst, hints.Pair{Var: p.Var, Value: v})
		}
	}
	return dst
}
