// Package hints is how constraints tell the search about their structure, without
// the search knowing about graphs and without a public promise.
package hints

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/linear"
	"github.com/isoprop/isoprop/internal/solver/tuning"
)

// Pair is a variable with one of its values.
type Pair struct {
	Var   cp.Var
	Value int
}

// Goal is what a search is for.
type Goal uint8

// The goals.
const (
	FindOne Goal = iota
	ListAll
	CountAll
	FindBest
)

// MeetsOne reports that the search ends with one solution, and so need not meet the others.
func (g Goal) MeetsOne() bool { return g == FindOne || g == FindBest }

// Guided is a global constraint that guides the search of its own variables.
type Guided interface {
	Owns(x cp.Var) bool
	Defaults() Defaults
	// Guide is called once for each search, before it propagates.
	Guide(Purpose) *Guide
}

// Defaults are options that were given with the constraint. They hold where the search's own are zero.
type Defaults struct {
	Engine               uint8
	Limit                int64
	Distinct, NoSymmetry bool
	Thresholds           *tuning.Thresholds
}

// Purpose describes a search.
type Purpose struct {
	Goal Goal
	// Objective holds the terms that add up to what is minimized.
	Objective []linear.Term
	// HandsOver says that the search would use a Matcher.
	HandsOver bool
	// Distinct says that it wants one solution of each orbit.
	Distinct   bool
	NoSymmetry bool
}

// Guide is what a global constraint knows, for the length of one search. Each part has one reader in the search.
type Guide struct {
	Owns func(x cp.Var) bool
	// Choose picks a pair among some open variables that it owns, or among all if the list is nil.
	Choose func(open []cp.Var) (Pair, bool)
	// Effort returns what it has done so far that the kernel does not see.
	Effort func() Effort
	// Hides says that solutions count as one unless they differ in the variables of a guide, or in those that the
	// search was told of.
	Hides bool
	Decomposition

	// The rest may be nil.
	Restarts  Restarts
	Optimizer Optimizer
	Matcher   Matcher
	Symmetry
}

// Effort counts elementary steps, and the nodes and failures of the symmetry engine.
type Effort struct{ Work, Nodes, Failures int64 }

// Restarts is for filters that pay only in a hard search.
type Restarts interface {
	// Stalled reports that the constraint would prune far more after a restart.
	Stalled() bool
	// Restarted is called at the root after a restart.
	Restarted()
}

// Optimizer helps to find good solutions.
type Optimizer interface {
	// Threshold may return a variable that every symmetry keeps, with a value. The search then
	// first tries the variable at most that value.
	Threshold(atRoot bool) (Pair, bool)
	// Neighborhood picks about so many owned variables that are worth changing together in a solution.
	Neighborhood(random *rand.Rand, size int, solution func(x cp.Var) int) []cp.Var
}

// Decomposition ties the constraint's variables together in ways that no Watch shows.
type Decomposition struct {
	// Link calls join for enough pairs to connect what depends on each other among
	// the open variables. sums are the Additive totals that tie nothing.
	Link func(open []cp.Var, sums []linear.Term, join func(x, y cp.Var))

	// The rest may be nil.

	// Derived returns the variables that only follow from the owned ones, and so are in no part.
	Derived func() []cp.Var
	// Least returns what some owned variables add to the least value of those sums.
	Least func(vars []cp.Var, sums []linear.Term) int
	// Accepts checks the constraint on a part whose variables are all fixed.
	Accepts func(vars []cp.Var) bool
}

// Symmetry knows the symmetries of the whole model that act on the constraint's variables.
type Symmetry struct {
	// Equivalent appends all the other pairs in the orbit of a pair, under the symmetries that permute
	// variables and fix those that are fixed. Such a group must move every solution, so that each pair has equally many.
	Equivalent Orbit
	// NoDistinct, unless it is nil, says why there is no such thing as one solution of each orbit.
	NoDistinct error
	// FailWith is called after a pair has been refuted in a state that only assignments to owned
	// variables led to. It appends pairs that symmetry refutes with it, or none if finding them would not pay.
	FailWith Orbit
	// OfValues returns some generators of the symmetries that permute values.
	OfValues func(ctx context.Context) ([]ValueSymmetry, error)
	// SoleOrbit returns nil unless, at the root, the solutions of the owned variables form
	// at most one orbit. The function gives its size, at the root too.
	SoleOrbit func() func(ctx context.Context) (*big.Int, error)
}

// Orbit appends pairs that are symmetric to one.
type Orbit func(ctx context.Context, p Pair, dst []Pair) ([]Pair, error)

// ValueSymmetry is a permutation of values that sends solutions to solutions.
type ValueSymmetry struct {
	// Image holds the values that move.
	Image map[int]int
	// Vars are the first few variables that can take one, in an order that is the
	// same for all symmetries.
	Vars []cp.Var
}
