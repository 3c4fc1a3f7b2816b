package gip

import (
	"fmt"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/propagators"
)

// pairwiseStore gives each vertex a domain of the kernel's, for the Edge filter.
type pairwiseStore struct{ plainStore }

// maxEdgeFilterPairs bounds the sum of the Edge filter's domain sizes, since
// the matching graph and the trail grow with it.
const maxEdgeFilterPairs = 100_000_000

// postPairwise posts the binary decomposition. As in the paper, a vertex starts
// with the target vertices of its degree, and here also of its colour.
func (f *Map) postPairwise() error {
	f.store = pairwiseStore{plainStore{f}}
	pair := structure.Build(f.source, f.target)
	source, target := pair[0], pair[1]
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
		f.vars = append(f.vars, f.m.SparseVar(values[c]))
		members[c] = append(members[c], f.vars[u])
	}
	// Classes share no value, so an all-different on each is one on all.
	for _, c := range classes {
		f.m.Post(constraints.AllDifferent(members[c]...))
	}
	f.m.AddPropagator(propagators.Edge(f.source, f.target, f.vars))
	return nil
}
