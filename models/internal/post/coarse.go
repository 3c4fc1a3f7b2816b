package post

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// A value with long decimals does not fit a variable. The solver bounds a coarse copy of it, which
// drops its low bits, and the interpreter has the last word once its unknowns are fixed.

// coarse is a variable x such that the value, over 2^shift, is in x + low..x + high.
type coarse struct {
	x         cp.Var
	shift     uint
	low, high int
	// If the value is just offset + sign times a total's aggregate, that total can take exact limits.
	sole   limited
	sign   int
	offset *big.Int
}

// limited is a total that takes exact limits.
type limited interface {
	CanCutOff(sign int) bool
	SetCutoff(sign int, limit wide.Int)
}

// coarsener adds up a coarse value.
type coarsener struct {
	*compiler
	coarse
	// drop is the number of bits that do not even fit a table.
	drop  uint
	sum   weightedSum
	parts int
}

// coarseBits leaves room for adding up many terms.
const coarseBits = 50

func (c *compiler) coarsen(n *expr.Node) coarse {
	bits := largest(n, expr.Integer(1)).BitLen()
	k := c.addUp(n, expr.Integer(1), uint(max(bits-coarseBits, 0)), uint(max(bits+expr.NarrowBits-coarseBits-wide.MaxBits, 0)))
	// Without its constant, a sole total is the variable itself, and nothing has to watch it.
	k.low += k.sum.constant
	k.high += k.sum.constant
	k.sum.constant = 0
	k.x = c.variableOf(n, &k.sum)
	return k.coarse
}

// largest bounds the size of every partial result.
func largest(n *expr.Node, factor *big.Int) *big.Int {
	size := new(big.Int).Abs(expr.Times(n.Magnitude(), factor))
	if n.Op == expr.OpProduct {
		for i, operand := range n.Operands {
			size = expr.Greatest(size, largest(operand, expr.Times(factor, n.Operands[1-i].Magnitude())))
		}
	} else if n.Unknown && expr.TableMap(n) == nil && slices.Contains([]expr.Operation{expr.OpSum, expr.OpLeast, expr.OpGreatest, expr.OpAbs, expr.OpWhen}, n.Op) {
		for _, operand := range n.Operands {
			size = expr.Greatest(size, largest(operand, factor))
		}
	}
	return size
}

func (c *compiler) addUp(n *expr.Node, factor *big.Int, shift, drop uint) *coarsener {
	k := &coarsener{compiler: c, coarse: coarse{shift: shift, offset: new(big.Int)}, drop: drop}
	k.add(n, factor)
	for _, total := range k.postTables(&k.sum, shift-drop) {
		k.note(total, 1)
	}
	c.addConstant(&k.sum, n, 1, k.down(k.offset))
	k.high++
	if k.parts != 1 || drop > 0 {
		k.sole = nil
	}
	return k
}

func (k *coarsener) down(x *big.Int) int { return int(new(big.Int).Rsh(x, k.shift).Int64()) }

// note allows for the rounding of a total. What its tables drop comes to less than one more unit.
func (k *coarsener) note(total *table.Total, sign int) {
	k.sole, k.sign = total, sign
	k.parts++
	k.low -= 2 * expr.AsInt(sign < 0)
	k.high += 2
}

func (k *coarsener) add(n *expr.Node, factor *big.Int) {
	switch {
	case !n.Unknown:
		k.offset = expr.Plus(k.offset, expr.Times(factor, k.Exact(n)))
	case n.Op == expr.OpProduct && !n.Operands[0].Unknown:
		k.add(n.Operands[1], expr.Times(factor, k.Exact(n.Operands[0])))
	case n.Op == expr.OpProduct && !n.Operands[1].Unknown:
		k.add(n.Operands[0], expr.Times(factor, k.Exact(n.Operands[1])))
	case n.Op == expr.OpSum && expr.TableMap(n) != nil:
		t := k.tableOf(n, expr.Scaled(factor, n.Operands[0], n.Places), expr.Integer(0), k.drop)
		k.sum.addTable(expr.TableMap(n), table.Term{Table: t, Weight: 1})
	case k.isExtremeOnMap(n):
		total, sign := k.extremeOnMap(n, new(big.Int).Abs(factor), k.drop, k.shift)
		k.addVar(&k.sum, n, sign*factor.Sign(), total.Var)
		k.note(total, sign*factor.Sign())
	case n.Op == expr.OpSum && !k.isLocal(n):
		k.expandItems(n, func(item *expr.Node) bool {
			k.add(item, factor)
			return true
		})
	default:
		k.parts += 2
		k.addOther(n, factor)
	}
}

func (k *coarsener) addOther(n *expr.Node, factor *big.Int) {
	ends := []*big.Int{expr.Times(factor, n.Low), expr.Times(factor, n.High)}
	switch {
	case k.isLocal(n):
		result := k.m.IntVar(k.down(expr.Least(ends...)), k.down(expr.Greatest(ends...)))
		shift := k.shift
		k.addVar(&k.sum, n, 1, k.localBy(n, result, func(e *eval.Evaluator) int {
			return int(new(big.Int).Rsh(expr.Times(factor, e.Exact(n)), shift).Int64())
		}))
		k.high++
	case !n.Wide:
		k.addVar(&k.sum, n, k.down(factor), k.variable(n))
		rest := expr.Plus(factor, expr.Minus(new(big.Int).Lsh(expr.Integer(k.down(factor)), k.shift)))
		k.low += k.down(expr.Times(rest, n.Low))
		k.high += k.down(expr.Times(rest, n.High)) + 1
	case n.Op == expr.OpLeast || n.Op == expr.OpGreatest || n.Op == expr.OpAbs || n.Op == expr.OpWhen:
		inner := k.combined(n, new(big.Int).Abs(factor))
		k.addVar(&k.sum, n, factor.Sign(), inner.x)
		k.low += min(factor.Sign()*inner.low, factor.Sign()*inner.high)
		k.high += max(factor.Sign()*inner.low, factor.Sign()*inner.high)
	default:
		k.program.Narrow(n)
	}
}

// combined applies an operation that moves no further than its operands do.
func (k *coarsener) combined(n *expr.Node, factor *big.Int) (result coarse) {
	var vars []cp.Var
	size := 0
	take := func(item *expr.Node) bool {
		part := k.addUp(item, factor, k.shift, k.drop)
		part.x = k.variableOf(item, &part.sum)
		vars = append(vars, part.x)
		size = max(size, k.m.Max(part.x), -k.m.Min(part.x))
		result.high = max(result.high, part.high, -part.low)
		return true
	}
	if n.Op == expr.OpWhen {
		defer func(before bool) { k.Lenient = before }(k.Lenient)
		vars = append(vars, k.variable(n.Operands[0]))
		k.Lenient = true
		take(n.Operands[1])
	} else {
		k.expandItems(n, take)
	}
	result.x, result.low = k.m.IntVar(-size, size), -result.high
	switch {
	case len(vars) == 0:
		k.NoExtreme(n)
	case n.Op == expr.OpLeast:
		k.post(n, constraints.Min(vars, result.x))
	case n.Op == expr.OpGreatest:
		k.post(n, constraints.Max(vars, result.x))
	case n.Op == expr.OpAbs:
		k.post(n, constraints.Abs(vars[0], result.x))
	default:
		k.post(n, constraints.Product(vars[0], vars[1], result.x))
	}
	return result
}

// isExact reports that cutOff alone keeps sign times the value within a limit.
func (v *coarse) isExact(sign int) bool { return v.sole != nil && v.sole.CanCutOff(sign*v.sign) }

// cutOff tells the sole total, if there is one, that sign times the value is at most a limit.
func (v *coarse) cutOff(sign int, limit *big.Int) {
	if v.sole != nil {
		v.sole.SetCutoff(sign*v.sign, wide.FromBig(expr.Plus(limit, expr.Times(v.offset, expr.Integer(-sign)))))
	}
}

// most returns the greatest that sign times x can be if sign times the value is at most a limit.
func (v *coarse) most(sign int, limit *big.Int) int {
	return int(new(big.Int).Rsh(limit, v.shift).Int64()) - min(sign*v.low, sign*v.high)
}

func isWideComparison(n *expr.Node) bool {
	return n.Op == expr.OpCompare && (n.Operands[0].Wide || n.Operands[1].Wide)
}

// compareWide makes a variable the truth of a comparison of long decimals.
func (c *compiler) compareWide(n *expr.Node, holds cp.Var) {
	difference := c.coarsen(expr.Aggregate(expr.OpSum, n.At, nil, n.Operands[0], expr.Scaled(expr.Integer(-1), n.Operands[1], n.Operands[1].Places)))
	given := c.m.Fixed(holds)
	for _, outcome := range [2]bool{true, false} {
		for _, sign := range [2]int{1, -1} {
			if expr.Accepts(n.Relation, sign) == outcome || !c.m.Contains(holds, expr.AsInt(outcome)) {
				continue
			}
			limit := expr.Integer(-expr.AsInt(expr.Accepts(n.Relation, 0) != outcome))
			within := constraints.Linear([]int{sign}, []cp.Var{difference.x}, constraints.AtMost, difference.most(sign, limit))
			if given {
				difference.cutOff(sign, limit)
				c.post(n, within)
			} else {
				c.post(n, clauseOf([]literal{{x: holds, negated: outcome}, c.reified(n, within)}))
			}
		}
	}
	if !given || !difference.decides(n.Relation, c.m.Value(holds) == 1) {
		e := c.fork()
		c.whenFixed(n, holds, func() bool { return c.m.Assign(holds, e.Value(n)) })
	}
}

// decides reports that cutoffs give a comparison of the value with 0 an outcome.
func (v *coarse) decides(relation constraints.Relation, outcome bool) bool {
	allows := func(sign int) bool { return expr.Accepts(relation, sign) == outcome }
	hasGap := allows(-1) && allows(1) && !allows(0)
	return !hasGap && (allows(1) || v.isExact(1)) && (allows(-1) || v.isExact(-1))
}
