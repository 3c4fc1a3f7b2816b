package flatzinc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
)

// builder posts a model. It keeps the first fault, and goes on with harmless values.
type builder struct {
	*Model
	options   Options
	m         *cp.Model
	vars      []cp.Var
	constants map[int]cp.Var
	current   item
	err       error
}

func (model *Model) build(options Options) *builder {
	b := &builder{Model: model, options: options, m: cp.NewModel(), constants: map[int]cp.Var{}}
	same := model.aliases()
	for i, domain := range model.domains {
		switch {
		case same[i] < i:
			b.vars = append(b.vars, b.vars[same[i]])
		case len(domain) == 0:
			b.vars = append(b.vars, b.constant(0))
		case isSparse(domain):
			b.vars = append(b.vars, b.m.SparseVar(valuesOf(domain)))
			continue
		default:
			b.vars = append(b.vars, b.m.IntVar(domain[0].low, domain[len(domain)-1].high))
		}
		b.restrict(b.vars[i], domain)
	}
	all := builtins()
	for _, b.current = range model.constraints {
		name, reified := strings.CutSuffix(b.current.name, "_reif")
		if name == "bool_xor" && len(b.current.items) == 3 {
			reified = true
		}
		b.post(all[name], reified)
		if b.err != nil {
			break
		}
	}
	b.current = model.solve
	return b
}

// aliases returns for each variable an earlier one that bool2int makes the same, or itself.
func (model *Model) aliases() []int {
	same := make([]int, len(model.domains))
	for i := range same {
		same[i] = i
	}
	for _, c := range model.constraints {
		if c.name == "bool2int" && len(c.items) == 2 && c.items[0].kind == variable && c.items[1].kind == variable {
			x, y := c.items[0].value, c.items[1].value
			same[max(x, y)] = min(x, y)
		}
	}
	return same
}

func (b *builder) fail(cause string) {
	if b.err == nil {
		b.err = fmt.Errorf("%s:%d: %s", b.file, b.current.line, cause)
	}
}

func (b *builder) post(f builtin, reified bool) {
	name, arguments, arity := b.current.name, b.current.items, f.arity
	if reified {
		arity++
	}
	switch {
	case f.make == nil && strings.Contains(name, "float"):
		b.fail(noFloats)
	case f.make == nil || reified && !f.reifies:
		b.fail(fmt.Sprintf("unknown constraint %q; compile with minizinc --solver isoprop", name))
	case len(arguments) != arity:
		b.fail(fmt.Sprintf("%s takes %d arguments, not %d", name, arity, len(arguments)))
	default:
		c := f.make(b, arguments)
		if reified {
			c = b.reify(arguments[f.arity], c)
		}
		if c != nil && b.err == nil {
			b.m.Post(c)
		}
	}
}

func (b *builder) reify(truth expression, c cp.Constraint) cp.Constraint {
	if truth.kind == number && truth.value == 1 {
		return c
	}
	return constraints.Reify(b.variable(truth), c)
}

func (b *builder) want(e expression, k kind, what string) {
	if e.kind == call && e.items == nil {
		b.fail(e.name + " is not declared")
	} else if e.kind != k {
		b.fail(strings.TrimSpace(b.current.name + " expected " + what))
	}
}

func (b *builder) constant(value int) cp.Var {
	x, known := b.constants[value]
	if !known {
		x = b.m.IntVar(value, value)
		b.constants[value] = x
	}
	return x
}

func (b *builder) number(e expression) int {
	b.want(e, number, "an integer constant")
	return e.value
}

func (b *builder) variable(e expression) cp.Var {
	if e.kind == variable {
		return b.vars[e.value]
	}
	b.want(e, number, "an integer or a Boolean")
	return b.constant(e.value)
}

func mapItems[T int | cp.Var](b *builder, e expression, convert func(expression) T) []T {
	b.want(e, array, "an array")
	list := make([]T, len(e.items))
	for i, item := range e.items {
		list[i] = convert(item)
	}
	return list
}

func (b *builder) numbers(e expression) []int { return mapItems(b, e, b.number) }

func (b *builder) variables(e expression) []cp.Var { return mapItems(b, e, b.variable) }

func (b *builder) each(arguments ...expression) []cp.Var {
	return b.variables(expression{kind: array, items: arguments})
}

func (b *builder) annotated(names ...string) bool {
	return slices.ContainsFunc(b.current.annotations, func(a expression) bool { return slices.Contains(names, a.name) })
}

func (b *builder) restrict(x cp.Var, spans []span) {
	if len(spans) == 0 || !b.m.SetMin(x, spans[0].low) || !b.m.SetMax(x, spans[len(spans)-1].high) {
		b.m.Fail()
	} else if len(spans) > 1 {
		b.m.Post(b.member(x, spans))
	}
}

// member lists the values, unless they are a long range, which is the only large set that a
// file can spell in few bytes.
func (b *builder) member(x cp.Var, spans []span) cp.Constraint {
	const longRange = 16
	if len(spans) == 1 && spans[0].high-spans[0].low > longRange {
		below, above := b.m.BoolVar(), b.m.BoolVar()
		b.m.Post(constraints.Reify(below, constraints.Compare(x, constraints.Less, b.constant(spans[0].low))))
		b.m.Post(constraints.Reify(above, constraints.Compare(x, constraints.Greater, b.constant(spans[0].high))))
		return constraints.Linear([]int{1, 1}, []cp.Var{below, above}, constraints.AtMost, 0)
	}
	return constraints.In(x, valuesOf(spans)...)
}

func valuesOf(spans []span) (values []int) {
	for _, s := range spans {
		for value := s.low; value <= s.high; value++ {
			values = append(values, value)
		}
	}
	return values
}

// isSparse reports whether a list of the values serves better than a bit for each number between the bounds.
func isSparse(domain []span) bool {
	const narrow = 1024
	return len(domain) > 1 && domain[len(domain)-1].high-domain[0].low > narrow
}
