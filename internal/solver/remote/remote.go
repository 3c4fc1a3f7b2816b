// Package remote is how a search lets other processes do its work, without knowing how they talk.
//
// Every process runs the same command on the same inputs, up to the search. There each hands a
// Search to the Driver of its context. One driver collects, and the others run subproblems.
package remote

import (
	"context"
	"errors"
	"math/big"
)

// Version numbers the formats of subproblems, of solutions, and of the records that hold them.
const Version = 2

// ErrForeign means that some data is not of this search, or of another version.
var ErrForeign = errors.New("the data of a subproblem or solution does not fit this search")

// Search is a search whose subproblems and solutions are plain data. It serves one goroutine at a time.
type Search interface {
	Describe() Description
	// Run works on a subproblem until it is done or the control asks for a pause. continued says that
	// the subproblem is the rest of the last one, perhaps split.
	Run(subproblem []byte, continued bool, control Control) (Progress, error)
	// Split takes the shallowest open branch off a subproblem. given is nil if there is none.
	Split(subproblem []byte) (kept, given []byte)
	// Accept hands a solution to whoever started the search, and reports whether more are wanted.
	Accept(solution []byte) (more bool, err error)
}

// Description is what a driver needs to know of a search.
type Description struct {
	Root []byte
	// Fingerprint differs between searches whose subproblems cannot be exchanged.
	Fingerprint string
	// Limit, if positive, is a count at which to stop.
	Limit int64
	// Optimizes says that only the last solution accepted matters.
	Optimizes bool
}

// Control steers a run. It is asked at every node.
type Control interface {
	// Best returns the least objective that any process has found.
	Best() (value int, known bool)
	// Pause is told whether the rest could be split, and the bytes of the solutions so far.
	Pause(splittable bool, solutionBytes int) bool
}

// Progress is what one run did.
type Progress struct {
	// Rest is nil if the subproblem is done.
	Rest []byte
	// Count may be nil for 0.
	Count     *big.Int
	Solutions [][]byte
	// Best is the least objective among the solutions, and Bound the least that the rest can have.
	Best, Bound int
	Nodes       int64
}

// Summary is what all runs did.
type Summary struct {
	Count *big.Int
	// Complete says that every subproblem is done. Otherwise Bound is the least of those that are not.
	Complete bool
	Bound    int
	Nodes    int64
}

// Driver gets a search done. The end of ctx is no error.
type Driver interface {
	Drive(ctx context.Context, s Search) (Summary, error)
}

type driverKey struct{}

// With returns a context whose searches go to a driver, or for nil stay at home.
func With(ctx context.Context, d Driver) context.Context {
	return context.WithValue(ctx, driverKey{}, d)
}

// DriverOf returns the driver of a context, or nil.
func DriverOf(ctx context.Context) Driver {
	d, _ := ctx.Value(driverKey{}).(Driver)
	return d
}
