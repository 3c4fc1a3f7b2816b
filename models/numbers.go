package models

import (
	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// weightedSum is a weighted sum of variables.
type weightedSum struct {
	coefficients []int
	vars         []cp.Var
	constant     int
	// onMaps are the terms that become totals.
	onMaps []mapSum
}

func (c *compiler) addConstant(sum *weightedSum, n *node, coefficient, value int) {
	term := linear.Multiply(coefficient, value)
	if sum.constant += term; max(term, -term, sum.constant, -sum.constant) > cp.MaxValue {
		c.program.fail(n.at, "overflow: this sum is too large for the solver")
	}
}

func (c *compiler) addVar(sum *weightedSum, n *node, coefficient int, x cp.Var) {
	if c.m.Fixed(x) {
		c.addConstant(sum, n, coefficient, c.m.Value(x))
		return
	}
	c.expand(n, len(sum.vars)%2) // a term costs about half of what a constraint does
	sum.coefficients, sum.vars = append(sum.coefficients, coefficient), append(sum.vars, x)
}

// add adds a multiple of a value to a sum.
func (c *compiler) add(sum *weightedSum, coefficient int, n *node) {
	switch c.program.narrow(n); {
	case !n.unknown:
		c.addConstant(sum, n, coefficient, c.value(n))
	case n.op == opProduct && !n.operands[0].unknown:
		c.add(sum, linear.Multiply(coefficient, c.value(c.program.narrow(n.operands[0]))), n.operands[1])
	case n.op == opProduct && !n.operands[1].unknown:
		c.add(sum, linear.Multiply(coefficient, c.value(c.program.narrow(n.operands[1]))), n.operands[0])
	case n.typ == truthType && n.op != opAttribute && n.op != opElement && n.op != opHas && n.op != opAdjacent:
		l := c.literal(n)
		if l.negated {
			c.addConstant(sum, n, coefficient, 1)
			coefficient = -coefficient
		}
		c.addVar(sum, n, coefficient, l.x)
	case c.isLocal(n):
		c.addVar(sum, n, coefficient, c.local(n, c.resultVar(n)))
	case n.op == opSum && soleMap(n) != nil:
		sum.addTable(soleMap(n), table.Term{Table: c.tableOf(n, n.operands[0], integer(0), 0), Weight: coefficient})
	case c.isExtremeOnMap(n):
		total, sign := c.extremeOnMap(n, n.operands[0], 0, 0)
		c.addVar(sum, n, sign*coefficient, total.Var)
	case n.op == opSum:
		c.expandItems(n, func(item *node) bool {
			c.add(sum, coefficient, item)
			return true
		})
	default:
		c.addVar(sum, n, coefficient, c.nonlinear(n))
	}
}

// variable returns a variable that equals a value.
func (c *compiler) variable(n *node) cp.Var {
	var sum weightedSum
	c.add(&sum, 1, n)
	sum.postTables(0)
	return c.variableOf(n, &sum)
}

func (c *compiler) variableOf(n *node, sum *weightedSum) cp.Var {
	switch {
	case len(sum.vars) == 0:
		return c.constant(sum.constant)
	case len(sum.vars) == 1 && sum.coefficients[0] == 1 && sum.constant == 0:
		return sum.vars[0]
	}
	c.expand(n, 1)
	return constraints.Sum(c.m, sum.coefficients, sum.vars, sum.constant)
}

func (c *compiler) constant(value int) cp.Var {
	x, known := c.constants[value]
	if !known {
		x = c.m.IntVar(value, value)
		c.constants[value] = x
	}
	return x
}

func (c *compiler) resultVar(n *node) cp.Var { return c.m.IntVar(n.bounds()) }

func (c *compiler) nonlinear(n *node) cp.Var {
	if (n.op == opElement || n.op == opImage) && !n.operands[0].unknown {
		if n.op == opImage {
			return n.mapping.posted.Var(c.value(n.operands[0]))
		}
		return n.array.vars[c.value(n.operands[0])]
	}
	result := c.resultVar(n)
	c.post(n, c.definition(n, result))
	return result
}

// definition returns the constraint that makes result equal to n.
func (c *compiler) definition(n *node, result cp.Var) cp.Constraint {
	switch n.op {
	case opLeast, opGreatest:
		vars := c.itemVars(n)
		if len(vars) == 0 {
			vars = []cp.Var{c.constant(c.noExtreme(n))}
		}
		if n.op == opLeast {
			return constraints.Min(vars, result)
		}
		return constraints.Max(vars, result)
	case opWhen:
		condition := c.variable(n.operands[0])
		if c.m.Max(condition) == 0 {
			return constraints.In(result, 0)
		}
		defer func(before bool) { c.lenient = before }(c.lenient)
		c.lenient = true
		return constraints.Product(condition, c.variable(n.operands[1]), result)
	case opEdgeImage:
		c.checkUnambiguous(n)
	}
	var operands []cp.Var
	for _, operand := range n.operands {
		operands = append(operands, c.variable(operand))
	}
	switch {
	case n.op == opAbs:
		return constraints.Abs(operands[0], result)
	case n.op == opProduct:
		return constraints.Product(operands[0], operands[1], result)
	case n.op == opPower:
		return c.powerOf(n, operands[0], result)
	case n.op == opElement && n.array.vars == nil:
		return constraints.Lookup(operands[0], n.array.constants, result)
	case n.op == opElement:
		c.expand(n, len(n.array.vars)/arrayItemsPerConstraint)
		return constraints.Element(operands[0], n.array.vars, result)
	case n.op == opImage:
		images := n.mapping.vars()
		c.expand(n, len(images)/arrayItemsPerConstraint)
		return constraints.Element(operands[0], images, result)
	}
	return c.function(n, operands, result)
}

// arrayItemsPerConstraint is how many items of an indexed array take the memory of
// one constraint.
const arrayItemsPerConstraint = 16

func (c *compiler) function(n *node, operands []cp.Var, result cp.Var) cp.Constraint {
	e := c.fork()
	return constraints.Function(operands, result, func(values []int) (int, bool) {
		e.impossible = false
		var padded [3]int
		copy(padded[:], values)
		value := e.apply(n, padded)
		return value, !e.impossible
	})
}

func (c *compiler) powerOf(n *node, x, result cp.Var) cp.Constraint {
	if n.value == 0 {
		return constraints.In(result, 1)
	}
	lower := c.constant(1)
	for k := 1; k < n.value; k++ {
		next := x
		if k > 1 {
			next = c.resultVar(wholePower(n.at, n.operands[0], k))
			c.post(n, constraints.Product(lower, x, next))
		}
		lower = next
	}
	return constraints.Product(lower, x, result)
}
