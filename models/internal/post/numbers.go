package post

import (
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/solver/linear"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// weightedSum is a weighted sum of variables.
type weightedSum struct {
	coefficients []int
	vars         []cp.Var
	constant     int
	// onMaps are the terms that become totals.
	onMaps []mapSum
}

func (c *compiler) addConstant(sum *weightedSum, n *expr.Node, coefficient, value int) {
	term := linear.Multiply(coefficient, value)
	sum.constant += term
	if max(term, -term, sum.constant, -sum.constant) > cp.MaxValue {
		c.program.Fail(n.At, "overflow: this sum is too large for the solver")
	}
}

func (c *compiler) addVar(sum *weightedSum, n *expr.Node, coefficient int, x cp.Var) {
	if c.m.Fixed(x) {
		c.addConstant(sum, n, coefficient, c.m.Value(x))
		return
	}
	c.expand(n, len(sum.vars)%2) // a term costs about half of what a constraint does
	sum.coefficients, sum.vars = append(sum.coefficients, coefficient), append(sum.vars, x)
}

// add adds a multiple of a value to a sum.
func (c *compiler) add(sum *weightedSum, coefficient int, n *expr.Node) {
	c.program.Narrow(n)
	switch {
	case !n.Unknown:
		c.addConstant(sum, n, coefficient, c.Value(n))
	case c.depth > 0 && n.Clauses != nil && !expr.HasFreeVariable(n, nil):
		c.addVar(sum, n, coefficient, c.hoist(n))
	case n.Op == expr.OpProduct && !n.Operands[0].Unknown:
		c.add(sum, linear.Multiply(coefficient, c.Value(c.program.Narrow(n.Operands[0]))), n.Operands[1])
	case n.Op == expr.OpProduct && !n.Operands[1].Unknown:
		c.add(sum, linear.Multiply(coefficient, c.Value(c.program.Narrow(n.Operands[1]))), n.Operands[0])
	case slices.Contains([]expr.Operation{expr.OpAll, expr.OpAny, expr.OpDistinct, expr.OpNot, expr.OpCompare, expr.OpMember}, n.Op):
		l := c.literal(n)
		if l.negated {
			c.addConstant(sum, n, coefficient, 1)
			coefficient = -coefficient
		}
		c.addVar(sum, n, coefficient, l.x)
	case c.isLocal(n):
		c.addVar(sum, n, coefficient, c.local(n, c.resultVar(n)))
	case n.Op == expr.OpSum && expr.TableMap(n) != nil:
		sum.addTable(expr.TableMap(n), table.Term{Table: c.tableOf(n, n.Operands[0], expr.Integer(0), 0), Weight: coefficient})
	case c.isExtremeOnMap(n):
		total, sign := c.extremeOnMap(n, expr.Integer(1), 0, 0)
		c.addVar(sum, n, sign*coefficient, total.Var)
	case n.Op == expr.OpSum:
		c.expandItems(n, func(item *expr.Node) bool {
			c.add(sum, coefficient, item)
			return true
		})
	default:
		c.addVar(sum, n, coefficient, c.nonlinear(n))
	}
}

// hoist posts once an aggregate that the quantifiers around it do not change.
func (c *compiler) hoist(n *expr.Node) cp.Var {
	if _, known := c.hoisted[n]; !known {
		depth := c.depth
		c.depth = 0
		c.hoisted[n] = c.variable(n)
		c.depth = depth
	}
	return c.hoisted[n]
}

// variable returns a variable that equals a value.
func (c *compiler) variable(n *expr.Node) cp.Var {
	var sum weightedSum
	c.add(&sum, 1, n)
	c.postTables(&sum, 0)
	return c.variableOf(n, &sum)
}

func (c *compiler) variableOf(n *expr.Node, sum *weightedSum) cp.Var {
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

func (c *compiler) resultVar(n *expr.Node) cp.Var { return c.m.IntVar(n.Bounds()) }

func (c *compiler) nonlinear(n *expr.Node) cp.Var {
	if (n.Op == expr.OpElement || n.Op == expr.OpImage) && !n.Operands[0].Unknown {
		if n.Op == expr.OpImage {
			return c.posted[n.Map.Number].Var(c.Value(n.Operands[0]))
		}
		return c.vars[n.Array.Number][c.Value(n.Operands[0])]
	}
	result := c.resultVar(n)
	c.post(n, c.definition(n, result))
	return result
}

// definition returns the constraint that makes result equal to n.
func (c *compiler) definition(n *expr.Node, result cp.Var) cp.Constraint {
	switch n.Op {
	case expr.OpLeast, expr.OpGreatest:
		vars := c.itemVars(n)
		if len(vars) == 0 {
			vars = []cp.Var{c.constant(c.NoExtreme(n))}
		}
		if n.Op == expr.OpLeast {
			return constraints.Min(vars, result)
		}
		return constraints.Max(vars, result)
	case expr.OpWhen:
		condition := c.variable(n.Operands[0])
		if c.m.Max(condition) == 0 {
			return constraints.In(result, 0)
		}
		defer func(before bool) { c.Lenient = before }(c.Lenient)
		c.Lenient = true
		return constraints.Product(condition, c.variable(n.Operands[1]), result)
	case expr.OpGiven:
		return c.function(n, []cp.Var{c.variable(n.Operands[0])}, result)
	case expr.OpIf:
		defer func(before bool) { c.Lenient = before }(c.Lenient)
		condition := c.variable(n.Operands[0])
		c.Lenient = true
		return constraints.Element(condition, []cp.Var{c.variable(n.Operands[2]), c.variable(n.Operands[1])}, result)
	case expr.OpEdgeImage:
		c.checkUnambiguous(n)
	}
	var operands []cp.Var
	for _, operand := range n.Operands {
		operands = append(operands, c.variable(operand))
	}
	switch {
	case n.Op == expr.OpEdgeImage && n.Map.Chooses:
		return c.chosenEdge(n, operands, result)
	case n.Op == expr.OpAbs:
		return constraints.Abs(operands[0], result)
	case n.Op == expr.OpProduct:
		return constraints.Product(operands[0], operands[1], result)
	case n.Op == expr.OpPower:
		return c.powerOf(n, operands[0], result)
	case n.Op == expr.OpElement && !expr.IsVariable(n):
		return constraints.Lookup(operands[0], n.Array.Constants, result)
	case n.Op == expr.OpElement:
		c.expand(n, len(c.vars[n.Array.Number])/arrayItemsPerConstraint)
		return constraints.Element(operands[0], c.vars[n.Array.Number], result)
	case n.Op == expr.OpImage:
		images := c.images(n.Map)
		c.expand(n, len(images)/arrayItemsPerConstraint)
		return constraints.Element(operands[0], images, result)
	}
	return c.function(n, operands, result)
}

// arrayItemsPerConstraint is how many items of an indexed array take the memory of
// one constraint.
const arrayItemsPerConstraint = 16

func (c *compiler) function(n *expr.Node, operands []cp.Var, result cp.Var) cp.Constraint {
	e := c.fork()
	return constraints.Function(operands, result, func(values []int) (int, bool) {
		e.Impossible = false
		var padded [3]int
		copy(padded[:], values)
		value := e.Apply(n, padded)
		return value, !e.Impossible
	})
}

// chosenEdge takes the images of an edge's ends, and the edge.
func (c *compiler) chosenEdge(n *expr.Node, operands []cp.Var, result cp.Var) cp.Constraint {
	ranks := c.posted[n.Map.Number].ranks
	rank := ranks[c.m.Min(operands[2])]
	if !c.m.Fixed(operands[2]) {
		rank = c.m.IntVar(0, n.Map.Target.NumEdges())
		c.post(n, constraints.Element(operands[2], ranks, rank))
	}
	e := c.fork()
	return constraints.Function(append(operands, rank), result, func(values []int) (int, bool) {
		e.Impossible = false
		image := e.RankedImage(n.Map, values[0], values[1], values[2], values[3])
		return image, !e.Impossible
	})
}

func (c *compiler) powerOf(n *expr.Node, x, result cp.Var) cp.Constraint {
	if n.Value == 0 {
		return constraints.In(result, 1)
	}
	lower := c.constant(1)
	for k := 1; k < n.Value; k++ {
		next := x
		if k > 1 {
			next = c.resultVar(expr.WholePower(n.At, n.Operands[0], k))
			c.post(n, constraints.Product(lower, x, next))
		}
		lower = next
	}
	return constraints.Product(lower, x, result)
}
