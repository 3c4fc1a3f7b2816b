package post

import (
	"context"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// compiler turns expressions into constraints. It expands quantifiers, and folds
// whatever is known, maps that refinement has already fixed included.
type compiler struct {
	*unknowns
	*eval.Evaluator
	program    *expr.Program
	ctx        context.Context
	expansions int
	constants  map[int]cp.Var
	// depth counts the quantifiers that are being expanded, and hoisted holds the aggregates under them that none changes.
	depth   int
	hoisted map[*expr.Node]cp.Var
	// Terms share their keys and their tables.
	keys       map[keyName]*relation.Key
	pairTables map[string]*pairs.Table
	spellings  map[*expr.Node]string
	// needsClauses says that every constraint must have an encoding, which the totals of the placer lack.
	needsClauses bool
}

// literal is a Boolean variable or its negation. The zero literal is false.
type literal struct {
	x       cp.Var
	negated bool
}

func (l literal) not() literal { return literal{l.x, !l.negated} }

func truth(holds bool) literal { return literal{negated: holds} }

// expand counts the constraints that a node gives rise to.
func (c *compiler) expand(n *expr.Node, count int) {
	c.expansions += count
	if c.expansions > expr.MaxExpansions {
		c.program.Fail(n.At, fmt.Sprintf("the model expands to more than the limit of %d constraints", expr.MaxExpansions))
	}
	if c.ctx.Err() != nil {
		panic(syntax.Interruption{Err: c.ctx.Err()})
	}
}

func (c *compiler) post(n *expr.Node, constraint cp.Constraint) {
	c.expand(n, 1)
	c.m.Post(constraint)
}

// expandItems is items, refusing at once what is plainly too large.
func (c *compiler) expandItems(n *expr.Node, visit func(item *expr.Node) bool) {
	count := 1.0
	for _, bound := range n.Clauses {
		count *= bound.Typical
		if bound.Filter != nil || bound.Whole {
			count = 0
		}
	}
	if count > 2*expr.MaxExpansions {
		c.expand(n, expr.MaxExpansions+1)
	}
	c.depth += len(n.Clauses)
	c.Items(n, visit)
	c.depth -= len(n.Clauses)
}

// guardedItems is expandItems for a conjunction or disjunction, in which an unknown
// operand may keep the later ones from being read.
func (c *compiler) guardedItems(n *expr.Node, visit func(item *expr.Node) bool) {
	lenient := c.Lenient
	defer func() { c.Lenient = lenient }()
	c.expandItems(n, func(item *expr.Node) bool {
		if item == n.Operands[0] {
			c.Lenient = lenient
		}
		more := visit(item)
		c.Lenient = c.Lenient || item.Unknown && (n.Op == expr.OpAny || expr.IsGuard(item))
		return more
	})
}

// enforce posts a condition that must hold.
func (c *compiler) enforce(n *expr.Node) {
	n = c.unwrapped(n)
	switch {
	case !n.Unknown:
		c.enforceLiteral(truth(c.Holds(n)))
	case n.Op == expr.OpAll && expr.TableMap(n) != nil:
		c.enforceRule(n)
	case isInverse(n):
		c.enforceInverse(n)
	case n.Op == expr.OpAny && expr.Families(n) != nil:
		c.enforceLiteral(c.quantifierOnMap(n))
	case n.Op == expr.OpAll && (n.Clauses != nil || !c.isLocal(n)):
		c.guardedItems(n, func(item *expr.Node) bool {
			c.enforce(item)
			return item.Unknown || c.Holds(item)
		})
	case n.Op == expr.OpDistinct:
		c.post(n, constraints.AllDifferent(c.itemVars(n)...))
	case c.isLocal(n):
		c.enforceLocal(n)
	case n.Op == expr.OpAny:
		c.post(n, clauseOf(c.literals(n, false)))
	case isWideComparison(n):
		c.compareWide(n, c.constant(1))
	case n.Op == expr.OpCompare || n.Op == expr.OpMember:
		c.post(n, c.relation(n))
	default:
		c.enforceLiteral(c.literal(n))
	}
}

func (c *compiler) enforceLiteral(l literal) { c.m.Assign(l.x, expr.AsInt(!l.negated)) }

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
func (c *compiler) literals(n *expr.Node, negated bool) (all []literal) {
	c.guardedItems(n, func(item *expr.Node) bool {
		l := c.literal(item)
		l.negated = l.negated != negated
		if l == truth(true) {
			all = []literal{l}
		} else if l != truth(false) {
			all = append(all, l)
		}
		return l != truth(true)
	})
	return all
}

func (c *compiler) literal(n *expr.Node) literal {
	n = c.unwrapped(n)
	switch {
	case !n.Unknown:
		return truth(c.Holds(n))
	case n.Op == expr.OpNot:
		return c.literal(n.Operands[0]).not()
	case c.isLocal(n):
		return c.literalOf(c.local(n, c.resultVar(n)))
	case (n.Op == expr.OpAll || n.Op == expr.OpAny) && expr.Families(n) != nil:
		return c.quantifierOnMap(n)
	case isWideComparison(n):
		holds := c.m.BoolVar()
		c.compareWide(n, holds)
		return literal{x: holds}
	case n.Op == expr.OpAny:
		return c.anyOf(n, c.literals(n, false))
	case n.Op == expr.OpAll:
		return c.anyOf(n, c.literals(n, true)).not()
	case n.Op == expr.OpCompare || n.Op == expr.OpMember:
		return c.reified(n, c.relation(n))
	case n.Op == expr.OpDistinct:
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

func (c *compiler) anyOf(n *expr.Node, literals []literal) literal {
	if len(literals) <= 1 {
		return append(literals, truth(false))[0]
	}
	return c.reified(n, clauseOf(literals))
}

func (c *compiler) reified(n *expr.Node, constraint cp.Constraint) literal {
	holds := c.m.BoolVar()
	c.post(n, constraints.Reify(holds, constraint))
	return literal{x: holds}
}

// relation returns the constraint for a comparison or a membership.
func (c *compiler) relation(n *expr.Node) cp.Constraint {
	if hasUnknownItems(n) {
		x, equal := c.variable(n.Operands[0]), []literal(nil)
		for _, item := range n.Operands[1:] {
			equal = append(equal, c.reified(n, constraints.Compare(x, constraints.Equal, c.variable(item))))
		}
		return clauseOf(equal)
	}
	if n.Op == expr.OpMember {
		return constraints.In(c.variable(n.Operands[0]), c.knownValues(n.Operands[1:])...)
	}
	var difference weightedSum
	c.add(&difference, 1, n.Operands[0])
	c.add(&difference, -1, n.Operands[1])
	c.postTables(&difference, 0)
	return constraints.Linear(difference.coefficients, difference.vars, n.Relation, -difference.constant)
}

func hasUnknownItems(n *expr.Node) bool {
	return n.Op == expr.OpMember && slices.ContainsFunc(n.Operands[1:], func(item *expr.Node) bool { return item.Unknown })
}

func (c *compiler) knownValues(nodes []*expr.Node) (values []int) {
	for _, n := range nodes {
		values = append(values, c.Value(n))
	}
	return values
}

func (c *compiler) itemVars(n *expr.Node) (vars []cp.Var) {
	c.expandItems(n, func(item *expr.Node) bool {
		c.expand(n, 1)
		vars = append(vars, c.variable(item))
		return true
	})
	return vars
}

// fork returns an evaluator for use during search, at the quantifiers' present values.
func (c *compiler) fork() *eval.Evaluator {
	return c.Fork(func(err *syntax.Error) { c.m.Abort(err) })
}
