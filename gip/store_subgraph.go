package gip

import (
	"context"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/cost/forest"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/internal/store/subgraph"
	"github.com/isoprop/isoprop/search"
)

// subgraphStore keeps the domains of a match.
type subgraphStore struct {
	plainStore
	problem *pattern.Problem
	// domains is nil if the sizes of the graphs decide the problem.
	domains *subgraph.Store
	// facts is nil until the search has cost as much as they do.
	facts   *pattern.Facts
	checker *check.Embeddings
}

func (in instance) post(m *cp.Model, options Options) *Map {
	problem := in.Problem
	f := &Map{m: m, options: options, kind: problem.Kind}
	f.source, f.target = problem.Graphs()
	s := &subgraphStore{plainStore: plainStore{f}, problem: problem}
	f.store = s
	f.declare(func() {
		if f.isTooLarge() {
			f.postHopeless()
		} else if f.source.NumVertices() > 0 {
			s.domains = subgraph.Post(m, problem, options.embedding())
			f.vars = s.domains.Vars
		}
	})
	f.postEdges()
	in.demands.post(f)
	m.Post((*constraint)(f))
	return f
}

func (f *Map) isTooLarge() bool {
	if f.kind.Shared {
		return f.source.NumVertices() > 0 && f.target.NumVertices() == 0
	}
	return f.source.NumVertices() > f.target.NumVertices() || !f.kind.Edgeless && f.source.NumEdges() > f.target.NumEdges()
}

func (s *subgraphStore) check(image []int) error {
	if s.kind.Shared || s.kind.Edgeless {
		return checkMatch(s.source, s.target, image, s.kind)
	}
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
	return absenceReason(s.source, s.target, s.kind)
}

func (s *subgraphStore) forTables() (table.Store, [2]*structure.Graph) {
	return &forest.Store{Induced: s.problem.Induced}, [2]*structure.Graph{s.problem.Source, s.problem.Target}
}

func (s *subgraphStore) isMatch() bool { return s.domains != nil }

func (s *subgraphStore) describe(p *placing) {
	p.isWhole = true
	p.addEdges(s.problem)
}
