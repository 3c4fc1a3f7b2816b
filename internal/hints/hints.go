// Package hints is how constraints tell the search about their structure, without
// the search knowing about graphs and without a public promise.
package hints

import (
	"context"
	"math/big"

	"github.com/isoprop/isoprop/cp"
)

// Pair is a variable with one of its values.
type Pair struct {
	Var   cp.Var
	Value int
}

// Term is a variable times a coefficient.
type Term struct {
	Coefficient int
	Var         cp.Var
}

// Least returns the least value that the term can have.
func (t Term) Least(m *cp.Model) int {
	if t.Coefficient < 0 {
		return t.Coefficient * m.Max(t.Var)
	}
	return t.Coefficient * m.Min(t.Var)
}

// Most returns the greatest value that the term can have.
func (t Term) Most(m *cp.Model) int { return -Term{-t.Coefficient, t.Var}.Least(m) }

// Free reports that nothing restricts a sum but its terms, which give it the range
// least..most, and the objective, which may exceed its own least value by slack.
func (t Term) Free(m *cp.Model, least, most, slack int) bool {
	step := max(t.Coefficient, -t.Coefficient)
	return t.Least(m) == least && t.Most(m)+step > min(most, least+slack) && m.Size(t.Var) == m.Max(t.Var)-m.Min(t.Var)+1
}

// Additive is a propagator that makes a variable a sum. Minimizing such a sum
// does not tie its terms together.
type Additive interface {
	// Defines returns terms that add up to total, give or take a constant. It
	// returns false if it does not define the variable, or unless the total is Free.
	Defines(m *cp.Model, total Term, slack int) ([]Term, bool)
}

// Structured is a constraint with hints.
type Structured interface{ Hints() Structure }

// Structure is what a global constraint knows, for the length of one search.
type Structure interface {
	// Owns reports whether x is one of the constraint's variables.
	Owns(x cp.Var) bool
	// Choose picks a pair among some open variables that it owns, or among all if
	// the list is nil.
	Choose(open []cp.Var) (Pair, bool)
	// Aim says, before the search, which terms add up to what is minimized.
	Aim(terms []Term)
	// Stalled reports that the constraint would prune far more after a restart,
	// and Restarted is called after one.
	Stalled() bool
	Restarted()
	// Impatient asks for restarts at once, so that tests reach them on small inputs.
	Impatient() bool
	// Effort returns the nodes and failures of searches that it ran itself.
	Effort() (nodes, failures int64)
	// Work returns the elementary steps that it has taken.
	Work() int64

	Symmetric
	Separable
}

// Symmetric knows the symmetries of the whole model that act on its variables.
type Symmetric interface {
	// Doomed is called after the pair has been refuted in the current state, which
	// only assignments to owned variables led to. It appends pairs that symmetry
	// refutes with it, or none if finding them would not pay.
	Doomed(ctx context.Context, p Pair, dst []Pair) ([]Pair, error)
	// Equivalent appends all the other pairs in the orbit of p under the
	// symmetries that permute variables and fix those that are fixed. Such a group
	// moves every solution, so each pair has equally many.
	Equivalent(ctx context.Context, p Pair, dst []Pair) ([]Pair, error)
	// ValueSymmetries returns some generators of the symmetries that permute values.
	ValueSymmetries(ctx context.Context) ([]ValueSymmetry, error)
	// SoleOrbit reports, at the root, that the solutions of the owned variables
	// form at most one orbit. GroupOrder, at the root too, is then its size.
	SoleOrbit() bool
	GroupOrder(ctx context.Context) (*big.Int, error)
}

// ValueSymmetry is a permutation of values that sends solutions to solutions.
type ValueSymmetry struct {
	// Image holds the values that move.
	Image map[int]int
	// Vars are the first few variables that can take one, in an order that is the
	// same for all symmetries.
	Vars []cp.Var
}

// Separable ties its variables together in ways that no Watch shows.
type Separable interface {
	// Link calls join for enough pairs to connect what depends on each other among
	// the open variables. sums are the Additive totals that tie nothing.
	Link(open []cp.Var, sums []Term, join func(x, y cp.Var))
	// Least returns what the variables add to the least value of those sums.
	Least(vars []cp.Var, sums []Term) int
	// Accepts checks the constraint on a part whose variables are all fixed.
	Accepts(vars []cp.Var) bool
}
