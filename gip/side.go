package gip

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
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
