package models

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// inverse makes a second map undo the first. It passes on only fixed pairs, so its memory is linear.
type inverse struct {
	sides [2][]cp.Var
	// pending holds 2u + side for each variable to look at. done holds those looked at.
	pending, done []int
}

func (*inverse) Trusted() {}

func (*inverse) Cost() cp.Cost { return cp.Constant }

func (p *inverse) Attach(m *cp.Model, self cp.Handle) {
	for side, vars := range p.sides {
		for u, x := range vars {
			m.Watch(self, x, cp.OnFixed, 2*u+side)
			p.Notify(2*u + side)
		}
	}
}

func (p *inverse) Notify(tag int) { p.pending = append(p.pending, tag) }

// Undo looks at variables again, since they may have been fixed before the level that saw them.
func (p *inverse) Undo(mark int) {
	p.pending = append(p.pending, p.done[mark:]...)
	p.done = p.done[:mark]
}

func (p *inverse) Propagate(m *cp.Model) cp.Status {
	m.OnPop(p, len(p.done))
	for len(p.pending) > 0 {
		tag := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		u, side := tag/2, tag%2
		x := p.sides[side][u]
		if !m.Fixed(x) {
			continue
		}
		p.done = append(p.done, tag)
		if !m.Assign(p.sides[1-side][m.Value(x)], u) {
			return cp.Failed
		}
	}
	return cp.Fixpoint
}

func (p *inverse) Encode(f *cnf.Formula) {
	for u, x := range p.sides[0] {
		for _, v := range f.Of(x).Values() {
			f.Clause(-f.Is(f.Of(x), v), f.Is(f.Of(p.sides[1][v]), u))
		}
	}
}
