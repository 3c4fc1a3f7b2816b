package subgraph

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// store is what Dense and Sparse share.
type store struct {
	*Problem
	m       *cp.Model
	self    cp.Handle
	vars    []cp.Var
	watched []bool
	work    int64

	// pending[done:pendingEnd] are fixed vertices whose consequences are yet to be drawn.
	pending          []int32
	done, pendingEnd int
}

func newStore(m *cp.Model, p *Problem, backing cp.Backing) store {
	return store{Problem: p, m: m, vars: m.BackedVars(backing, p.Order()), watched: make([]bool, p.Order()), pending: make([]int32, p.Order())}
}

func (s *store) Vars() []cp.Var { return s.vars }

func (s *store) Work() int64 { return s.work }

func (s *store) Attach(_ *cp.Model, self cp.Handle) { s.self = self }

func (*store) Trusted() {}

func (*store) Cost() cp.Cost { return cp.Constant }

func (s *store) Watched(i int) { s.watched[i] = true }

// shrunk is called when the domain of u has lost values and has size left.
func (s *store) shrunk(u int32, size int) {
	if size == 1 {
		s.pending[s.pendingEnd] = u
		s.m.SetInt(&s.pendingEnd, s.pendingEnd+1)
	}
	if s.watched[u] && size > 0 {
		s.m.Changed(s.vars[u])
	}
}

// nextPending returns a fixed vertex once.
func (s *store) nextPending() (u int32, ok bool) {
	if s.done == s.pendingEnd {
		return 0, false
	}
	s.m.SetInt(&s.done, s.done+1)
	return s.pending[s.done-1], true
}

// Literals implements cnf.Estimated.
func (s *store) Literals() float64 {
	literals := cnf.SupportLiterals(s.m, s.Graph, s.target.Graph, s.vars)
	if s.Induced {
		literals *= 2 + float64(len(s.target.To))/float64(s.target.Order())/2
	}
	return literals
}

// Encode implements cnf.Encodable.
func (s *store) Encode(f *cnf.Formula) {
	takers := make([][]cnf.Lit, s.target.Order())
	for _, x := range s.vars {
		for _, v := range f.Of(x).Values() {
			takers[v] = append(takers[v], f.Is(f.Of(x), v))
		}
	}
	for _, literals := range takers {
		f.AtMostOne(literals)
	}
	if f.Supports(s.Graph, s.target.Graph, s.vars, s.fits); s.Induced {
		s.encodeInduced(f, takers)
	}
}

// encodeInduced says that a used neighbour of u's image is the image of a neighbour.
func (s *store) encodeInduced(f *cnf.Formula, takers [][]cnf.Lit) {
	used := make([]cnf.Lit, len(takers))
	for v, literals := range takers {
		if used[v] = cnf.False; literals != nil {
			used[v] = f.NewLit()
		}
		for _, l := range literals {
			f.Clause(-l, used[v])
		}
	}
	var clause []cnf.Lit
	for u, x := range s.vars {
		for _, v := range f.Of(x).Values() {
			for _, y := range s.target.Neighbors(int32(v)) {
				clause = append(clause[:0], -f.Is(f.Of(x), v), -used[y])
				for _, w := range s.Neighbors(int32(u)) {
					clause = append(clause, f.Is(f.Of(s.vars[w]), int(y)))
				}
				f.Clause(clause...)
			}
		}
		if f.Failed() {
			return
		}
	}
}
