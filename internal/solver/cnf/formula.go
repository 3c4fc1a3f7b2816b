// Package cnf encodes what is left of a model as clauses.
package cnf

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Lit is a literal as DIMACS writes it.
type Lit int32

// The first variable is always true.
const (
	True  Lit = 1
	False Lit = -1
)

// ErrTooLarge means that the formula would pass its limit.
var ErrTooLarge = errors.New("the SAT encoding is too large")

// Encodable is a propagator that can state its constraint as clauses. The clauses
// may allow more than the constraint does, but never less.
type Encodable interface{ Encode(f *Formula) }

// Estimated is a propagator whose encoding can be far larger than itself.
type Estimated interface {
	// Literals estimates the size of the encoding.
	Literals() float64
}

// Formula is a growing list of clauses about a model's current state.
type Formula struct {
	Model *cp.Model
	// Literals holds the clauses, each ended by 0. A consumer may empty it.
	Literals []Lit
	Vars     int
	// Partial says that some constraint is not encoded in full.
	Partial bool

	ctx     context.Context
	room    int
	err     error
	numbers map[cp.Var]*Number
}

// Encode encodes the open variables and all propagators, at a fixpoint, in at most
// limit literals. It estimates the size before it starts.
func Encode(ctx context.Context, m *cp.Model, open []cp.Var, limit int) (*Formula, error) {
	estimate := 0.0
	for _, x := range open {
		const literalsPerValue = 10
		if size := m.Size(x); isListed(m, x) {
			estimate += literalsPerValue * float64(size)
		}
	}
	for h := range m.NumPropagators() {
		if p, ok := m.Propagator(cp.Handle(h)).(Estimated); ok {
			estimate += p.Literals()
		}
	}
	if estimate > float64(limit) {
		return nil, fmt.Errorf("%w: about %.0f literals, and the limit is %d", ErrTooLarge, estimate, limit)
	}
	f := &Formula{Model: m, Literals: []Lit{True, 0}, Vars: 1, ctx: ctx, room: limit, numbers: map[cp.Var]*Number{}}
	for i := 0; i < len(open) && !f.Failed(); i++ {
		f.Of(open[i])
	}
	for h := 0; h < m.NumPropagators() && !f.Failed(); h++ {
		if p, ok := m.Propagator(cp.Handle(h)).(Encodable); ok {
			p.Encode(f)
		} else {
			f.Partial = true
		}
	}
	if errors.Is(f.err, ErrTooLarge) {
		return nil, fmt.Errorf("%w: more than the limit of %d literals", ErrTooLarge, limit)
	}
	f.room = math.MaxInt
	return f, f.err
}

// Failed reports that encoding is to be given up. Long loops poll it.
func (f *Formula) Failed() bool {
	if f.err == nil && f.room < 0 {
		f.err = ErrTooLarge
	} else if f.err == nil {
		f.err = f.ctx.Err()
	}
	return f.err != nil
}

// NewLit adds a variable.
func (f *Formula) NewLit() Lit {
	f.Vars++
	return Lit(f.Vars)
}

// Clause adds a clause, simplified by the constants in it.
func (f *Formula) Clause(literals ...Lit) {
	if f.room < 0 || slices.Contains(literals, True) {
		return
	}
	before := len(f.Literals)
	for _, l := range literals {
		if l != False {
			f.Literals = append(f.Literals, l)
		}
	}
	if len(f.Literals) == before {
		f.Literals = append(f.Literals, False)
	}
	f.Literals = append(f.Literals, 0)
	f.room -= len(f.Literals) - before
}

// And returns a literal for the conjunction.
func (f *Formula) And(a, b Lit) Lit {
	switch {
	case a == False || b == False || a == -b:
		return False
	case a == True || a == b:
		return b
	case b == True:
		return a
	}
	both := f.NewLit()
	f.Clause(-both, a)
	f.Clause(-both, b)
	f.Clause(both, -a, -b)
	return both
}

// Or returns a literal for the disjunction.
func (f *Formula) Or(a, b Lit) Lit { return -f.And(-a, -b) }

func (f *Formula) xor(a, b Lit) Lit {
	if a == True || a == False || b == True || b == False {
		return -a * b
	}
	differ := f.NewLit()
	f.Clause(-differ, a, b)
	f.Clause(-differ, -a, -b)
	f.Clause(differ, -a, b)
	f.Clause(differ, a, -b)
	return differ
}

// AtMostOne uses pairs for a few literals, and for more Chen's product encoding,
// which takes two clauses for each.
func (f *Formula) AtMostOne(literals []Lit) {
	const few = 6
	if len(literals) <= few {
		for i, a := range literals {
			for _, b := range literals[:i] {
				f.Clause(-a, -b)
			}
		}
		return
	}
	side := int(math.Ceil(math.Sqrt(float64(len(literals)))))
	rows, columns := f.newLits((len(literals)+side-1)/side), f.newLits(side)
	for i, l := range literals {
		f.Clause(-l, rows[i/side])
		f.Clause(-l, columns[i%side])
	}
	f.AtMostOne(rows)
	f.AtMostOne(columns)
}

func (f *Formula) newLits(count int) []Lit {
	literals := make([]Lit, count)
	for i := range literals {
		literals[i] = f.NewLit()
	}
	return literals
}

// MaxLiterals is the size past which an encoding is refused. It takes about a
// gigabyte to solve.
const MaxLiterals = 30_000_000
