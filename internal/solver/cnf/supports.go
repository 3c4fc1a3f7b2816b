package cnf

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// SupportLiterals estimates the size of Supports.
func SupportLiterals(m *cp.Model, source, target *structure.Graph, vars []cp.Var) (literals float64) {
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

// Supports says, for each open pair (u, v) and each neighbour w of u, that w
// maps to a neighbour of v that is joined in a way that fits.
func (f *Formula) Supports(source, target *structure.Graph, vars []cp.Var, fits func(here, there int32) bool) {
	var clause []Lit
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

// SameKind is what fits under an isomorphism.
func SameKind(here, there int32) bool { return here == there }
