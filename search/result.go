package search

import (
	"errors"
	"math/big"
)

// effort is the work of a session so far, in units of about 100 ns.
func (s *session) effort() int64 {
	const effortPerNode, workPerEffort = 4, 20
	work := s.m.Work()
	for _, guide := range s.guides {
		work += guide.Effort().Work
	}
	return work/workPerEffort + effortPerNode*s.stats.Nodes
}

// outsideStats reads the counters that the model and the guides keep.
func (s *session) outsideStats() Stats {
	stats := Stats{Propagations: s.m.Propagations()}
	for _, guide := range s.guides {
		stats.SymmetryNodes += guide.Effort().Nodes
		stats.Failures += guide.Effort().Failures
	}
	return stats
}

func (s *session) addOutsideStats(before Stats) {
	after := s.outsideStats()
	nodes := after.SymmetryNodes - before.SymmetryNodes
	s.stats.add(Stats{Nodes: nodes, SymmetryNodes: nodes, Failures: after.Failures - before.Failures, Propagations: after.Propagations - before.Propagations})
}

func (s *Stats) add(other Stats) {
	s.Nodes += other.Nodes
	s.Failures += other.Failures
	s.SymmetryNodes += other.SymmetryNodes
	s.Propagations += other.Propagations
	s.Restarts += other.Restarts
	s.MaxDepth = max(s.MaxDepth, other.MaxDepth)
}

func (s *session) result(err error) (Result, error) {
	t := s.top
	r := Result{Count: t.path.total(), Complete: err == nil, Stats: s.stats}
	if limit := big.NewInt(s.Limit); s.Limit > 0 && r.Count.Cmp(limit) > 0 {
		r.Count = limit
		r.Complete = false
	}
	if t.found {
		r.Status = Satisfiable
	} else if r.Complete {
		r.Status = Unsatisfiable
	}
	t.optimizer.conclude(&r)
	if errors.Is(err, errStopped) || errors.Is(err, s.ctx.Err()) {
		err = nil
	}
	return r, err
}
