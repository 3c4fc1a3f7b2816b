// Package hints is how a global constraint tells the search about its structure,
// without the search knowing about graphs and without a public promise.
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

// Structured is a constraint with hints.
type Structured interface{ Hints() Structure }

// Structure is what a constraint knows about itself and about the symmetries of
// the whole model that act on its variables.
type Structure interface {
	// Owns reports whether x is one of the constraint's variables.
	Owns(x cp.Var) bool
	// Stalled reports that the constraint would prune far more after a restart,
	// and Restarted is called at the root after one.
	Stalled() bool
	Restarted()
	// Effort returns the nodes and failures of searches that it ran itself.
	Effort() (nodes, failures int64)

	// Doomed is called after the pair has been refuted in the current state, which
	// only assignments to owned variables led to. It appends pairs that symmetry
	// refutes with it, or none if finding them would not pay.
	Doomed(ctx context.Context, p Pair, dst []Pair) ([]Pair, error)
	// Equivalent appends all the other pairs in the orbit of p under the
	// symmetries that permute variables and fix those that are fixed. Such a group
	// moves every solution, so each pair has equally many.
	Equivalent(ctx context.Context, p Pair, dst []Pair) ([]Pair, error)
	// SoleOrbit reports, at the root, that the solutions of the owned variables
	// form at most one orbit. GroupOrder, at the root too, is then its size.
	SoleOrbit() bool
	GroupOrder(ctx context.Context) (*big.Int, error)
}
