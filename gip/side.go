package gip

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/propagators"
)

// Reads lists all that some constraints can tell about one graph.
type Reads struct {
	VertexAttributes, EdgeAttributes []string
	// Named are the vertices that they treat specially. All says that any may be.
	Named []int
	All   bool
}

// Declare runs post, which adds constraints on the map, with the promise that
// every automorphism that keeps what they read sends solutions to solutions.
// Symmetry breaking then stays on. Without it, a function given to this package
// turns symmetry breaking off, and any other constraint pins the variables that
// it watches and their values.
func (f *Map) Declare(source, target Reads, post func()) {
	for s, reads := range [2]Reads{source, target} {
		own := &f.reads[s]
		own.vertexAttributes = append(own.vertexAttributes, reads.VertexAttributes...)
		own.edgeAttributes = append(own.edgeAttributes, reads.EdgeAttributes...)
		own.everything = own.everything || reads.All
		for _, v := range reads.Named {
			own.named = append(own.named, int32(v))
		}
	}
	defer func(before bool) { f.promised = before }(f.promised)
	f.promised = true
	f.declare(post)
}

// opaque posts constraints that call a function of the caller's.
func (f *Map) opaque(post func()) { f.Declare(Reads{All: !f.promised}, Reads{All: !f.promised}, post) }

// Pin requires source vertex u to map to target vertex v.
func (f *Map) Pin(u, v int) { f.Allow(u, v) }

// Allow requires source vertex u to map to one of the targets.
func (f *Map) Allow(u int, targets ...int) {
	f.restrict(u, targets, func(x cp.Var, set []int) {
		possible := slices.DeleteFunc(set, func(v int) bool { return !f.m.Contains(x, v) })
		if len(possible) == 1 {
			f.m.Assign(x, possible[0])
			return
		}
		for _, v := range f.m.AppendValues(nil, x) {
			if _, found := slices.BinarySearch(possible, v); !found {
				f.m.Remove(x, v)
			}
		}
	})
}

// Forbid requires source vertex u to map to none of the targets.
func (f *Map) Forbid(u int, targets ...int) {
	f.restrict(u, targets, func(x cp.Var, set []int) {
		for _, v := range set {
			f.m.Remove(x, v)
		}
	})
}

func (f *Map) restrict(u int, targets []int, apply func(x cp.Var, set []int)) {
	set := slices.Compact(slices.Sorted(slices.Values(targets)))
	if u < 0 || u >= len(f.vars) || len(set) > 0 && (set[0] < 0 || set[len(set)-1] >= f.target.NumVertices()) {
		f.m.Abort(fmt.Errorf("gip: no such vertex among %d and %v", u, targets))
		return
	}
	f.reads[targetSide].sets = append(f.reads[targetSide].sets, slices.Clone(set))
	f.Declare(Reads{Named: []int{u}}, Reads{}, func() {
		f.store.expectRemovals()
		apply(f.vars[u], set)
	})
}

// RelateVertices requires allows(u, v) for each source vertex u and its image v.
// On large classes of vertices it is called only for the pairs that are tried.
func (f *Map) RelateVertices(allows func(u, v int) bool) {
	f.relations = append(f.relations, allows)
	f.opaque(func() { f.store.relate(allows) })
}

// function posts a propagator that the map's own Check stands for.
func (f *Map) function(arguments []cp.Var, result cp.Var, evaluate func([]int) (int, bool)) {
	const limit = 1024
	f.m.AddPropagator(propagators.Function(arguments, result, limit, evaluate))
}

func (f *Map) keepsRelations(image []int) bool {
	for _, allows := range f.relations {
		for u, v := range image {
			if !allows(u, v) {
				return false
			}
		}
	}
	return len(f.edgeRelations) == 0 || f.keepsEdgeRelations(image)
}

// VertexCost returns a variable for the sum of cost(u, v) over each source vertex
// u and its image v. Bound it for a budget, or minimize it. Each class of vertices
// adds the cost of its best assignment to the bound. A cost outside low..high
// aborts the model, as does a sum that could overflow.
func (f *Map) VertexCost(low, high int, cost func(u, v int) int) (total cp.Var) {
	if !f.costsFit(low, high, len(f.vars)) {
		return 0
	}
	cost = f.within(low, high, cost)
	f.opaque(func() { total = f.store.vertexCost(low, high, cost) })
	f.m.Post(check(func() bool {
		sum := 0
		for u, v := range f.Image() {
			sum += cost(u, v)
		}
		return sum == f.m.Value(total)
	}))
	return total
}

func (f *Map) sum(terms []cp.Var, constant int) cp.Var {
	return constraints.Sum(f.m, slices.Repeat([]int{1}, len(terms)), terms, constant)
}

// costsFit leaves room for the duals of an assignment as well as for the sum.
func (f *Map) costsFit(low, high, terms int) bool {
	const headroom = 4
	limit := cp.MaxValue / headroom / max(terms, 1)
	if low < -limit || high > limit {
		f.m.Abort(fmt.Errorf("%w: %d costs in %d..%d", cp.ErrOverflow, terms, low, high))
	} else if low > high {
		f.m.Abort(fmt.Errorf("gip: the range of costs %d..%d is empty", low, high))
	}
	return -limit <= low && low <= high && high <= limit
}

func (f *Map) within(low, high int, cost func(a, b int) int) func(a, b int) int {
	return func(a, b int) int {
		value := cost(a, b)
		if value < low || value > high {
			f.m.Abort(fmt.Errorf("gip: the cost %d is outside %d..%d", value, low, high))
		}
		return min(max(value, low), high)
	}
}

// check is a constraint whose propagators are already posted.
type check func() bool

func (check) Post(*cp.Model) {}

func (c check) Check(*cp.Model) bool { return c() }
