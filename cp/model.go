// Package cp is the constraint-programming kernel: integer variables, a trail
// that undoes changes, and queues that run propagators to a fixpoint. It knows
// nothing of graphs or of search.
//
// A Model belongs to one goroutine. Create variables and post constraints
// before the first Push.
package cp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// MaxValue bounds every variable on both sides. The headroom lets propagators
// add a few values without overflow.
const MaxValue = math.MaxInt / 4

// ErrOverflow is wrapped by errors about values beyond ±MaxValue.
var ErrOverflow = errors.New("integer overflow")

// Var is a handle to an integer variable of a Model. The zero Var is the
// constant 0 in every model. No other small number is a handle, so passing a number
// for a variable is an error; Model.Constant makes a variable of one.
type Var int32

// handleBase is added to the index of a variable. A backed variable has the complement.
const handleBase = 1 << 30

// ErrMisuse is wrapped by errors about a call that breaks its contract.
var ErrMisuse = errors.New("misuse")

// Constraint is what a modeller posts.
type Constraint interface {
	// Post adds the constraint's propagators to the model.
	Post(m *Model)
	// Check reports whether the constraint holds, given that every variable is
	// fixed. It guards against faulty propagators, so it should share no code
	// with them.
	Check(m *Model) bool
}

// Model holds variables, constraints and the state of propagation.
type Model struct {
	own []domain
	// Handles above direct index own without a check. During an audit there are none.
	direct Var
	blocks []block
	backed int

	constraints []Constraint
	propagators []propagator
	queues      [costClasses]queue
	running     Handle
	audits      map[Handle]*audit
	ctx         context.Context

	trail  trail
	edits  []Var
	failed bool
	err    error
	runs   int64
	work   int64
}

// NewModel returns an empty model.
func NewModel() *Model {
	m := &Model{direct: handleBase, running: noPropagator, ctx: context.Background(), audits: map[Handle]*audit{}}
	m.IntVar(0, 0)
	return m
}

// IntVar adds a variable with the values low to high. If there are none, the
// model has no solution. Bounds beyond ±MaxValue abort the model.
func (m *Model) IntVar(low, high int) Var {
	if low > high {
		m.failed, low, high = true, 0, 0
	}
	if low < -MaxValue || high > MaxValue {
		m.Abort(fmt.Errorf("%w: the range %d..%d is beyond ±%d", ErrOverflow, low, high, MaxValue))
		low, high = 0, 0
	}
	m.own = append(m.own, domain{bounds: bounds{min: low, max: high, size: high - low + 1}, base: low, width: high - low + 1})
	return handleOf(len(m.own) - 1)
}

func handleOf(index int) Var {
	if index == 0 {
		return 0
	}
	return Var(handleBase + index)
}

// Constant adds a variable that has only the given value.
func (m *Model) Constant(value int) Var { return m.IntVar(value, value) }

// BoolVar adds a variable with the values 0 (false) and 1 (true).
func (m *Model) BoolVar() Var { return m.IntVar(0, 1) }

// SparseVar adds a variable with the given values, however far apart. If they
// are strictly ascending the model keeps the slice, so that variables can share
// one; it must not change afterwards.
func (m *Model) SparseVar(values []int) Var {
	if len(values) == 0 {
		return m.IntVar(1, 0)
	}
	for i := 1; i < len(values); i++ {
		if values[i-1] >= values[i] {
			values = slices.Compact(slices.Sorted(slices.Values(values)))
			break
		}
	}
	x := m.IntVar(values[0], values[len(values)-1])
	if d := &m.own[len(m.own)-1]; d.size > len(values) {
		d.values, d.size, d.width = values, len(values), len(values)
	}
	return x
}

// NumVars returns the number of variables.
func (m *Model) NumVars() int { return m.backed + len(m.own) }

// VarAt returns variable i of NumVars: those with a Backing first, then the
// others, each in order of creation.
func (m *Model) VarAt(i int) Var {
	if i < m.backed {
		return Var(^(handleBase + i))
	}
	return handleOf(i - m.backed)
}

// Post adds a constraint.
func (m *Model) Post(c Constraint) {
	m.constraints = append(m.constraints, c)
	c.Post(m)
}

// Constraints returns the posted constraints. The slice must not be changed.
func (m *Model) Constraints() []Constraint { return m.constraints }

// Abort makes this and every later Propagate return err. The first error stays.
func (m *Model) Abort(err error) {
	if m.err == nil {
		m.err = err
	}
}

// Err returns the error that aborted the model, or nil.
func (m *Model) Err() error { return m.err }
