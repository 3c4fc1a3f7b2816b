package search

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
	"github.com/isoprop/isoprop/internal/solver/tuning"
)

// Status is what a search found out.
type Status uint8

// The statuses.
const (
	// Unknown means that a limit stopped the search before any solution.
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
	// Optimal means that the last solution was proved best.
	Optimal
)

// String returns the status in lower case, as the command line prints it.
func (s Status) String() string {
	return [...]string{"unknown", "satisfiable", "unsatisfiable", "optimal"}[s]
}

// Engine is a way to search. All give the same answers.
type Engine uint8

// The engines.
const (
	// Auto starts with CP. If that stalls, and the options name no Brancher, SAT joins.
	Auto Engine = iota
	// CP is propagation and depth-first search.
	CP
	// SAT is clause learning on what propagation leaves at the root. It fails with
	// sat.ErrTooLarge past a limit, and leaves Distinct to CP.
	SAT
)

func engineNames() []string { return []string{"auto", "cp", "sat"} }

// String returns the name that ParseEngine reads.
func (e Engine) String() string { return engineNames()[e] }

// ParseEngine reads "auto", "cp" or "sat".
func ParseEngine(name string) (Engine, error) {
	if i := slices.Index(engineNames(), strings.ToLower(name)); i >= 0 {
		return Engine(i), nil
	}
	return Auto, fmt.Errorf("unknown engine %q; the engines are %s", name, strings.Join(engineNames(), ", "))
}

// Options steer a search. The zero value is a complete search. Where Engine, Limit, Distinct
// or NoSymmetry is zero, the value given to the model's first gip constraint holds.
type Options struct {
	Engine Engine
	// Threads is the most goroutines to keep busy, or 0 for all cores.
	Threads int

	// Replicate lets the search use several threads. Once the search has proved hard, each of them
	// calls it, perhaps at the same time, with a number from 1 that can serve as a seed. Without it,
	// the model's propagators and the caller's functions run only on the caller's goroutine.
	Replicate func(ctx context.Context, number int) (Replica, error)

	// Brancher, if set, decides first, and the search follows it plainly. Only Distinct
	// goes before it, since that has to decide its own variables first.
	//
	// Otherwise the search chooses: the maps of gip constraints, then Vars by
	// domain size over conflicts, then all others in order. It then also restarts
	// with nogoods, and solves independent parts of the model apart.
	Brancher Brancher
	Vars     []cp.Var
	// Restarts turns on restarts with nogoods under a Brancher too.
	Restarts bool

	// Limit stops the search after this many solutions, if positive. Set it to 1
	// if one is enough: that lets independent parts be settled for good.
	Limit int64
	// NodeLimit stops it after this many nodes, if positive.
	NodeLimit int64
	// Distinct keeps one solution for each orbit of the model's symmetries on the
	// source graph of its first gip constraint. Optimization ignores it.
	Distinct bool
	// NoSymmetry turns off symmetry breaking, which changes only the speed.
	NoSymmetry bool

	thresholds *tuning.Thresholds
}

// Stats count the work of a search.
type Stats struct {
	// Nodes counts decisions and their opposites, and Failures those, and the
	// root, that propagation refuted.
	Nodes, Failures int64
	// SymmetryNodes is the share of Nodes that the symmetry engine made; the rest are the kernel's.
	SymmetryNodes          int64
	Propagations, Restarts int64
	MaxDepth               int
	// Engine is the one that decided.
	Engine Engine
}

// Result is the outcome of a search.
type Result struct {
	Status Status
	// Count is the number of solutions found. It is never nil.
	Count *big.Int
	// Complete reports that the search ran to its end, so Count is exact.
	Complete bool
	// Objective is the value of the best solution found by Minimize or Maximize,
	// and no solution is better than Bound.
	Objective, Bound int
	Stats            Stats
}

// ErrFaultyPropagator means that propagation accepted an assignment that a
// constraint's Check rejects.
var ErrFaultyPropagator = errors.New("a solution fails the check of a constraint")

// Solve calls visit at each solution, while every variable of the model is
// fixed to it, until visit returns false; a nil visit is Count. The end of ctx is
// no error: it gives a Result that is not Complete. Errors are those of
// Model.Abort, ErrFaultyPropagator, and cp.ErrMisuse for a Brancher that does not prune. A panic
// anywhere but in visit is returned as an error too, and leaves the model unusable.
func Solve(ctx context.Context, m *cp.Model, options Options, visit func() bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	s := newSession(ctx, m, options, visit, &guard)
	switch {
	case visit == nil:
		return s.run(hints.CountAll)
	case s.Limit == 1:
		return s.run(hints.FindOne)
	}
	return s.run(hints.ListAll)
}

// Count counts the solutions, up to Options.Limit. It multiplies by the sizes of
// orbits and independent parts instead of visiting them, so the count may be
// astronomical.
func Count(ctx context.Context, m *cp.Model, options Options) (Result, error) {
	return Solve(ctx, m, options, nil)
}

// Minimize is Solve by branch and bound: each solution has a smaller objective
// than the one before. visit may be nil.
func Minimize(ctx context.Context, m *cp.Model, objective cp.Var, options Options, visit func() bool) (Result, error) {
	return optimize(ctx, m, linear.Term{Coefficient: 1, Var: objective}, options, visit)
}

// Maximize is the opposite of Minimize.
func Maximize(ctx context.Context, m *cp.Model, objective cp.Var, options Options, visit func() bool) (Result, error) {
	return optimize(ctx, m, linear.Term{Coefficient: -1, Var: objective}, options, visit)
}

func optimize(ctx context.Context, m *cp.Model, objective linear.Term, options Options, visit func() bool) (_ Result, err error) {
	var guard fault.Guard
	defer guard.Catch(&err)
	s := newSession(ctx, m, options, visit, &guard)
	s.objective.Term = objective
	return s.run(hints.FindBest)
}
