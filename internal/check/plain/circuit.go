// Package plain writes a problem as clauses straight from its definition. It shares no code with
// the solver and draws no conclusion of its own, so a SAT solver's verdict checks ours.
package plain

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
)

// Lit is a variable, counted from 1, or its negation.
type Lit int32

// The first variable is always true.
const (
	True  Lit = 1
	False Lit = -1
)

// maxSteps bounds the literals of a formula, together with the cases looked at to make it.
const maxSteps = 30_000_000

// Circuit is a formula under construction. After a fault it takes no more clauses.
type Circuit struct {
	ctx            context.Context
	vars           Lit
	literals       []Lit
	clauses, steps int
	err            error
}

// New returns an empty formula. The end of ctx is a fault.
func New(ctx context.Context) *Circuit {
	return &Circuit{ctx: ctx, vars: True, literals: []Lit{True, 0}, clauses: 1}
}

// Err returns the first fault.
func (c *Circuit) Err() error { return c.err }

// Spend counts some steps before they are taken, and reports whether they may be.
func (c *Circuit) Spend(steps int) bool {
	const period = 16
	before := c.steps
	c.steps += min(steps, maxSteps+1)
	if c.err == nil && before>>period != c.steps>>period {
		c.err = c.ctx.Err()
	}
	if c.err == nil && c.steps > maxSteps {
		c.err = fmt.Errorf("the plain formula would pass the limit of %d literals", maxSteps)
	}
	return c.err == nil
}

// Truth returns a constant.
func Truth(holds bool) Lit {
	if holds {
		return True
	}
	return False
}

// Fresh returns a new variable.
func (c *Circuit) Fresh() Lit {
	c.vars++
	return c.vars
}

// Clause requires one of the literals.
func (c *Circuit) Clause(literals ...Lit) {
	if !c.Spend(len(literals)) || slices.Contains(literals, True) {
		return
	}
	for _, l := range literals {
		if l != False {
			c.literals = append(c.literals, l)
		}
	}
	c.literals = append(c.literals, 0)
	c.clauses++
}

// Or returns a literal that is true exactly if one of the others is.
func (c *Circuit) Or(literals ...Lit) Lit {
	open := slices.DeleteFunc(slices.Clone(literals), func(l Lit) bool { return l == False })
	switch {
	case slices.Contains(open, True):
		return True
	case len(open) == 0:
		return False
	case len(open) == 1:
		return open[0]
	}
	result := c.Fresh()
	for _, l := range open {
		c.Clause(-l, result)
	}
	c.Clause(append(open, -result)...)
	return result
}

// And returns a literal that is true exactly if all of the others are.
func (c *Circuit) And(literals ...Lit) Lit {
	negated := make([]Lit, len(literals))
	for i, l := range literals {
		negated[i] = -l
	}
	return -c.Or(negated...)
}

func (c *Circuit) choose(condition, then, otherwise Lit) Lit {
	if then == otherwise {
		return then
	}
	return c.Or(c.And(condition, then), c.And(-condition, otherwise))
}

func (c *Circuit) xor(a, b Lit) Lit { return c.choose(a, -b, b) }

// AtMostOne forbids any two of the literals, and returns their disjunction.
func (c *Circuit) AtMostOne(literals []Lit) Lit {
	earlier := False
	for _, l := range literals {
		c.Clause(-earlier, -l)
		earlier = c.Or(earlier, l)
	}
	return earlier
}

// Write writes DIMACS CNF, unless there was a fault.
func (c *Circuit) Write(w io.Writer) error {
	if c.err != nil {
		return c.err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "c the problem as it is defined, with no propagation\np cnf %d %d\n", c.vars, c.clauses)
	for _, l := range c.literals {
		separator := byte(' ')
		if l == 0 {
			separator = '\n'
		}
		out.Write(append(strconv.AppendInt(out.AvailableBuffer(), int64(l), 10), separator))
	}
	return out.Flush()
}
