package flatzinc

import (
	"math/big"
	"slices"

	c "github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
)

type arguments = []expression

// builtin makes a constraint, or posts its parts itself and returns nil.
type builtin struct {
	arity   int
	reifies bool
	make    func(*builder, arguments) cp.Constraint
}

func builtins() map[string]builtin {
	all := map[string]builtin{
		"bool2int": comparison(c.Equal), "bool_not": comparison(c.NotEqual), "bool_xor": comparison(c.NotEqual),
		"bool_clause": {2, true, func(b *builder, a arguments) cp.Constraint { return c.Clause(b.variables(a[0]), b.variables(a[1])) }},
		"bool_and":    {3, false, func(b *builder, a arguments) cp.Constraint { return b.and(b.each(a[:2]...), b.variable(a[2])) }},
		"bool_or":     {3, false, func(b *builder, a arguments) cp.Constraint { return b.reify(a[2], c.Clause(b.each(a[:2]...), nil)) }},

		"array_bool_and": {2, false, func(b *builder, a arguments) cp.Constraint { return b.and(b.variables(a[0]), b.variable(a[1])) }},
		"array_bool_or":  {2, false, func(b *builder, a arguments) cp.Constraint { return b.reify(a[1], c.Clause(b.variables(a[0]), nil)) }},
		"array_bool_xor": {1, false, (*builder).odd},
		"set_in":         {2, true, (*builder).setIn},

		"int_abs": {2, false, func(b *builder, a arguments) cp.Constraint { return c.Abs(b.variable(a[0]), b.variable(a[1])) }},
		"int_plus": {3, false, func(b *builder, a arguments) cp.Constraint {
			return c.Linear([]int{1, 1, -1}, b.each(a...), c.Equal, 0)
		}},
		"int_min":   {3, false, func(b *builder, a arguments) cp.Constraint { return c.Min(b.each(a[:2]...), b.variable(a[2])) }},
		"int_max":   {3, false, func(b *builder, a arguments) cp.Constraint { return c.Max(b.each(a[:2]...), b.variable(a[2])) }},
		"int_times": {3, false, func(b *builder, a arguments) cp.Constraint { x := b.each(a...); return c.Product(x[0], x[1], x[2]) }},
		"int_pow": {3, false, func(b *builder, a arguments) cp.Constraint {
			return c.Function(b.each(a[:2]...), b.variable(a[2]), power)
		}},
		"int_div": {3, false, func(b *builder, a arguments) cp.Constraint {
			return c.Compare(b.divide(a)[0], c.Equal, b.variable(a[2]))
		}},
		"int_mod": {3, false, func(b *builder, a arguments) cp.Constraint {
			return c.Compare(b.divide(a)[1], c.Equal, b.variable(a[2]))
		}},

		"array_int_minimum": {2, false, func(b *builder, a arguments) cp.Constraint { return c.Min(b.variables(a[1]), b.variable(a[0])) }},
		"array_int_maximum": {2, false, func(b *builder, a arguments) cp.Constraint { return c.Max(b.variables(a[1]), b.variable(a[0])) }},

		"fzn_all_different_int": {1, false, (*builder).allDifferent},
		"isoprop_table":         {2, false, (*builder).table},
		"isoprop_inverse":       {2, false, (*builder).inverse},
		"isoprop_cardinality": {3, false, func(b *builder, a arguments) cp.Constraint {
			return c.Cardinality(b.variables(a[0]), b.numbers(a[1]), b.variables(a[2]))
		}},
		"isoprop_count": {3, false, func(b *builder, a arguments) cp.Constraint {
			return c.Count(b.variables(a[0]), b.number(a[1]), b.variable(a[2]))
		}},
		"fzn_gip": {9, false, (*builder).graphMap},
	}
	for _, sort := range []string{"int", "bool"} {
		for name, relation := range map[string]c.Relation{"eq": c.Equal, "ne": c.NotEqual, "le": c.AtMost, "lt": c.Less, "ge": c.AtLeast, "gt": c.Greater} {
			all[sort+"_"+name], all[sort+"_lin_"+name] = comparison(relation), linear(relation)
		}
		element := builtin{3, false, (*builder).element}
		all["array_"+sort+"_element"], all["array_var_"+sort+"_element"] = element, element
	}
	return all
}

func comparison(relation c.Relation) builtin {
	return builtin{2, true, func(b *builder, a arguments) cp.Constraint {
		if relation == c.Equal && a[1].kind == number {
			return c.In(b.variable(a[0]), a[1].value) // which sees holes when reified
		}
		return c.Compare(b.variable(a[0]), relation, b.variable(a[1]))
	}}
}

func linear(relation c.Relation) builtin {
	return builtin{3, true, func(b *builder, a arguments) cp.Constraint {
		if a[2].kind == variable {
			return c.Linear(append(b.numbers(a[0]), -1), append(b.variables(a[1]), b.variable(a[2])), relation, 0)
		}
		coefficients, vars, constant := b.numbers(a[0]), b.variables(a[1]), b.number(a[2])
		if relation == c.Equal && len(b.current.items) == 3 && b.annotated("domain", "domain_propagation") {
			b.tabulate(coefficients, vars, constant)
		}
		return c.Linear(coefficients, vars, relation, constant)
	}}
}

// tabulate makes a small equation of three variables domain consistent. MiniZinc asks for
// that on the index of a matrix, which it writes last.
func (b *builder) tabulate(coefficients []int, vars []cp.Var, constant int) {
	const mostTuples, largest = 1 << 12, 1 << 20
	isLarge := func(number int) bool { return max(number, -number) > largest }
	if len(vars) != 3 || len(coefficients) != 3 || coefficients[2] == 0 || isLarge(constant) || slices.ContainsFunc(coefficients, isLarge) ||
		slices.ContainsFunc(vars, func(x cp.Var) bool { return isLarge(b.m.Min(x)) || isLarge(b.m.Max(x)) }) ||
		b.m.Size(vars[0])*b.m.Size(vars[1]) > mostTuples {
		return
	}
	var tuples [][]int
	for _, x := range b.m.AppendValues(nil, vars[0]) {
		for _, y := range b.m.AppendValues(nil, vars[1]) {
			if rest := constant - coefficients[0]*x - coefficients[1]*y; rest%coefficients[2] == 0 {
				tuples = append(tuples, []int{x, y, rest / coefficients[2]})
			}
		}
	}
	b.m.Post(c.Table(vars, tuples))
}

func (b *builder) and(conditions []cp.Var, result cp.Var) cp.Constraint {
	for _, x := range conditions {
		b.m.Post(c.Clause([]cp.Var{x}, []cp.Var{result}))
	}
	return c.Clause([]cp.Var{result}, conditions)
}

func (b *builder) odd(a arguments) cp.Constraint {
	bits := b.variables(a[0])
	return c.Linear(append(slices.Repeat([]int{1}, len(bits)), -2), append(bits, b.m.IntVar(0, len(bits)/2)), c.Equal, 1)
}

func (b *builder) setIn(a arguments) cp.Constraint {
	b.want(a[1], set, "a constant set")
	if len(a) == 2 {
		b.restrict(b.variable(a[0]), a[1].spans)
		return nil
	}
	return b.member(b.variable(a[0]), a[1].spans)
}

// element repeats the first entry at 0, which spares a variable for the shifted index.
func (b *builder) element(a arguments) cp.Constraint {
	index, result, entries := b.variable(a[0]), b.variable(a[2]), a[1]
	b.restrict(index, []span{{1, len(entries.items)}})
	entries.items = slices.Concat(entries.items[:min(1, len(entries.items))], entries.items)
	if slices.ContainsFunc(entries.items, func(e expression) bool { return e.kind == variable }) {
		return c.Element(index, b.variables(entries), result)
	}
	return c.Lookup(index, b.numbers(entries), result)
}

// divide returns the quotient, rounded towards zero, and the remainder.
func (b *builder) divide(a arguments) [2]cp.Var {
	m, dividend, divisor := b.m, b.variable(a[0]), b.variable(a[1])
	size, limit := max(m.Max(dividend), -m.Min(dividend)), max(m.Max(divisor), -m.Min(divisor))
	quotient, whole, remainder := m.IntVar(-size, size), m.IntVar(-size, size), m.IntVar(min(0, m.Min(dividend)), max(0, m.Max(dividend)))
	m.Post(c.Product(quotient, divisor, whole))
	m.Post(c.Linear([]int{1, 1, -1}, []cp.Var{whole, remainder, dividend}, c.Equal, 0))
	absolute := func(x cp.Var, most int) cp.Var {
		result := m.IntVar(0, most)
		m.Post(c.Abs(x, result))
		return result
	}
	m.Post(c.Compare(absolute(remainder, size), c.Less, absolute(divisor, limit)))
	if m.Min(dividend) < 0 {
		m.Post(c.Compare(absolute(whole, size), c.AtMost, absolute(dividend, size)))
	} else {
		m.SetMin(whole, 0)
	}
	return [2]cp.Var{quotient, remainder}
}

// power follows MiniZinc: a negative exponent gives 1 div the power.
func power(values []int) (int, bool) {
	base, exponent := values[0], values[1]
	const tooMany = 64
	switch {
	case exponent < 0 && base == 0, exponent >= tooMany && max(base, -base) > 1:
		return 0, false
	case exponent < 0 && max(base, -base) > 1:
		return 0, true
	}
	result := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(max(exponent, -exponent))), nil)
	return int(result.Int64()), result.CmpAbs(big.NewInt(cp.MaxValue)) <= 0
}

func (b *builder) allDifferent(a arguments) cp.Constraint {
	if b.annotated("domain", "domain_propagation", "bounds", "bounds_propagation") || b.options.Free || len(b.solve.annotations) == 0 {
		return c.AllDifferent(b.variables(a[0])...)
	}
	return c.AllDifferentByValue(b.variables(a[0])...)
}

func (b *builder) table(a arguments) cp.Constraint {
	vars := b.variables(a[0])
	if len(vars) == 0 {
		return nil
	}
	return c.Table(vars, slices.Collect(slices.Chunk(b.numbers(a[1]), len(vars))))
}

// inverse counts from 1, so it adds a place 0 that maps to itself.
func (b *builder) inverse(a arguments) cp.Constraint {
	zero := []cp.Var{b.constant(0)}
	if b.annotated("domain", "domain_propagation") {
		b.m.Post(c.AllDifferent(b.variables(a[0])...))
	}
	return c.Inverse(slices.Concat(zero, b.variables(a[0])), slices.Concat(zero, b.variables(a[1])))
}
