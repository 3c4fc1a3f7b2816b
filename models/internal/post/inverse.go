package post

import (
	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/cnf"
	"github.com/isoprop/isoprop/models/internal/expr"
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

func isInverse(n *expr.Node) bool { return roundTripOf(n) != nil }

// roundTripOf returns g(f(v)), if a condition says forall(v in G: g(f(v)) == v).
func roundTripOf(n *expr.Node) *expr.Node {
	if n.Op != expr.OpAll || len(n.Clauses) != 1 || !n.Clauses[0].Whole || n.Clauses[0].Filter != nil || len(n.Operands) != 1 {
		return nil
	}
	body, bound := n.Operands[0], n.Clauses[0]
	if body.Op != expr.OpCompare || body.Relation != constraints.Equal {
		return nil
	}
	for i, outer := range body.Operands {
		composed := outer.Op == expr.OpImage && outer.Operands[0].Op == expr.OpImage
		if composed && outer.Map.IsOneToOne() && outer.Operands[0].Map.IsOneToOne() && bound.Binds(outer.Operands[0].Operands[0]) && bound.Binds(body.Operands[1-i]) {
			return outer
		}
	}
	return nil
}

func (c *compiler) enforceInverse(n *expr.Node) {
	outer := roundTripOf(n)
	c.m.AddPropagator(&inverse{sides: [2][]cp.Var{c.images(outer.Operands[0].Map), c.images(outer.Map)}})
}
