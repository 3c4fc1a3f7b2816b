package forest

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// Store is a table.Store for any domains, which it sees through their variables.
type Store struct {
	// Induced says that images are adjacent only where their vertices are.
	Induced bool

	f *table.Map
	// changed lists the vertices to look at, and found those that were fixed when looked at.
	changed, found []int32
	listed         []bool
}

// Observe implements table.Store.
func (s *Store) Observe(f *table.Map, h cp.Handle) {
	s.f = f
	s.listed = make([]bool, len(f.Vars))
	for u, x := range f.Vars {
		f.Model.Watch(h, x, cp.OnDomain, u)
		s.Changed(int32(u))
	}
}

// Changed implements table.Store.
func (s *Store) Changed(u int32) {
	if !s.listed[u] {
		s.listed[u] = true
		s.changed = append(s.changed, u)
	}
}

// AppendFixed implements table.Store.
func (s *Store) AppendFixed(dst []table.Pair) []table.Pair {
	m, mark := s.f.Model, len(s.found)
	for _, u := range s.changed {
		s.listed[u] = false
		if m.Fixed(s.f.Vars[u]) {
			s.found = append(s.found, u)
			dst = append(dst, table.Pair{Vertex: u, Image: int32(m.Value(s.f.Vars[u]))})
		}
	}
	s.changed = s.changed[:0]
	if len(s.found) > mark {
		m.OnPop(s, mark)
	}
	return dst
}

// Undo lists vertices again, since they may have been fixed before the level that found them.
func (s *Store) Undo(mark int) {
	for _, u := range s.found[mark:] {
		s.Changed(u)
	}
	s.found = s.found[:mark]
}

// Bounder implements table.Store.
func (s *Store) Bounder(side *table.Side) table.Bounder {
	if s.f.Shared {
		return paidBounder{side: side}
	}
	return newBounder(side, s.Induced)
}

// paidBounder knows only what is fixed. The forest's prices and its ban on stepping back need a map that is one to one.
type paidBounder struct {
	table.NoAdvice
	side *table.Side
}

func (b paidBounder) Bound(wide.Int) wide.Int { return b.side.FixedPart() }

func (paidBounder) Restarted() {}

// Filter implements table.Store.
func (*Store) Filter(rules *table.Side) table.Bounder { return &filter{Costs: rules.Costs()} }

// filter checks the rules forward: from each fixed vertex to its neighbours, and on all domains
// when a limit falls.
type filter struct {
	table.NoAdvice
	*table.Costs
	done   int // fixed vertices
	values []int
}

func (*filter) Restarted() {}

func (p *filter) Bound(wide.Int) wide.Int {
	m, first := p.Model, p.done
	if p.Refresh() && !p.Unruled() {
		first = 0
		if !p.filterVertices() {
			return wide.Infinite()
		}
	}
	m.SetInt(&p.done, len(p.Fixed()))
	if p.Unruled() || !p.HasEdges() {
		return wide.Int{}
	}
	for _, u := range p.Fixed()[first:] {
		v, _ := p.ImageOf(u)
		for _, w := range p.Shapes[0].Neighbors(u) {
			if !p.keep(w, func(y int32) bool { return p.AllowsPair(u, w, v, y) }) {
				return wide.Infinite()
			}
		}
	}
	return wide.Int{}
}

// filterVertices leaves out domains so large that testing a value when it is tried costs less.
func (p *filter) filterVertices() bool {
	const maxPairs = 20_000_000
	for u := range int32(len(p.Vars)) {
		if p.Model.Size(p.Vars[u])*len(p.Vars) <= maxPairs && !p.keep(u, func(v int32) bool { return p.AllowsVertex(u, v) }) {
			return false
		}
	}
	return true
}

func (p *filter) keep(u int32, allows func(v int32) bool) bool {
	const stepsPerValue = 8
	m, x := p.Model, p.Vars[u]
	p.values = m.AppendValues(p.values[:0], x)
	m.Charge(stepsPerValue * len(p.values))
	for _, v := range p.values {
		if !allows(int32(v)) && !m.Remove(x, v) {
			return false
		}
	}
	return true
}
