package partition

import (
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// Literals implements cnf.Estimated.
func (c *Cells) Literals() float64 {
	return cnf.SupportLiterals(c.m, c.source.Graph(), c.target.Graph(), c.vars)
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
	f.Supports(c.source.Graph(), c.target.Graph(), c.vars, cnf.SameKind)
}

// Implied is embedded by the filters that add nothing to the clauses of Cells.
type Implied struct{}

// Encode implements cnf.Encodable.
func (Implied) Encode(*cnf.Formula) {}

// Trusted implements the optional method of cp.Propagator.
func (Implied) Trusted() {}
