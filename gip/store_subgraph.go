package gip

import (
	"context"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/cost/forest"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/store/subgraph"
	"github.com/isoprop/isoprop/search"
)

// subgraphStore keeps the domains of a match.
type subgraphStore struct {
	plainStore
	problem *subgraph.Problem
	// domains is nil if the sizes of the graphs decide the problem.
	domains subgraph.Store
	// facts is nil until the search has cost as much as they do.
	facts   *subgraph.Facts
	checker *check.Embeddings
}

func (p *Pattern) post(m *cp.Model, problem *subgraph.Problem, options Options) (*Map, *subgraphStore) {
	f := &Map{m: m, options: options}
	f.source, f.target = problem.Graphs()
	s := &subgraphStore{plainStore: plainStore{f}, problem: problem}
	f.store = s
	f.declare(func() {
		if f.source.NumVertices() > f.target.NumVertices() || f.source.NumEdges() > f.target.NumEdges() {
			f.postHopeless()
		} else if f.source.NumVertices() > 0 {
			s.domains = problem.Post(m, options.embedding())
			f.vars = s.domains.Vars()
		}
	})
	p.query.post(f)
	m.Post((*constraint)(f))
	return f, s
}

func (s *subgraphStore) check(image []int) error {
	if s.checker == nil {
		s.checker = check.NewEmbeddings(s.source, s.target, s.problem.Induced)
	}
	if !s.checker.Valid(image) {
		return search.ErrFaultyPropagator
	}
	return nil
}

func (s *subgraphStore) whyNot(context.Context) string {
	if s.facts != nil && s.facts.Obstacle != "" {
		return s.facts.Obstacle
	}
	return absenceReason(s.source, s.target)
}

func (s *subgraphStore) guide(g *symmetries) guide {
	if s.domains == nil {
		return plainGuide{g}
	}
	return &subgraphGuide{plainGuide: plainGuide{g}, store: s, domains: s.domains}
}

type subgraphGuide struct {
	plainGuide
	store    *subgraphStore
	domains  subgraph.Store
	restarts int
	counting counting
	// twins links the target's twins in rings, once that is worth knowing.
	twins []int32
}

func (g *subgraphGuide) Choose([]cp.Var) (hints.Pair, bool) {
	if x, ok := g.mostConstrained(g.counting.first); ok {
		return hints.Pair{Var: x, Value: g.m.Min(x)}, true
	}
	if x, divided := g.pivot(); divided {
		return hints.Pair{Var: x, Value: g.m.Min(x)}, true
	}
	u, value, ok := g.domains.Choose()
	const matedRuns = 4
	if facts := g.store.facts; ok && facts != nil && facts.Mates[0] != nil && g.restarts%matedRuns == 1 {
		value = g.matedValue(u, value, facts.Mates)
	}
	return hints.Pair{Var: g.vars[u], Value: value}, ok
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

func (g *subgraphGuide) Restarted() {
	g.domains.Restarted()
	s := g.store
	if s.facts == nil && g.Work()+g.m.Work() >= g.options.thresholds.Wait(s.problem.Cost()) {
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

func (g *subgraphGuide) Work() int64 {
	if g.counting.space == nil {
		return g.domains.Work()
	}
	return g.domains.Work() + g.counting.space.Steps
}

// SymmetricFailures takes the orbit of the pattern vertex, and the twins of its value that are
// not in use. A target's whole group would cost too much to keep up with the search.
func (g *subgraphGuide) SymmetricFailures(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	const passes, searchShare, firstLook = 8, 4, 20_000
	effort, wait := g.Work(), g.options.thresholds.Wait
	if g.twins == nil && effort >= wait(passes*int64(g.target.NumVertices()+2*g.target.NumEdges())) {
		g.twins = automorph.TwinRings(g.group(targetSide).g)
	}
	if g.twins != nil && int(g.twins[p.Value]) != p.Value {
		dst = g.appendUnusedTwins(dst, p)
	}
	if effort < wait(firstLook) || effort < wait(searchShare*g.group(sourceSide).spentWork) {
		return dst, nil
	}
	return g.Equivalent(ctx, p, dst)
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

func (s *subgraphStore) forTables() (table.Store, [2]*structure.Graph) {
	return &forest.Store{Induced: s.problem.Induced}, s.problem.Shapes()
}
