package post

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// whenFixed runs a test once all the variables that n reads are fixed. It may fix the result.
func (c *compiler) whenFixed(n *expr.Node, result cp.Var, test func() bool) {
	p := &deferredTest{vars: c.variablesOf(n), result: result, test: test}
	c.expand(n, len(p.vars)/arrayItemsPerConstraint)
	c.m.AddPropagator(p)
}

// deferredTest is the propagator of whenFixed.
type deferredTest struct {
	vars   []cp.Var
	result cp.Var
	test   func() bool
	first  int // all before it are fixed
}

func (*deferredTest) Trusted() {}

func (*deferredTest) Cost() cp.Cost { return cp.Constant }

func (p *deferredTest) Attach(m *cp.Model, self cp.Handle) {
	for _, x := range append(slices.Clip(p.vars), p.result) {
		if !m.Fixed(x) {
			m.Watch(self, x, cp.OnFixed, 0)
		}
	}
}

func (p *deferredTest) Propagate(m *cp.Model) cp.Status {
	first := p.first
	for first < len(p.vars) && m.Fixed(p.vars[first]) {
		first++
	}
	m.SetInt(&p.first, first)
	if first < len(p.vars) || p.test() {
		return cp.Fixpoint
	}
	return cp.Failed
}
