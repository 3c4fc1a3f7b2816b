package formula

import (
	"math"
	"math/big"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/check/plain"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// translator turns expressions into a circuit. Arithmetic works on bits, and every other
// function is the evaluator's value for each combination of its operands.
type translator struct {
	*plain.Circuit
	e      *eval.Evaluator
	maps   map[*expr.Map]*plain.Map
	arrays map[*expr.Array][]*term
	// edges holds what chooseEdges returns, for the maps that choose.
	edges map[*expr.Map][][]plain.Lit
}

// term is a value as cases, of which one holds, or as bits, or both.
type term struct {
	cases []plain.Case
	bits  plain.Number
}

func (t *translator) check() {
	if t.Err() != nil {
		panic(syntax.Interruption{Err: t.Err()})
	}
}

func (t *translator) afford(steps float64) {
	t.Spend(int(min(steps, math.MaxInt32)))
	t.check()
}

func (t *translator) holds(n *expr.Node) plain.Lit { return t.Or(t.bits(n)...) }

func (t *translator) bits(n *expr.Node) plain.Number { return t.bitsOf(t.term(n)) }

func (t *translator) bitsOf(x *term) plain.Number {
	if x.bits == nil {
		x.bits = t.OfCases(x.cases)
	}
	return x.bits
}

func (t *translator) cases(n *expr.Node) []plain.Case {
	x := t.term(n)
	if x.cases != nil {
		return x.cases
	}
	width, _ := expr.Plus(n.High, expr.Minus(n.Low)).Float64()
	t.afford(width * float64(len(x.bits)))
	for value := n.Low; value.Cmp(n.High) <= 0; value = expr.Plus(value, expr.Integer(1)) {
		x.cases = append(x.cases, plain.Case{Value: value, If: t.Equal(x.bits, plain.Constant(value))})
	}
	return x.cases
}

func known(value *big.Int) *term { return &term{cases: []plain.Case{{Value: value, If: plain.True}}} }

func conditionTerm(holds plain.Lit) *term { return &term{bits: plain.Number{holds, plain.False}} }

func (t *translator) term(n *expr.Node) *term {
	t.afford(1)
	if !n.Unknown {
		return known(t.e.Exact(n))
	}
	switch n.Op {
	case expr.OpElement:
		return t.element(n)
	case expr.OpImage:
		return t.image(n)
	case expr.OpAll, expr.OpAny, expr.OpSum, expr.OpLeast, expr.OpGreatest, expr.OpDistinct:
		return t.aggregate(n)
	case expr.OpNot:
		return conditionTerm(-t.holds(n.Operands[0]))
	case expr.OpCompare:
		return conditionTerm(t.compare(t.bits(n.Operands[0]), n.Relation, t.bits(n.Operands[1])))
	case expr.OpMember:
		x, equal := t.bits(n.Operands[0]), []plain.Lit(nil)
		for _, item := range n.Operands[1:] {
			equal = append(equal, t.Equal(x, t.bits(item)))
		}
		return conditionTerm(t.Or(equal...))
	case expr.OpWhen:
		return &term{bits: t.Choose(t.holds(n.Operands[0]), t.bits(n.Operands[1]), plain.Int(0))}
	case expr.OpProduct:
		return &term{bits: t.Times(t.bits(n.Operands[0]), t.bits(n.Operands[1]))}
	case expr.OpAbs:
		x := t.bits(n.Operands[0])
		return &term{bits: t.Choose(t.Less(x, plain.Int(0)), t.Minus(plain.Int(0), x), x)}
	case expr.OpPower:
		return t.power(n)
	}
	if n.Op == expr.OpEdgeImage && t.e.SupposedEdge > 0 {
		return known(expr.Integer(t.e.SupposedEdge - 1))
	}
	if n.Op == expr.OpEdgeImage && n.Map.Chooses {
		return t.chosenEdge(n)
	}
	return t.tabulate(n)
}

func (t *translator) chosenEdge(n *expr.Node) *term {
	var cases []plain.Case
	for _, edge := range t.cases(n.Operands[2]) {
		for there, choice := range t.edges[n.Map][edge.Value.Int64()] {
			cases = append(cases, plain.Case{Value: expr.Integer(there), If: t.And(edge.If, choice)})
		}
	}
	return t.merge(cases)
}

func (t *translator) power(n *expr.Node) *term {
	base, result := t.bits(n.Operands[0]), plain.Int(1)
	for range n.Value {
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

func (t *translator) element(n *expr.Node) *term {
	elements, indexes := t.arrays[n.Array], t.cases(n.Operands[0])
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

func (t *translator) image(n *expr.Node) *term {
	var cases []plain.Case
	f := t.maps[n.Map]
	for _, vertex := range t.cases(n.Operands[0]) {
		mapped, u := plain.False, int(vertex.Value.Int64())
		for v := 0; v < len(f.Used) && u != gip.Unmapped; v++ {
			mapped, cases = f.Mapped[u], append(cases, plain.Case{Value: expr.Integer(v), If: t.And(vertex.If, f.Sends[u][v])})
		}
		if n.Map.Partial != nil || u == gip.Unmapped {
			cases = append(cases, plain.Case{Value: expr.Integer(gip.Unmapped), If: t.And(vertex.If, -mapped)})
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

func (t *translator) tabulate(n *expr.Node) *term {
	const stepsPerCase = 8
	fixed, combinations := *n, 1.0
	fixed.Operands = nil
	var operands [][]plain.Case
	for i, operand := range n.Operands {
		if n.Op == expr.OpGiven && i > 0 { // the body waits for the vertex
			fixed.Operands = append(fixed.Operands, operand)
			break
		}
		constant, cases := *operand, t.cases(operand)
		constant.Op, constant.Operands, constant.Clauses = expr.OpConstant, nil, nil
		fixed.Operands, operands, combinations = append(fixed.Operands, &constant), append(operands, cases), combinations*float64(len(cases))
	}
	t.afford(stepsPerCase * combinations)
	var cases []plain.Case
	var combine func(chosen []plain.Lit)
	combine = func(chosen []plain.Lit) {
		i := len(chosen)
		if i == len(operands) {
			cases = append(cases, plain.Case{Value: t.e.Exact(&fixed), If: t.And(chosen...)})
			return
		}
		for _, k := range operands[i] {
			fixed.Operands[i].Constant, fixed.Operands[i].Value = k.Value, int(k.Value.Int64())
			combine(append(chosen, k.If))
		}
	}
	combine(nil)
	return t.merge(cases)
}

func (t *translator) aggregate(n *expr.Node) *term {
	var items []plain.Number
	t.e.Items(n, func(item *expr.Node) bool {
		x := t.bits(item)
		items = append(items, x)
		return item.Unknown || n.Op != expr.OpAll && n.Op != expr.OpAny || t.Or(x...) == plain.Truth(n.Op == expr.OpAll)
	})
	var conditions []plain.Lit
	switch n.Op {
	case expr.OpSum:
		return &term{bits: t.Sum(items...)}
	case expr.OpLeast, expr.OpGreatest:
		return t.extreme(n, items)
	case expr.OpDistinct:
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
	if n.Op == expr.OpAll {
		return conditionTerm(t.And(conditions...))
	}
	return conditionTerm(t.Or(conditions...))
}

func (t *translator) extreme(n *expr.Node, items []plain.Number) *term {
	if len(items) == 0 {
		return known(n.Low)
	}
	best := items[0]
	for _, x := range items[1:] {
		beats := t.Less(x, best)
		if n.Op == expr.OpGreatest {
			beats = -beats
		}
		best = t.Choose(beats, x, best)
	}
	return &term{bits: best}
}
