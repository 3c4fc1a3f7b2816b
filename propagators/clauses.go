package propagators

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/cnf"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// unbounded is beyond any sum that was allowed to be posted.
const unbounded = 2 * cp.MaxValue

func (l Literal) encoded(f *cnf.Formula) cnf.Lit { return f.Is(f.Of(l.Var), l.Value) }

// atMost requires x <= y + gap if the condition holds.
func atMost(f *cnf.Formula, condition cnf.Lit, x, y *cnf.Number, gap int) {
	f.Between(condition, []*cnf.Number{x, f.Negative(y)}, -unbounded, gap)
}

func (l *linearBounds) Encode(f *cnf.Formula) {
	low := -unbounded
	if l.equal {
		low = l.limit
	}
	if control := l.control.encoded(f); control != cnf.False {
		f.Between(control, append(f.Terms(l.terms[:l.open]...), cnf.Constant(l.constant)), low, l.limit)
	}
}

func (l *linearNotEqual) Encode(f *cnf.Formula) {
	control := l.control.encoded(f)
	if control == cnf.False {
		return
	}
	if terms := l.terms[:l.open]; len(terms) == 2 && terms[0].Coefficient == 1 && terms[1].Coefficient == -1 {
		f.Differ(control, f.Of(terms[0].Var), f.Of(terms[1].Var), l.value-l.constant)
	} else {
		f.Clause(-control, -f.Is(f.Total(f.Terms(terms...)), l.value-l.constant))
	}
}

func (e *equal) Encode(f *cnf.Formula) {
	x, y := f.Of(e.X), f.Of(e.Y)
	if x.Values() == nil || y.Values() == nil {
		f.Between(cnf.True, []*cnf.Number{x, f.Negative(y)}, e.Offset, e.Offset)
		return
	}
	for _, value := range x.Values() {
		f.Clause(-f.Is(x, value), f.Is(y, value-e.Offset))
	}
	for _, value := range y.Values() {
		f.Clause(-f.Is(y, value), f.Is(x, value+e.Offset))
	}
}

func (p *member) Encode(f *cnf.Formula) {
	truth := p.Truth.encoded(f)
	some := []cnf.Lit{-truth}
	for _, value := range p.Set {
		some = append(some, f.Is(f.Of(p.X), value))
		f.Clause(truth, -some[len(some)-1])
	}
	f.Clause(some...)
}

func (c *clause) Encode(f *cnf.Formula) {
	var literals []cnf.Lit
	for _, l := range c.Literals {
		literals = append(literals, l.encoded(f))
	}
	f.Clause(literals...)
}

func encodeGreatest(f *cnf.Formula, result *cnf.Number, numbers ...*cnf.Number) {
	var reaching []cnf.Lit
	for _, n := range numbers {
		reaching = append(reaching, f.NewLit())
		atMost(f, cnf.True, n, result, 0)
		atMost(f, reaching[len(reaching)-1], result, n, 0)
	}
	f.Clause(reaching...)
}

func (e *extreme) Encode(f *cnf.Formula) {
	var numbers []*cnf.Number
	for _, x := range append([]cp.Var{e.Result}, e.Vars...) {
		numbers = append(numbers, f.Terms(linear.Term{Coefficient: e.Sign, Var: x})...)
	}
	encodeGreatest(f, numbers[0], numbers[1:]...)
}

func (a *absolute) Encode(f *cnf.Formula) {
	encodeGreatest(f, f.Of(a.Result), f.Of(a.X), f.Negative(f.Of(a.X)))
}

func (p *product) Encode(f *cnf.Formula) {
	const fewValues = 16
	x, y := p.X, p.Y
	if f.Model.Size(x) > f.Model.Size(y) {
		x, y = y, x
	}
	// Cases on a small factor propagate better than a multiplier.
	if low, high := productBounds(f.Model, x, y); f.Model.Size(x) <= fewValues && max(high, -low) <= cp.MaxValue/2 {
		for _, value := range f.Of(x).Values() {
			f.Between(f.Is(f.Of(x), value), f.Terms(linear.Term{Coefficient: value, Var: y}, linear.Term{Coefficient: -1, Var: p.Result}), 0, 0)
		}
	} else if product := f.Multiply(f.Of(p.X), f.Of(p.Y)); product != nil {
		f.Same(cnf.True, product, f.Of(p.Result))
	} else {
		f.Partial = true
	}
}

func (e *element) Encode(f *cnf.Formula) {
	for _, i := range f.Model.AppendValues(nil, e.Index) {
		if f.Failed() {
			return
		}
		f.Same(f.Is(f.Of(e.Index), i), f.Of(e.Array[i]), f.Of(e.Result))
	}
}

// maxEncodedCombinations is the most arguments that a Function is tabulated for.
const maxEncodedCombinations = 1 << 20

// Encode gives, for each combination of all arguments but the last, the values of
// the last that it allows, and the result of each.
func (p *function) Encode(f *cnf.Formula) {
	combinations := 1
	for _, x := range p.Arguments {
		combinations = linear.Multiply(combinations, f.Model.Size(x))
	}
	if combinations > maxEncodedCombinations {
		f.Partial = true
		return
	}
	if combinations > 1 {
		p.encodeFrom(f, nil, nil)
	}
}

// encodeFrom has the values of the first arguments, and their negated literals.
func (p *function) encodeFrom(f *cnf.Formula, values []int, unless []cnf.Lit) {
	x := p.Arguments[len(values)]
	allowed := slices.Clone(unless)
	domain := f.Model.AppendValues(nil, x)
	for _, value := range domain {
		is := f.Is(f.Of(x), value)
		if len(values)+1 < len(p.Arguments) {
			p.encodeFrom(f, append(values, value), append(unless, -is))
		} else if result, ok := p.Evaluate(append(values, value)); ok && f.Model.Contains(p.Result, result) {
			allowed = append(allowed, is)
			f.Clause(append(unless, -is, f.Is(f.Of(p.Result), result))...)
		}
	}
	if len(values)+1 == len(p.Arguments) && len(allowed) < len(unless)+len(domain) {
		f.Clause(allowed...)
	}
}

// Encode has a literal for each tuple still valid.
func (t *table) Encode(f *cnf.Formula) {
	rows := map[int]cnf.Lit{}
	for i := range t.columns {
		column := &t.columns[i]
		for at, value := range column.Set {
			is := f.Is(f.Of(column.X), value)
			support := []cnf.Lit{-is}
			for word, set := range column.supports[at] {
				for set &= t.valid[word]; set != 0; set &= set - 1 {
					row := word<<6 + bits.TrailingZeros64(set)
					if rows[row] == 0 {
						rows[row] = f.NewLit()
					}
					f.Clause(-rows[row], is)
					support = append(support, rows[row])
				}
			}
			f.Clause(support...)
		}
	}
}

func (c *cardinality) Encode(f *cnf.Formula) {
	for i, value := range c.Values {
		terms := []*cnf.Number{f.Negative(f.Of(c.Counts[i]))}
		for _, x := range c.Vars {
			is := f.Is(f.Of(x), value)
			terms = append(terms, f.Cases([]int{0, 1}, []cnf.Lit{-is, is}))
		}
		f.Between(cnf.True, terms, 0, 0)
	}
}

func (p *inverse) Encode(f *cnf.Formula) {
	for side, vars := range p.sides {
		for i, x := range vars {
			for _, value := range f.Model.AppendValues(nil, x) {
				f.Clause(-f.Is(f.Of(x), value), f.Is(f.Of(p.sides[1-side][value]), i))
			}
		}
	}
}

func (l *lex) Encode(f *cnf.Formula) {
	tied := cnf.True
	for i := range l.X {
		x, y, next := f.Of(l.X[i]), f.Of(l.Y[i]), f.NewLit()
		atMost(f, tied, x, y, 0)
		atMost(f, f.And(tied, -next), x, y, -1)
		tied = next
	}
	if !l.OrEqual {
		f.Clause(-tied)
	}
}

func (a *allDifferentByValue) Encode(f *cnf.Formula) {
	vars := a.vars[:a.open]
	takers := map[int][]cnf.Lit{}
	for i, x := range vars {
		for _, value := range f.Of(x).Values() {
			takers[value] = append(takers[value], f.Is(f.Of(x), value))
		}
		for _, y := range vars[:i] {
			if !f.Failed() && (f.Of(x).Values() == nil || f.Of(y).Values() == nil) {
				f.Differ(cnf.True, f.Of(x), f.Of(y), 0)
			}
		}
	}
	listed := !slices.ContainsFunc(vars, func(x cp.Var) bool { return f.Of(x).Values() == nil })
	for _, value := range slices.Sorted(maps.Keys(takers)) {
		f.AtMostOne(takers[value])
		if listed && len(takers) == len(vars) {
			f.Clause(takers[value]...)
		}
	}
}

// Encode adds nothing to AllDifferentByValue.
func (*allDifferentByMatching) Encode(*cnf.Formula) {}

// Encode implements cnf.Encoder.
func (a *allDifferentByBounds) Encode(f *cnf.Formula) {
	(&allDifferentByValue{vars: a.vars, open: len(a.vars)}).Encode(f)
}
