package flatzinc

import (
	"encoding/binary"

	"github.com/isoprop/isoprop/cp"
)

// projection makes a listing range over the output variables. It fails where they are fixed as in a printed solution.
type projection struct {
	outputs, hidden []cp.Var
	// fixed counts the outputs before the first open one.
	fixed   int
	printed map[string]bool
	key     []byte
}

// project returns nil if the outputs and the constraints that define variables leave nothing open.
func (b *builder) project() *projection {
	p := &projection{outputs: b.outputVars(), printed: map[string]bool{}}
	determined := map[cp.Var]bool{}
	for _, x := range p.outputs {
		determined[x] = true
	}
	for i, x := range b.vars {
		if !b.declarations[i].defined && !determined[x] && !b.m.Fixed(x) {
			p.hidden = append(p.hidden, x)
		}
	}
	if len(p.hidden) == 0 {
		return nil
	}
	b.m.AddPropagator(p)
	return p
}

func (p *projection) Attach(m *cp.Model, self cp.Handle) {
	for _, x := range p.outputs {
		m.Watch(self, x, cp.OnFixed, 0)
	}
	for _, x := range p.hidden {
		m.Watch(self, x, cp.OnDomain, 0)
	}
}

func (p *projection) Propagate(m *cp.Model) cp.Status {
	fixed := p.fixed
	for fixed < len(p.outputs) && m.Fixed(p.outputs[fixed]) {
		fixed++
	}
	m.SetInt(&p.fixed, fixed)
	if fixed == len(p.outputs) && p.printed[string(p.values(m))] {
		return cp.Failed
	}
	return cp.Fixpoint
}

func (p *projection) values(m *cp.Model) []byte {
	p.key = p.key[:0]
	for _, x := range p.outputs {
		p.key = binary.AppendVarint(p.key, int64(m.Value(x)))
	}
	return p.key
}

// add notes the present solution, and reports whether it is new.
func (p *projection) add(m *cp.Model) bool {
	key := string(p.values(m))
	fresh := !p.printed[key]
	p.printed[key] = true
	return fresh
}
