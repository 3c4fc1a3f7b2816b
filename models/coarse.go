package models

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// A value with long decimals does not fit a variable. The solver bounds a coarse copy of it, which
// drops its low bits, and the interpreter has the last word once its unknowns are fixed.

// coarse is a variable x such that the value, over 2^shift, is in x + low..x + high.
type coarse struct {
	x         cp.Var
	shift     uint
	low, high int
	// If the value is just offset + sign times a total's aggregate, that total can take exact limits.
	sole   *table.Total
	sign   int
	offset *big.Int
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

func (c *compiler) coarsen(n *node) coarse {
	bits := largest(n, integer(1)).BitLen()
	return c.coarsenBy(n, integer(1), uint(max(bits-coarseBits, 0)), uint(max(bits+narrowBits-coarseBits-wide.MaxBits, 0)))
}

// largest bounds the size of every partial result.
func largest(n *node, factor *big.Int) *big.Int {
	size := new(big.Int).Abs(times(n.magnitude(), factor))
	if n.op == opProduct {
		for i, operand := range n.operands {
			size = greatest(size, largest(operand, times(factor, n.operands[1-i].magnitude())))
		}
	} else if n.unknown && soleMap(n) == nil && slices.Contains([]operation{opSum, opLeast, opGreatest, opAbs, opWhen}, n.op) {
		for _, operand := range n.operands {
			size = greatest(size, largest(operand, factor))
		}
	}
	return size
}

func (c *compiler) coarsenBy(n *node, factor *big.Int, shift, drop uint) coarse {
	k := &coarsener{compiler: c, coarse: coarse{shift: shift, offset: new(big.Int)}, drop: drop}
	k.add(n, factor)
	for _, total := range k.sum.postTables(shift - drop) {
		k.note(total, 1)
	}
	c.addConstant(&k.sum, n, 1, k.down(k.offset))
	k.high++
	if k.parts != 1 || drop > 0 {
		k.sole = nil
	}
	k.x = c.variableOf(n, &k.sum)
	return k.coarse
}

func (k *coarsener) down(x *big.Int) int { return int(new(big.Int).Rsh(x, k.shift).Int64()) }

// note allows for the rounding of a total. What its tables drop comes to less than one more unit.
func (k *coarsener) note(total *table.Total, sign int) {
	k.sole, k.sign = total, sign
	k.parts++
	k.low -= 2 * asInt(sign < 0)
	k.high += 2
}

func (k *coarsener) add(n *node, factor *big.Int) {
	switch {
	case !n.unknown:
		k.offset = plus(k.offset, times(factor, k.exact(n)))
	case n.op == opProduct && !n.operands[0].unknown:
		k.add(n.operands[1], times(factor, k.exact(n.operands[0])))
	case n.op == opProduct && !n.operands[1].unknown:
		k.add(n.operands[0], times(factor, k.exact(n.operands[1])))
	case n.op == opSum && soleMap(n) != nil:
		t := k.tableOf(n, scaled(factor, n.operands[0], n.places), integer(0), k.drop)
		k.sum.addTable(soleMap(n), table.Term{Table: t, Weight: 1})
	case k.isExtremeOnMap(n):
		total, sign := k.extremeOnMap(n, scaled(new(big.Int).Abs(factor), n.operands[0], n.places), k.drop, k.shift)
		k.addVar(&k.sum, n, sign*factor.Sign(), total.Var)
		k.note(total, sign*factor.Sign())
	case n.op == opSum && !k.isLocal(n):
		k.expandItems(n, func(item *node) bool {
			k.add(item, factor)
			return true
		})
	default:
		k.parts += 2
		k.addOther(n, factor)
	}
}

func (k *coarsener) addOther(n *node, factor *big.Int) {
	ends := []*big.Int{times(factor, n.low), times(factor, n.high)}
	switch {
	case k.isLocal(n):
		result := k.m.IntVar(k.down(least(ends...)), k.down(greatest(ends...)))
		shift := k.shift
		k.addVar(&k.sum, n, 1, k.localBy(n, result, func(e *evaluator) int { return int(new(big.Int).Rsh(times(factor, e.exact(n)), shift).Int64()) }))
		k.high++
	case !n.wide:
		k.addVar(&k.sum, n, k.down(factor), k.variable(n))
		rest := plus(factor, minus(new(big.Int).Lsh(integer(k.down(factor)), k.shift)))
		k.low += k.down(times(rest, n.low))
		k.high += k.down(times(rest, n.high)) + 1
	case n.op == opLeast || n.op == opGreatest || n.op == opAbs || n.op == opWhen:
		inner := k.combined(n, new(big.Int).Abs(factor))
		k.addVar(&k.sum, n, factor.Sign(), inner.x)
		k.low += min(factor.Sign()*inner.low, factor.Sign()*inner.high)
		k.high += max(factor.Sign()*inner.low, factor.Sign()*inner.high)
	default:
		k.program.narrow(n)
	}
}

// combined applies an operation that moves no further than its operands do.
func (k *coarsener) combined(n *node, factor *big.Int) (result coarse) {
	var vars []cp.Var
	size := 0
	take := func(item *node) bool {
		part := k.coarsenBy(item, factor, k.shift, k.drop)
		vars = append(vars, part.x)
		size = max(size, k.m.Max(part.x), -k.m.Min(part.x))
		result.high = max(result.high, part.high, -part.low)
		return true
	}
	if n.op == opWhen {
		defer func(before bool) { k.lenient = before }(k.lenient)
		vars = append(vars, k.variable(n.operands[0]))
		k.lenient = true
		take(n.operands[1])
	} else {
		k.expandItems(n, take)
	}
	result.x, result.low = k.m.IntVar(-size, size), -result.high
	switch {
	case len(vars) == 0:
		k.noExtreme(n)
	case n.op == opLeast:
		k.post(n, constraints.Min(vars, result.x))
	case n.op == opGreatest:
		k.post(n, constraints.Max(vars, result.x))
	case n.op == opAbs:
		k.post(n, constraints.Abs(vars[0], result.x))
	default:
		k.post(n, constraints.Product(vars[0], vars[1], result.x))
	}
	return result
}

// cutOff tells the sole total, if there is one, that sign times the value is at most a limit.
func (v *coarse) cutOff(sign int, limit *big.Int) {
	if v.sole != nil {
		v.sole.SetCutoff(sign*v.sign, wide.FromBig(plus(limit, times(v.offset, integer(-sign)))))
	}
}

// most returns the greatest that sign times x can be if sign times the value is at most a limit.
func (v *coarse) most(sign int, limit *big.Int) int {
	return int(new(big.Int).Rsh(limit, v.shift).Int64()) - min(sign*v.low, sign*v.high)
}

func isWideComparison(n *node) bool {
	return n.op == opCompare && (n.operands[0].wide || n.operands[1].wide)
}

// compareWide makes a variable the truth of a comparison of long decimals.
func (c *compiler) compareWide(n *node, holds cp.Var) {
	difference := c.coarsen(aggregate(opSum, n.at, nil, n.operands[0], scaled(integer(-1), n.operands[1], n.operands[1].places)))
	for _, outcome := range [2]bool{true, false} {
		for _, sign := range [2]int{1, -1} {
			if accepts(n.relation, sign) == outcome || !c.m.Contains(holds, asInt(outcome)) {
				continue
			}
			limit := integer(-asInt(accepts(n.relation, 0) != outcome))
			within := constraints.Linear([]int{sign}, []cp.Var{difference.x}, constraints.AtMost, difference.most(sign, limit))
			if c.m.Fixed(holds) {
				difference.cutOff(sign, limit)
				c.post(n, within)
			} else {
				c.post(n, clauseOf([]literal{{x: holds, negated: outcome}, c.reified(n, within)}))
			}
		}
	}
	e := c.fork()
	c.whenFixed(n, holds, func() bool { return c.m.Assign(holds, e.value(n)) })
}

// whenFixed runs a test once all the variables that n reads are fixed. It may fix the result.
func (c *compiler) whenFixed(n *node, result cp.Var, test func() bool) {
	p := &lastWord{vars: variablesOf(n), result: result, test: test}
	c.expand(n, len(p.vars)/arrayItemsPerConstraint)
	c.m.AddPropagator(p)
}

// lastWord is the propagator of whenFixed.
type lastWord struct {
	vars   []cp.Var
	result cp.Var
	test   func() bool
	first  int // all before it are fixed
}

func (*lastWord) Trusted() {}

func (*lastWord) Cost() cp.Cost { return cp.Constant }

func (p *lastWord) Attach(m *cp.Model, self cp.Handle) {
	for _, x := range append(slices.Clip(p.vars), p.result) {
		if !m.Fixed(x) {
			m.Watch(self, x, cp.OnFixed, 0)
		}
	}
}

func (p *lastWord) Propagate(m *cp.Model) cp.Status {
	first := p.first
	for first < len(p.vars) && m.Fixed(p.vars[first]) {
		first++
	}
	m.SetInt(&p.first, first)
	if first < len(p.vars) || p.test() {
		return cp.Fixpoint
	}
	return cp.Failed
}
