package models

import (
	"math"
	"math/big"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/check/plain"
)

// translator turns expressions into a circuit. Arithmetic works on bits, and every other
// function is the evaluator's value for each combination of its operands.
type translator struct {
	*plain.Circuit
	e      *evaluator
	maps   map[*namedMap]*plain.Map
	arrays map[*array][]*term
}

// term is a value as cases, of which one holds, or as bits, or both.
type term struct {
	cases []plain.Case
	bits  plain.Number
}

func (t *translator) check() {
	if t.Err() != nil {
		panic(interruption{t.Err()})
	}
}

func (t *translator) afford(steps float64) {
	t.Spend(int(min(steps, math.MaxInt32)))
	t.check()
}

func (t *translator) holds(n *node) plain.Lit { return t.Or(t.bits(n)...) }

func (t *translator) bits(n *node) plain.Number { return t.bitsOf(t.term(n)) }

func (t *translator) bitsOf(x *term) plain.Number {
	if x.bits == nil {
		x.bits = t.OfCases(x.cases)
	}
	return x.bits
}

func (t *translator) cases(n *node) []plain.Case {
	x := t.term(n)
	if x.cases != nil {
		return x.cases
	}
	width, _ := plus(n.high, minus(n.low)).Float64()
	t.afford(width * float64(len(x.bits)))
	for value := n.low; value.Cmp(n.high) <= 0; value = plus(value, integer(1)) {
		x.cases = append(x.cases, plain.Case{Value: value, If: t.Equal(x.bits, plain.Constant(value))})
	}
	return x.cases
}

func known(value *big.Int) *term { return &term{cases: []plain.Case{{Value: value, If: plain.True}}} }

func conditionTerm(holds plain.Lit) *term { return &term{bits: plain.Number{holds, plain.False}} }

func (t *translator) term(n *node) *term {
	t.afford(1)
	if !n.unknown {
		return known(t.e.exact(n))
	}
	switch n.op {
	case opElement:
		return t.element(n)
	case opImage:
		return t.image(n)
	case opAll, opAny, opSum, opLeast, opGreatest, opDistinct:
		return t.aggregate(n)
	case opNot:
		return conditionTerm(-t.holds(n.operands[0]))
	case opCompare:
		return conditionTerm(t.compare(t.bits(n.operands[0]), n.relation, t.bits(n.operands[1])))
	case opMember:
		x, equal := t.bits(n.operands[0]), []plain.Lit(nil)
		for _, item := range n.operands[1:] {
			equal = append(equal, t.Equal(x, t.bits(item)))
		}
		return conditionTerm(t.Or(equal...))
	case opWhen:
		return &term{bits: t.Choose(t.holds(n.operands[0]), t.bits(n.operands[1]), plain.Int(0))}
	case opProduct:
		return &term{bits: t.Times(t.bits(n.operands[0]), t.bits(n.operands[1]))}
	case opAbs:
		x := t.bits(n.operands[0])
		return &term{bits: t.Choose(t.Less(x, plain.Int(0)), t.Minus(plain.Int(0), x), x)}
	case opPower:
		return t.power(n)
	}
	if n.op == opEdgeImage && t.e.supposedEdge > 0 {
		return known(integer(t.e.supposedEdge - 1))
	}
	return t.tabulate(n)
}

func (t *translator) power(n *node) *term {
	base, result := t.bits(n.operands[0]), plain.Int(1)
	for range n.value {
		result = t.Times(result, base)
		t.check()
	}
	return &term{bits: result}
}

func (t *translator) compare(a plain.Number, relation constraints.Relation, b plain.Number) plain.Lit {
	switch relation {
	case constraints.Equal:
		return t.Equal(a, b)
	case constraints.NotEqual:
		return -t.Equal(a, b)
	case constraints.Less:
		return t.Less(a, b)
	case constraints.AtMost:
		return -t.Less(b, a)
	case constraints.Greater:
		return t.Less(b, a)
	}
	return -t.Less(a, b)
}

func (t *translator) element(n *node) *term {
	elements, indexes := t.arrays[n.array], t.cases(n.operands[0])
	if elements == nil {
		return t.tabulate(n)
	}
	if len(indexes) == 1 {
		return elements[indexes[0].Value.Int64()]
	}
	result := plain.Int(0)
	for _, index := range indexes {
		result = t.Choose(index.If, t.bitsOf(elements[index.Value.Int64()]), result)
	}
	return &term{bits: result}
}

func (t *translator) image(n *node) *term {
	var cases []plain.Case
	f := t.maps[n.mapping]
	for _, vertex := range t.cases(n.operands[0]) {
		mapped, u := plain.False, int(vertex.Value.Int64())
		for v := 0; v < len(f.Used) && u != gip.Unmapped; v++ {
			mapped, cases = f.Mapped[u], append(cases, plain.Case{Value: integer(v), If: t.And(vertex.If, f.Sends[u][v])})
		}
		if n.mapping.partial != nil || u == gip.Unmapped {
			cases = append(cases, plain.Case{Value: integer(gip.Unmapped), If: t.And(vertex.If, -mapped)})
		}
	}
	return t.merge(cases)
}

// merge makes one case of those with the same value.
func (t *translator) merge(cases []plain.Case) *term {
	x, ways := &term{cases: []plain.Case{}}, map[string][]plain.Lit{}
	for _, k := range cases {
		key := k.Value.String()
		if ways[key] == nil && k.If != plain.False {
			x.cases = append(x.cases, k)
		}
		if k.If != plain.False {
			ways[key] = append(ways[key], k.If)
		}
	}
	for i, k := range x.cases {
		x.cases[i].If = t.Or(ways[k.Value.String()]...)
	}
	return x
}

func (t *translator) tabulate(n *node) *term {
	const stepsPerCase = 8
	fixed, combinations := *n, 1.0
	fixed.operands = nil
	var operands [][]plain.Case
	for _, operand := range n.operands {
		constant, cases := *operand, t.cases(operand)
		constant.op, constant.operands, constant.clauses = opConstant, nil, nil
		fixed.operands, operands, combinations = append(fixed.operands, &constant), append(operands, cases), combinations*float64(len(cases))
	}
	t.afford(stepsPerCase * combinations)
	var cases []plain.Case
	var combine func(chosen []plain.Lit)
	combine = func(chosen []plain.Lit) {
		i := len(chosen)
		if i == len(operands) {
			cases = append(cases, plain.Case{Value: t.e.exact(&fixed), If: t.And(chosen...)})
			return
		}
		for _, k := range operands[i] {
			fixed.operands[i].constant, fixed.operands[i].value = k.Value, int(k.Value.Int64())
			combine(append(chosen, k.If))
		}
	}
	combine(nil)
	return t.merge(cases)
}

func (t *translator) aggregate(n *node) *term {
	var items []plain.Number
	t.e.items(n, func(item *node) bool {
		x := t.bits(item)
		items = append(items, x)
		return item.unknown || n.op != opAll && n.op != opAny || t.Or(x...) == plain.Truth(n.op == opAll)
	})
	var conditions []plain.Lit
	switch n.op {
	case opSum:
		return &term{bits: t.Sum(items...)}
	case opLeast, opGreatest:
		return t.extreme(n, items)
	case opDistinct:
		t.afford(float64(len(items)) * float64(len(items)))
		for i, x := range items {
			for _, y := range items[:i] {
				conditions = append(conditions, -t.Equal(x, y))
			}
			t.check()
		}
		return conditionTerm(t.And(conditions...))
	}
	for _, x := range items {
		conditions = append(conditions, t.Or(x...))
	}
	if n.op == opAll {
		return conditionTerm(t.And(conditions...))
	}
	return conditionTerm(t.Or(conditions...))
}

func (t *translator) extreme(n *node, items []plain.Number) *term {
	if len(items) == 0 {
		return known(n.low)
	}
	best := items[0]
	for _, x := range items[1:] {
		beats := t.Less(x, best)
		if n.op == opGreatest {
			beats = -beats
		}
		best = t.Choose(beats, x, best)
	}
	return &term{bits: best}
}
