// Package subgraph is the store of a match. Its domains are bit sets where memory allows, and are
// otherwise listed from the neighbours of matched vertices, in memory linear in the graphs.
//
// Every filter here looks only at the underlying simple graph or at whole bundles of edges, so it is sound
// on all graphs. Labels and edges are sound for every kind of map. Degrees, common neighbours, Hall sets and
// taking a used value away need a map that is one to one.
package subgraph

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/internal/solver/tuning"
)

// Store backs the variables of a match, and is its propagator.
type Store struct {
	*pattern.Problem
	Vars []cp.Var
	domains

	m       *cp.Model
	self    cp.Handle
	watched []bool
	work    int64
	// pending[done:pendingEnd] are fixed vertices whose consequences are yet to be drawn.
	pending          []int32
	done, pendingEnd int
	removals         []int
	// shown stands in for the domains while showing is 1.
	shown   []int32
	showing int
}

// domains is one way to hold the sets, with the filters that it makes cheap.
type domains interface {
	Size(u int) int
	Bounds(u int) (low, high int)
	Contains(u, v int) bool
	AppendValues(u int, dst []int) []int
	Assign(u, v int)
	Remove(u, v int)
	Propagate(*cp.Model) cp.Status
	// ChooseVertex picks an open vertex to branch on, and ChooseValue an image for one.
	ChooseVertex() (u int32, ok bool)
	ChooseValue(u int32) int
	// Restarted is called at the root after a restart, when filtering more may pay.
	Restarted()
	// IsDense reports bit sets that are well filled. Their filters then see more than the matcher does.
	IsDense() bool
}

// Filter is a set of optional filters.
type Filter uint8

// The filters.
const (
	DegreeSequences Filter = 1 << iota
	CommonNeighbors
	HallSets
)

// Options configure a store.
type Options struct {
	Off        Filter
	Thresholds *tuning.Thresholds
	Seed       uint64
}

// maxDensePattern keeps the pairs of a pattern within 16 MB.
const maxDensePattern = 4_000

// Post adds the variables and the store. The pattern must have at least one vertex,
// and so must the target.
func Post(m *cp.Model, p *pattern.Problem, options Options) *Store {
	n := p.Source.Order()
	if p.Shared {
		options.Off = DegreeSequences | CommonNeighbors | HallSets
	}
	s := &Store{Problem: p, m: m, watched: make([]bool, n), pending: make([]int32, n), removals: make([]int, n)}
	s.Vars = m.BackedVars(s, n)
	if p.Target.Order() > options.Thresholds.Get().DenseTarget || n > maxDensePattern {
		s.domains = newSparse(s)
	} else {
		s.domains = newDense(s, options)
	}
	m.AddPropagator(s)
	return s
}

// Work counts elementary steps.
func (s *Store) Work() int64 { return s.work }

// Attach implements cp.Propagator. The store sees its own changes, so it watches nothing.
func (s *Store) Attach(_ *cp.Model, self cp.Handle) { s.self = self }

// Trusted implements the optional method of cp.Propagator.
func (*Store) Trusted() {}

// Cost puts the store first: whatever it removes, others need not.
func (*Store) Cost() cp.Cost { return cp.Constant }

// Show has the variables read as a whole match until the next Pop. It wakes nobody, so the
// variables that other constraints watch must be fixed to it already.
func (s *Store) Show(image []int32) {
	s.shown = image
	s.m.SetInt(&s.showing, 1)
}

// Watched implements cp.Backing.
func (s *Store) Watched(u int) { s.watched[u] = true }

// Size implements cp.Backing.
func (s *Store) Size(u int) int {
	if s.showing != 0 {
		return 1
	}
	return s.domains.Size(u)
}

// Bounds implements cp.Backing.
func (s *Store) Bounds(u int) (low, high int) {
	if s.showing != 0 {
		return int(s.shown[u]), int(s.shown[u])
	}
	return s.domains.Bounds(u)
}

// Contains implements cp.Backing.
func (s *Store) Contains(u, v int) bool {
	if s.showing != 0 {
		return int(s.shown[u]) == v
	}
	return s.domains.Contains(u, v)
}

// AppendValues implements cp.Backing.
func (s *Store) AppendValues(u int, dst []int) []int {
	if s.showing != 0 {
		return append(dst, int(s.shown[u]))
	}
	return s.domains.AppendValues(u, dst)
}

// Assign implements cp.Backing.
func (s *Store) Assign(u, v int) {
	s.m.Schedule(s.self)
	s.domains.Assign(u, v)
}

// Remove implements cp.Backing.
func (s *Store) Remove(u, v int) {
	s.m.Schedule(s.self)
	s.m.SetInt(&s.removals[u], s.removals[u]+1)
	s.domains.Remove(u, v)
}

// Removals counts the values that others have taken from a domain.
func (s *Store) Removals(u int) int { return s.removals[u] }

// shrunk is called when the domain of u has lost values and has size left.
func (s *Store) shrunk(u int32, size int) {
	if size == 1 {
		s.pending[s.pendingEnd] = u
		s.m.SetInt(&s.pendingEnd, s.pendingEnd+1)
	}
	if s.watched[u] && size > 0 {
		s.m.Changed(s.Vars[u])
	}
}

// nextPending returns a fixed vertex once.
func (s *Store) nextPending() (u int32, ok bool) {
	if s.done == s.pendingEnd {
		return 0, false
	}
	s.m.SetInt(&s.done, s.done+1)
	return s.pending[s.done-1], true
}
