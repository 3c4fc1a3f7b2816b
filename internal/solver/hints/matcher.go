package hints

import (
	"context"
	"math/big"

	"github.com/isoprop/isoprop/cp"
)

// Matcher decides all the open variables of a guide far faster than the kernel does, once no other
// constraint watches them.
type Matcher interface {
	// Prepare is called at the root, at first and after each restart.
	Prepare(ctx context.Context)
	// Ready reports whether it wants the present state.
	Ready() bool
	// Ranks returns the variables that it decides beside those of the guide.
	Ranks() []cp.Var
	Match(ctx context.Context, task Task) Outcome
}

// Task says what to do with the solutions of the owned variables.
type Task struct {
	// Cuts are those in force. A task that has some is never declined.
	Cuts []Cut
	// Symmetric says that the state is kept by every symmetry that keeps its fixed variables.
	// Distinct then asks for one solution of each orbit.
	Symmetric, Distinct bool
	// Visit is called while the variables show a solution, and reports whether the rest of the model
	// accepts it. Continue is called when they are as before. If both are nil, the solutions are counted.
	Visit, Continue func() bool
	// Limit, if positive, is a count at which it may stop.
	Limit int64
	// Poll is called now and then. If it is told that the matcher can pause, it may ask for that.
	Poll func(canPause bool) (pause bool)
}

// Cut keeps the values of a variable that are at most one, or at least that if Above. It is no decision of
// the kernel's, since it divides the matcher's work and not the solutions.
type Cut struct {
	Pair
	Above bool
}

// Verdict is how a task has ended.
type Verdict uint8

// The verdicts.
const (
	// Declined leaves the state to the kernel. Nothing was counted or listed.
	Declined Verdict = iota
	Finished
	Stopped
	Paused
)

// Outcome is what a Matcher has done.
type Outcome struct {
	Verdict
	// Count may be nil if it has not counted.
	Count *big.Int
	// Rest is what a pause has left, in order. A cut that is Above holds from there on, and each other is a decision.
	Rest []Cut
}
