package subgraph

import "github.com/isoprop/isoprop/internal/solver/cnf"

// Literals implements cnf.Estimated.
func (s *Store) Literals() float64 {
	literals := cnf.SupportLiterals(s.m, s.Source, s.Target, s.Vars)
	if s.Induced {
		literals *= 2 + float64(len(s.Target.To))/float64(s.Target.Order())/2
	}
	return literals
}

// Encode implements cnf.Encodable.
func (s *Store) Encode(f *cnf.Formula) {
	takers := make([][]cnf.Lit, s.Target.Order())
	for _, x := range s.Vars {
		for _, v := range f.Of(x).Values() {
			takers[v] = append(takers[v], f.Is(f.Of(x), v))
		}
	}
	for _, literals := range takers {
		if !s.Shared {
			f.AtMostOne(literals)
		}
	}
	f.Supports(s.Source, s.Target, s.Vars, s.Fits)
	if s.Induced {
		s.encodeInduced(f, takers)
	}
}

// encodeInduced says that a used neighbour of u's image is the image of a neighbour.
func (s *Store) encodeInduced(f *cnf.Formula, takers [][]cnf.Lit) {
	used := make([]cnf.Lit, len(takers))
	for v, literals := range takers {
		used[v] = cnf.False
		if literals != nil {
			used[v] = f.NewLit()
		}
		for _, l := range literals {
			f.Clause(-l, used[v])
		}
	}
	var clause []cnf.Lit
	for u, x := range s.Vars {
		for _, v := range f.Of(x).Values() {
			for _, y := range s.Target.Neighbors(int32(v)) {
				clause = append(clause[:0], -f.Is(f.Of(x), v), -used[y])
				for _, w := range s.Source.Neighbors(int32(u)) {
					clause = append(clause, f.Is(f.Of(s.Vars[w]), int(y)))
				}
				f.Clause(clause...)
			}
		}
		if f.Failed() {
			return
		}
	}
}
