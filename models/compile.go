package models

import (
	"context"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
)

// compiler turns a program into constraints. It expands quantifiers, and folds
// whatever is known, maps that refinement has already fixed included.
type compiler struct {
	*program
	evaluator
	ctx        context.Context
	expansions int
	constants  map[int]cp.Var
}

// literal is a Boolean variable or its negation. The zero literal is false.
type literal struct {
	x       cp.Var
	negated bool
}

func (l literal) not() literal { return literal{l.x, !l.negated} }

func truth(holds bool) literal { return literal{negated: holds} }

// expand counts the constraints that a node gives rise to.
func (c *compiler) expand(n *node, count int) {
	if c.expansions += count; c.expansions > maxExpansions {
		c.program.fail(n.at, fmt.Sprintf("the model expands to more than the limit of %d constraints", maxExpansions))
	}
	if c.ctx.Err() != nil {
		panic(interruption{c.ctx.Err()})
	}
}

func (c *compiler) post(n *node, constraint cp.Constraint) {
	c.expand(n, 1)
	c.m.Post(constraint)
}

// expandItems is items, refusing at once what is plainly too large.
func (c *compiler) expandItems(n *node, visit func(item *node) bool) {
	count := 1.0
	for _, bound := range n.clauses {
		if count *= bound.typical; bound.filter != nil || bound.whole {
			count = 0
		}
	}
	if count > 2*maxExpansions {
		c.expand(n, maxExpansions+1)
	}
	c.items(n, visit)
}

// guardedItems is expandItems for a conjunction or disjunction, in which an unknown
// operand may keep the later ones from being read.
func (c *compiler) guardedItems(n *node, visit func(item *node) bool) {
	lenient := c.lenient
	defer func() { c.lenient = lenient }()
	c.expandItems(n, func(item *node) bool {
		if item == n.operands[0] {
			c.lenient = lenient
		}
		more := visit(item)
		c.lenient = c.lenient || item.unknown && (n.op == opAny || isGuard(item))
		return more
	})
}

// enforce posts a condition that must hold.
func (c *compiler) enforce(n *node) {
	n = c.unwrapped(c.lifted(n))
	switch {
	case !n.unknown:
		c.enforceLiteral(truth(c.holds(n)))
	case distinctAlready(n) || c.enforceOnMap(n):
	case n.op == opAny && soleMap(n) != nil:
		c.enforceLiteral(c.quantifierOnMap(n))
	case n.op == opAll && (n.clauses != nil || !c.isLocal(n)):
		c.guardedItems(n, func(item *node) bool {
			c.enforce(item)
			return item.unknown || c.holds(item)
		})
	case n.op == opDistinct:
		c.post(n, constraints.AllDifferent(c.itemVars(n)...))
	case c.isLocal(n):
		c.local(n, c.constant(1))
	case n.op == opAny:
		c.post(n, clauseOf(c.literals(n, false)))
	case isWideComparison(n):
		c.compareWide(n, c.constant(1))
	case n.op == opCompare || n.op == opMember:
		c.post(n, c.relation(n))
	default:
		c.enforceLiteral(c.literal(n))
	}
}

func (c *compiler) enforceLiteral(l literal) { c.m.Assign(l.x, asInt(!l.negated)) }

func clauseOf(literals []literal) cp.Constraint {
	var positive, negative []cp.Var
	for _, l := range literals {
		if l.negated {
			negative = append(negative, l.x)
		} else {
			positive = append(positive, l.x)
		}
	}
	return constraints.Clause(positive, negative)
}

// literals returns the items of an aggregate, perhaps negated, as a disjunction.
func (c *compiler) literals(n *node, negated bool) (all []literal) {
	c.guardedItems(n, func(item *node) bool {
		l := c.literal(item)
		if l.negated = l.negated != negated; l == truth(true) {
			all = []literal{l}
		} else if l != truth(false) {
			all = append(all, l)
		}
		return l != truth(true)
	})
	return all
}

func (c *compiler) literal(n *node) literal {
	n = c.unwrapped(c.lifted(n))
	switch {
	case !n.unknown:
		return truth(c.holds(n))
	case n.op == opNot:
		return c.literal(n.operands[0]).not()
	case c.isLocal(n):
		return c.literalOf(c.local(n, c.resultVar(n)))
	case distinctAlready(n):
		return truth(true)
	case (n.op == opAll || n.op == opAny) && soleMap(n) != nil:
		return c.quantifierOnMap(n)
	case isWideComparison(n):
		holds := c.m.BoolVar()
		c.compareWide(n, holds)
		return literal{x: holds}
	case n.op == opAny:
		return c.anyOf(n, c.literals(n, false))
	case n.op == opAll:
		return c.anyOf(n, c.literals(n, true)).not()
	case n.op == opCompare || n.op == opMember:
		return c.reified(n, c.relation(n))
	case n.op == opDistinct:
		var clashes []literal
		vars := c.itemVars(n)
		for i, x := range vars {
			for _, y := range vars[:i] {
				clashes = append(clashes, c.reified(n, constraints.Compare(x, constraints.Equal, y)))
			}
		}
		return c.anyOf(n, clashes).not()
	}
	return c.literalOf(c.variable(n))
}

func (c *compiler) literalOf(x cp.Var) literal {
	if c.m.Fixed(x) {
		return truth(c.m.Value(x) == 1)
	}
	return literal{x: x}
}

func (c *compiler) anyOf(n *node, literals []literal) literal {
	if len(literals) <= 1 {
		return append(literals, truth(false))[0]
	}
	return c.reified(n, clauseOf(literals))
}

func (c *compiler) reified(n *node, constraint cp.Constraint) literal {
	holds := c.m.BoolVar()
	c.post(n, constraints.Reify(holds, constraint))
	return literal{x: holds}
}

// relation returns the constraint for a comparison or a membership.
func (c *compiler) relation(n *node) cp.Constraint {
	if hasUnknownItems(n) {
		x, equal := c.variable(n.operands[0]), []literal(nil)
		for _, item := range n.operands[1:] {
			equal = append(equal, c.reified(n, constraints.Compare(x, constraints.Equal, c.variable(item))))
		}
		return clauseOf(equal)
	}
	if n.op == opMember {
		return constraints.In(c.variable(n.operands[0]), c.knownValues(n.operands[1:])...)
	}
	var difference weightedSum
	c.add(&difference, 1, n.operands[0])
	c.add(&difference, -1, n.operands[1])
	difference.postTables(0)
	return constraints.Linear(difference.coefficients, difference.vars, n.relation, -difference.constant)
}

func hasUnknownItems(n *node) bool {
	return n.op == opMember && slices.ContainsFunc(n.operands[1:], func(item *node) bool { return item.unknown })
}

func (c *compiler) knownValues(nodes []*node) (values []int) {
	for _, n := range nodes {
		values = append(values, c.value(n))
	}
	return values
}

func (c *compiler) itemVars(n *node) (vars []cp.Var) {
	c.expandItems(n, func(item *node) bool {
		c.expand(n, 1)
		vars = append(vars, c.variable(item))
		return true
	})
	return vars
}

// fork returns an evaluator for use during search, at the quantifiers' present values.
func (c *compiler) fork() *evaluator {
	return &evaluator{source: c.program.source, m: c.m, slots: slices.Clone(c.slots), lenient: c.lenient, abort: func(err *Error) { c.m.Abort(err) }}
}
