package table

import (
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// Literals implements cnf.Estimated.
func (t *Total) Literals() (literals float64) {
	const perCase = 10
	f, a := t.f, t.sides[0].Aggregate
	if len(a.vertices)+len(a.edges) == 0 {
		return 0
	}
	meanDegree := float64(len(f.Shapes[1].To)) / float64(max(f.Shapes[1].Order(), 1))
	for u, x := range f.Vars {
		cases := float64(f.Model.Size(x) - 1)
		if a.HasEdges() {
			cases *= 1 + float64(f.Shapes[0].Degree(int32(u)))*min(meanDegree, cases)/2
		}
		literals += perCase * cases
	}
	return literals
}

// part lists the values that one vertex or pair can add, each with the literal for it.
type part struct {
	values []wide.Int
	when   []cnf.Lit
}

func (p *part) add(formula *cnf.Formula, value wide.Int, when cnf.Lit) {
	if value.IsInfinite() {
		formula.Clause(-when)
		return
	}
	p.values = append(p.values, value)
	p.when = append(p.when, when)
}

func (t *Total) eachPart(formula *cnf.Formula, visit func(p *part)) {
	f, a := t.f, t.sides[0].Aggregate
	is := func(u, v int32) cnf.Lit { return formula.Is(formula.Of(f.Vars[u]), int(v)) }
	for u := int32(0); int(u) < len(f.Vars) && !formula.Failed(); u++ {
		own, pairs := &part{}, map[int32]*part{}
		for _, w := range f.Shapes[0].Neighbors(u) {
			if a.HasEdges() && w > u {
				pairs[w] = &part{}
			}
		}
		for _, value := range formula.Of(f.Vars[u]).Values() {
			v := int32(value)
			own.add(formula, t.guardedVertex(u, v), is(u, v))
			if a.HasEdges() {
				f.eachPair(u, v, func(w, y int32) { pairs[w].add(formula, t.guardedPair(u, w, v, y), formula.And(is(u, v), is(w, y))) })
			}
		}
		visit(own)
		for _, w := range f.Shapes[0].Neighbors(u) {
			if pairs[w] != nil {
				visit(pairs[w])
			}
		}
	}
}

// Encode implements cnf.Encodable.
func (t *Total) Encode(formula *cnf.Formula) {
	a := t.sides[0].Aggregate
	formula.Partial = formula.Partial || t.spec.Shift > 0 || !t.sides[0].cutoff.IsInfinite() || !t.sides[1].cutoff.IsInfinite()
	switch {
	case len(a.vertices)+len(a.edges) == 0:
	case t.spec.Greatest:
		t.encodeGreatest(formula)
	default:
		t.encodeSum(formula)
	}
}

func (t *Total) encodeGreatest(formula *cnf.Formula) {
	side, total := &t.sides[0], formula.Of(t.Var)
	least := t.f.Model.Min(t.Var)
	atMost := map[int]cnf.Lit{}
	within := func(value int) cnf.Lit {
		if atMost[value] == 0 {
			atMost[value] = formula.AtMost(total, value)
		}
		return atMost[value]
	}
	// Some part reaches the total, unless that is the least it can be.
	reaches := []cnf.Lit{within(side.rounded(wide.Int{}))}
	t.eachPart(formula, func(p *part) {
		for i, exact := range p.values {
			value := side.rounded(exact)
			formula.Clause(-p.when[i], -within(value-1))
			if value >= least && reaches[0] != cnf.True {
				reaches = append(reaches, formula.And(p.when[i], within(value)))
			}
		}
	})
	formula.Clause(reaches...)
}

// encodeSum rounds each part down, so the total may be greater by one for each.
func (t *Total) encodeSum(formula *cnf.Formula) {
	terms := []*cnf.Number{formula.Negative(formula.Of(t.Var))}
	constant, slip := t.sides[0].rounded(wide.Int{}), 0
	t.eachPart(formula, func(p *part) {
		var values []int
		for _, value := range p.values {
			values = append(values, value.Down(t.spec.Shift).Int())
		}
		if len(values) == 1 {
			constant += values[0]
		} else if len(values) > 1 {
			terms = append(terms, formula.Cases(values, p.when))
		}
		slip += min(int(t.spec.Shift), 1)
	})
	formula.Between(cnf.True, terms, -constant-slip, -constant)
}
