package gip

import (
	"fmt"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/propagators"
	"github.com/isoprop/isoprop/internal/structure"
)

// maxEdgeFilterPairs bounds the sum of the Edge filter's domain sizes, since
// the matching graph and the trail grow with it.
const maxEdgeFilterPairs = 100_000_000

// postEdges posts the binary decomposition. As in the paper, a vertex starts
// with the target vertices of its degree, and here also of its colour.
func (f *Map) postEdges(source, target *structure.Graph) error {
	type class struct{ color, degree int32 }
	classOf := func(g *structure.Graph, v int) class { return class{g.ColorOf(int32(v)), g.Degree(int32(v))} }
	values := map[class][]int{}
	for v := range target.Order() {
		values[classOf(target, v)] = append(values[classOf(target, v)], v)
	}
	pairs := 0
	for u := range source.Order() {
		pairs += len(values[classOf(source, u)])
	}
	if pairs > maxEdgeFilterPairs {
		return fmt.Errorf("the edge filter would hold %d candidate pairs, more than its limit of %d; use another filter", pairs, maxEdgeFilterPairs)
	}
	var classes []class
	members := map[class][]cp.Var{}
	for u := range source.Order() {
		c := classOf(source, u)
		if members[c] == nil {
			classes = append(classes, c)
		}
		x := f.m.SparseVar(values[c])
		f.vars, members[c] = append(f.vars, x), append(members[c], x)
	}
	// Classes share no value, so an all-different on each is one on all.
	for _, c := range classes {
		f.m.Post(constraints.AllDifferent(members[c]...))
	}
	f.m.AddPropagator(propagators.NewEdges(source, target, f.vars))
	return nil
}
