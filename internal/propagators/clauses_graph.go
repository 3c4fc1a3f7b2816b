package propagators

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cnf"
	"github.com/isoprop/isoprop/internal/structure"
)

// supportLiterals estimates the size of encodeSupports.
func supportLiterals(m *cp.Model, source, target *structure.Graph, vars []cp.Var) (literals float64) {
	meanDegree := float64(len(target.To)) / float64(max(target.Order(), 1))
	for u, x := range vars {
		for _, w := range source.Neighbors(int32(u)) {
			if !m.Fixed(x) {
				literals += float64(m.Size(x)) * (2 + min(float64(m.Size(vars[w])), meanDegree))
			}
		}
	}
	return literals
}

// encodeSupports says, for each open pair (u, v) and each neighbour w of u, that w
// maps to a neighbour of v that is joined in a way that fits.
func encodeSupports(f *cnf.Formula, source, target *structure.Graph, vars []cp.Var, fits func(here, there int32) bool) {
	var clause []cnf.Lit
	for u, x := range vars {
		if f.Model.Fixed(x) {
			continue
		}
		for _, value := range f.Of(x).Values() {
			if f.Failed() {
				return
			}
			for at := source.Start[u]; at < source.Start[u+1]; at++ {
				neighbor := f.Of(vars[source.To[at]])
				clause = append(clause[:0], -f.Is(f.Of(x), value))
				for there := target.Start[value]; there < target.Start[value+1]; there++ {
					if fits(source.KindAt(at), target.KindAt(there)) {
						clause = append(clause, f.Is(neighbor, int(target.To[there])))
					}
				}
				f.Clause(clause...)
			}
		}
	}
}

func sameKind(here, there int32) bool { return here == there }

// Literals implements cnf.Estimated.
func (c *Cells) Literals() float64 {
	return supportLiterals(c.m, c.source.Graph(), c.target.Graph(), c.vars)
}

// Encode states a bijection on each open cell that sends edges to edges. Both graphs
// have equally many, so it also sends non-edges to non-edges.
func (c *Cells) Encode(f *cnf.Formula) {
	var takers []cnf.Lit
	for cell := range c.source.Cells {
		for _, v := range c.target.Members(cell) {
			if c.source.Size(cell) == 1 || f.Failed() {
				break
			}
			takers = takers[:0]
			for _, u := range c.source.Members(cell) {
				if is := f.Is(f.Of(c.vars[u]), int(v)); is != cnf.False && c.related(u, v) {
					takers = append(takers, is)
				} else {
					f.Clause(-is)
				}
			}
			f.Clause(takers...)
			f.AtMostOne(takers)
		}
	}
	encodeSupports(f, c.source.Graph(), c.target.Graph(), c.vars, sameKind)
}

// Literals implements cnf.Estimated.
func (e *Edges) Literals() float64 { return supportLiterals(e.m, e.source, e.target, e.vars) }

// Encode implements cnf.Encodable.
func (e *Edges) Encode(f *cnf.Formula) { encodeSupports(f, e.source, e.target, e.vars, sameKind) }

// Encode implements cnf.Encodable.
func (p *CellCost) Encode(f *cnf.Formula) {
	c := p.cells
	terms, fixed := []*cnf.Number{f.Negative(f.Of(p.total))}, 0
	for u, x := range c.vars {
		var costs []int
		var is []cnf.Lit
		for _, v := range f.Model.AppendValues(nil, x) {
			if c.related(int32(u), int32(v)) {
				costs, is = append(costs, p.cost(u, v)), append(is, f.Is(f.Of(x), v))
			}
		}
		if len(costs) == 1 {
			fixed += costs[0]
		} else if len(costs) > 1 {
			terms = append(terms, f.Cases(costs, is))
		}
	}
	f.Between(cnf.True, terms, -fixed, -fixed)
}

// implied is a propagator that adds nothing to the clauses of Cells.
type implied struct{}

// Encode implements cnf.Encodable.
func (implied) Encode(*cnf.Formula) {}
