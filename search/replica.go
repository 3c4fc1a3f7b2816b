package search

import (
	"context"
	"fmt"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// Replica is a copy of a model for another thread. It must have been built by the same calls
// in the same order, so that its variables have the same handles.
type Replica struct {
	Model *cp.Model
	// Brancher and Visit stand for those of the search. The Visit functions of one search are
	// never called at the same time.
	Brancher Brancher
	Visit    func() bool
}

// replication is what a thread needs to set up its session.
type replication struct {
	ctx       context.Context
	options   Options
	objective linear.Term
	goal      hints.Goal
	vars      int
	guard     *fault.Guard
}

// replicate returns a session at its root, or nil if there is no need for one or an error.
func (r *replication) replicate(number int, p peers) (*session, error) {
	replica, err := r.options.Replicate(r.ctx, number)
	if err != nil {
		return nil, err
	}
	if replica.Model == nil || replica.Model.NumVars() != r.vars || (replica.Brancher == nil) != (r.options.Brancher == nil) {
		return nil, fmt.Errorf("%w: a replica must have the variables of the model, and a brancher if the search has", cp.ErrMisuse)
	}
	options := r.options
	options.Brancher, options.Threads = replica.Brancher, 1
	s := newSession(r.ctx, replica.Model, options, replica.Visit, r.guard)
	s.objective.Term = r.objective
	err = s.consult(r.goal)
	if err != nil {
		return nil, err
	}
	alive, err := s.reachRoot(r.goal)
	if !alive {
		return nil, err
	}
	s.peers = p
	return s, nil
}
