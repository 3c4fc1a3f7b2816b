package gip

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/forest"
	"github.com/isoprop/isoprop/internal/cost/nested"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/store/partition"
	"github.com/isoprop/isoprop/propagators"
)

// partitionStore keeps the domains of an isomorphism as a partition of each graph.
type partitionStore struct {
	plainStore
	domains *partition.Cells
	// orbits and parityTimer are nil unless the filter is Auto.
	orbits      *partition.Orbits
	parityTimer *partition.Escalation
	// matching is nil until a side constraint needs it.
	matching *partition.CellMatching
}

func (f *Map) postPartition() {
	o := f.options
	s := &partitionStore{plainStore: plainStore{f}}
	s.domains = partition.New(f.m, f.source, f.target, partition.Options{Refine: o.Filter != Label, Parallel: o.threads() > 1, Seed: o.Seed, Thresholds: o.thresholds})
	f.store = s
	f.vars = s.domains.Vars()
	switch o.Filter {
	case Label, Both:
		f.m.AddPropagator(propagators.Label(f.source, f.target, f.vars, o.DistanceBound))
	case Parity:
		f.m.AddPropagator(propagators.Parity(f.source, f.target, f.vars, o.DistanceBound))
	case Auto:
		s.postEscalating()
	}
}

// postEscalating adds distance labels at once if they are cheap, and filters that wait
// until refinement keeps failing.
func (s *partitionStore) postEscalating() {
	o := s.options
	cheap := refine.DistanceCost(s.cells(sourceSide).Graph()) <= o.thresholds.Get().CheapDistances
	if cheap && s.domains.SplitByDistances(o.DistanceBound) == cp.Failed {
		s.m.Fail()
	}
	s.parityTimer = s.domains.DelayParity()
	s.m.AddPropagator(propagators.Parity(s.source, s.target, s.vars, o.DistanceBound))
	s.orbits = partition.NewOrbits(s.domains, o.engine())
	s.m.AddPropagator(s.orbits)
}

func (s *partitionStore) checkedImage() []int { return s.domains.Accepted() }

func (s *partitionStore) cells(which side) *refine.Partition {
	source, target := s.domains.Partitions()
	return [2]*refine.Partition{source, target}[which]
}

func (s *partitionStore) expectRemovals() {
	if s.matching == nil {
		s.matching = partition.NewCellMatching(s.domains)
		s.m.AddPropagator(s.matching)
	}
}

func (s *partitionStore) keepKeys(source, target []int32) {
	if !s.domains.SplitAll(source, target) {
		s.m.Fail()
	}
}

func (s *partitionStore) postRule(t *table.Table) {
	s.withTables(func() {
		s.tables.Relate(t)
		if !t.Edges {
			s.expectRemovals()
			s.matching.Relate(func(u, v int) bool { return t.At(u, v).IsZero() })
		}
	})
}

func (s *partitionStore) forTables() (table.Store, [2]*structure.Graph) {
	shapes := [2]*structure.Graph{s.cells(sourceSide).Graph(), s.cells(targetSide).Graph()}
	if !s.domains.Refine {
		return &forest.Store{}, shapes
	}
	s.expectRemovals()
	return nested.NewStore(s.domains), shapes
}
