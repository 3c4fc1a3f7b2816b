// Package search explores a cp.Model depth first, to find, list or count its
// solutions. It knows nothing of graphs.
//
// Every call leaves the model as it found it, apart from propagation at the
// root, so a model can be searched again.
package search

import (
	"context"
	"errors"
	"math/big"

	"github.com/isoprop/isoprop/cp"
)

// Status is what a search found out.
type Status uint8

// The statuses.
const (
	// Unknown means that a limit stopped the search before any solution.
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// String returns the status in lower case, as the command line prints it.
func (s Status) String() string {
	return [...]string{"unknown", "satisfiable", "unsatisfiable"}[s]
}

// Options steer a search. The zero value is a complete search.
type Options struct {
	// Brancher goes first. After it come the constraints that are Branchers
	// themselves, and then all open variables in order.
	Brancher Brancher
	// Limit stops the search after this many solutions, if positive.
	Limit int64
	// NodeLimit stops it after this many nodes, if positive.
	NodeLimit int64
	// Distinct keeps one solution for each orbit of the model's symmetries on the
	// source graph of its first gip constraint.
	Distinct bool
	// NoSymmetry turns off symmetry breaking, which changes only the speed.
	NoSymmetry bool
}

// Stats count the work of a search.
type Stats struct {
	// Nodes counts decisions and their opposites, and Failures those, and the
	// root, that propagation refuted.
	Nodes, Failures        int64
	Propagations, Restarts int64
	MaxDepth               int
}

// Result is the outcome of a search.
type Result struct {
	Status Status
	// Count is the number of solutions found. It is never nil.
	Count *big.Int
	// Complete reports that the search ran to its end, so Count is exact.
	Complete bool
	Stats    Stats
}

// ErrFaultyPropagator means that propagation accepted an assignment that a
// constraint's Check rejects.
var ErrFaultyPropagator = errors.New("a solution fails the check of a constraint")

// Solve calls visit at each solution, while every variable of the model is
// fixed to it, until visit returns false; a nil visit is Count. The end of ctx is no error: it gives a
// Result that is not Complete. Errors are those of Model.Abort, and
// ErrFaultyPropagator.
func Solve(ctx context.Context, m *cp.Model, options Options, visit func() bool) (Result, error) {
	e := newEngine(ctx, m, options, visit)
	return e.result(e.run())
}

// Count counts the solutions, up to Options.Limit. It multiplies by the sizes of
// orbits instead of visiting them, so the count may be astronomical.
func Count(ctx context.Context, m *cp.Model, options Options) (Result, error) {
	return Solve(ctx, m, options, nil)
}
