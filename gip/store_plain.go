package gip

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/forest"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// plainStore does everything through the variables alone, as any store may.
type plainStore struct{ *Map }

func (s plainStore) check(image []int) error {
	return graph.CheckIsomorphism(s.source, s.target, image)
}

func (plainStore) checkedImage() []int { return nil }

func (s plainStore) whyNot(ctx context.Context) string { return explain(ctx, s.source, s.target) }

func (plainStore) expectRemovals() {}

func (plainStore) keepKeys(_, _ []int32) {}

func (plainStore) cells(side) *refine.Partition { return nil }

func (plainStore) guide(g *symmetries) guide { return plainGuide{g} }

// postHopeless gives side constraints variables to refer to, and fails.
func (f *Map) postHopeless() {
	for range f.source.NumVertices() {
		f.vars = append(f.vars, f.m.IntVar(0, max(f.target.NumVertices()-1, 0)))
	}
	f.m.Fail()
}

func (plainStore) relate(func(u, v int) bool) {}

func (s plainStore) forTables() (table.Store, [2]*structure.Graph) {
	return &forest.Store{}, [2]*structure.Graph{structure.Build(s.source)[0], structure.Build(s.target)[0]}
}

// plainGuide branches on the fewest values for their conflicts, knows the symmetries of the
// source graph, and has all variables compete for the same values.
type plainGuide struct{ *symmetries }

func (g plainGuide) Choose(open []cp.Var) (hints.Pair, bool) {
	window := partWindow
	if open == nil {
		open, window = g.vars, len(g.vars)
	}
	x, ok := g.mostConstrained(open[:min(window, len(open))])
	return hints.Pair{Var: x, Value: g.m.Min(x)}, ok
}

// partWindow is how many variables of a part are compared for a decision.
const partWindow = 64

func (f *Map) mostConstrained(vars []cp.Var) (best cp.Var, ok bool) {
	lowest := math.Inf(1)
	for _, x := range vars {
		size := f.m.Size(x)
		if size == 1 {
			continue
		}
		if score := float64(size) / float64(1+f.m.Conflicts(x)); score < lowest {
			best, lowest = x, score
		}
	}
	return best, best != 0
}

func (plainGuide) SetObjective([]linear.Term) {}

func (plainGuide) Stalled() bool { return false }

func (plainGuide) Restarted() {}

func (plainGuide) SymmetricFailures(_ context.Context, _ hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	return dst, nil
}

func (g plainGuide) Equivalent(ctx context.Context, p hints.Pair, dst []hints.Pair) ([]hints.Pair, error) {
	u, _ := g.vertexOf(p.Var)
	orbits, err := g.group(sourceSide).orbitsOfOpen(ctx, int32(u))
	if err != nil {
		return dst, err
	}
	return g.appendOrbit(dst, orbits, p), nil
}

func (plainGuide) ValueSymmetries(context.Context) ([]hints.ValueSymmetry, error) { return nil, nil }

func (plainGuide) SoleOrbit() func(context.Context) (*big.Int, error) { return nil }

func (g plainGuide) Link(open []cp.Var, _ []linear.Term, join func(x, y cp.Var)) {
	var first cp.Var
	for _, x := range open {
		if g.owns(x) {
			first = cmp.Or(first, x)
			join(x, first)
		}
	}
}

func (plainGuide) Least([]cp.Var, []linear.Term) int { return 0 }

func (plainGuide) Accepts([]cp.Var) bool { return true }

func (plainGuide) Work() int64 { return 0 }
