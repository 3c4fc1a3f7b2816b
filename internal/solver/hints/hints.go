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

// Additive is a propagator that makes a variable a sum. Minimizing such a sum
// does not tie its terms together.
type Additive interface {
	// Defines returns terms that add up to total, give or take a constant. It
	// returns false if it does not define the variable, or unless the total is Free.
	Defines(m *cp.Model, total linear.Term, slack int) ([]linear.Term, bool)
}

// Combiner is a propagator that defines a variable, and bounds a sum of such variables better as one.
type Combiner interface {
	// Combine returns terms with the same sum, in which those that it knows may have become one.
	Combine(terms []linear.Term) []linear.Term
}

// Rounded is a constraint that knows an objective more finely than its variable does.
type Rounded interface {
	// Slip is how much greater the variable may be for a better solution, plus 1. It is 0 if the variable is exact.
	Slip(objective cp.Var) int
	// Improves reports whether the solution at hand is better than all that have been visited.
	Improves() bool
}

// Guided is a constraint that has a Guide.
type Guided interface{ Guide() *Guide }

// Guide is what a global constraint knows, for the length of one search.
type Guide struct {
	// Owns reports whether x is one of the constraint's variables.
	Owns func(x cp.Var) bool
	Branching
	Symmetry
	Decomposition
	Meter
	// Costs is nil unless the constraint has rules or costs.
	Costs Costs
	// NoDistinct says that symmetries need not move every solution, so that Equivalent finds no orbits.
	NoDistinct bool
	// Counter may be nil.
	Counter  Counter
	Defaults Defaults
}

// Counter counts solutions far faster than the kernel, where no other constraint has a say any more.
type Counter interface {
	// ExpectCount says, before the search, that it will ask for counts.
	ExpectCount()
	// Count counts the solutions of the owned variables in the current state.
	Count(ctx context.Context, c Counting) Counted
}

// Counting says what to count.
type Counting struct {
	// Limit, if positive, is a count at which it may stop.
	Limit int64
	// Distinct asks for orbits.
	Distinct bool
	// Shared says that the search could share the work if it took a decision first.
	Shared bool
	// Offer is called now and then, so that the search can give other branches to idle threads.
	Offer func()
}

// Counted is what a Counter has found.
type Counted struct {
	// Count is nil if the counter declines.
	Count *big.Int
	// Complete says that Count is all.
	Complete bool
	// Divided says that it declines because the count is long, has met solutions, and goes on after a decision.
	Divided bool
}

// Costs helps to optimize.
type Costs interface {
	// Threshold may return a variable that every symmetry keeps, with a value. The search then
	// first tries the variable at most that value.
	Threshold(atRoot bool) (Pair, bool)
	// ExpectAll says, before the search, that it will not stop or restart after a solution.
	ExpectAll()
	// Derived returns the variables that only follow from the owned ones, and so are in no part.
	Derived() []cp.Var
	// Neighborhood picks about so many owned variables that are worth changing together in a solution.
	Neighborhood(random *rand.Rand, size int, solution func(x cp.Var) int) []cp.Var
}

// Defaults are options that were given with the constraint. They hold where the search's own are zero.
type Defaults struct {
	Engine               uint8
	Limit                int64
	Distinct, NoSymmetry bool
	Thresholds           *tuning.Thresholds
}

// Branching chooses decisions, and has a say in restarts.
type Branching interface {
	// Choose picks a pair among some open variables that it owns, or among all if
	// the list is nil.
	Choose(open []cp.Var) (Pair, bool)
	// SetObjective says, before the search, which terms add up to what is minimized.
	SetObjective(terms []linear.Term)
	// Stalled reports that the constraint would prune far more after a restart.
	Stalled() bool
	// Restarted is called at the root after a restart.
	Restarted()
}

// Symmetry knows the symmetries of the whole model that act on the constraint's variables.
type Symmetry interface {
	// SymmetricFailures is called after the pair has been refuted in the current state,
	// which only assignments to owned variables led to. It appends pairs that symmetry
	// refutes with it, or none if finding them would not pay.
	SymmetricFailures(ctx context.Context, p Pair, dst []Pair) ([]Pair, error)
	// Equivalent appends all the other pairs in the orbit of p under the
	// symmetries that permute variables and fix those that are fixed. Such a group
	// moves every solution, so each pair has equally many.
	Equivalent(ctx context.Context, p Pair, dst []Pair) ([]Pair, error)
	// ValueSymmetries returns some generators of the symmetries that permute values.
	ValueSymmetries(ctx context.Context) ([]ValueSymmetry, error)
	// SoleOrbit returns nil unless, at the root, the solutions of the owned variables form
	// at most one orbit. The function gives its size, at the root too.
	SoleOrbit() func(ctx context.Context) (*big.Int, error)
}

// ValueSymmetry is a permutation of values that sends solutions to solutions.
type ValueSymmetry struct {
	// Image holds the values that move.
	Image map[int]int
	// Vars are the first few variables that can take one, in an order that is the
	// same for all symmetries.
	Vars []cp.Var
}

// Decomposition ties the constraint's variables together in ways that no Watch shows.
type Decomposition interface {
	// Link calls join for enough pairs to connect what depends on each other among
	// the open variables. sums are the Additive totals that tie nothing.
	Link(open []cp.Var, sums []linear.Term, join func(x, y cp.Var))
	// Least returns what the variables add to the least value of those sums.
	Least(vars []cp.Var, sums []linear.Term) int
	// Accepts checks the constraint on a part whose variables are all fixed.
	Accepts(vars []cp.Var) bool
}

// Meter counts what the kernel does not see.
type Meter interface {
	// Work returns the elementary steps taken so far.
	Work() int64
	// SymmetryNodes returns the nodes and failures of the symmetry engine so far.
	SymmetryNodes() (nodes, failures int64)
}
