package gip

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/relation"
)

// relations holds the conditions on several images that a matcher can take.
type relations struct {
	stated []*relation.Relation
	// enforcing holds the propagators that stand for them, and for the choice among parallel edges.
	enforcing []span
}

// RelateImages requires allows(v, y) for the image v of source vertex u and the image y of another one, w.
func (f *Map) RelateImages(u, w int, allows func(v, y int) bool) {
	if u == w || min(u, w) < 0 || max(u, w) >= len(f.vars) {
		f.m.Abort(fmt.Errorf("%w: %d and %d are not two vertices of the source", cp.ErrMisuse, u, w))
		return
	}
	test := func(images []int) bool { return allows(images[0], images[1]) }
	f.require(&relation.Relation{Items: []int32{int32(u), int32(w)}, Test: test})
}

// Require implements table.Poster.
func (c *constraint) Require(r *relation.Relation) { (*Map)(c).require(r) }

func (f *Map) require(r *relation.Relation) {
	f.relations.stated = append(f.relations.stated, r)
	a := arguments{Map: f}
	for _, item := range r.Items {
		a.add(int(item))
	}
	f.opaque(func() {
		f.enforcing(func() {
			f.m.Post(constraints.Function(a.vars, f.m.Constant(0), func(values []int) (int, bool) { return 0, a.read(values) && r.Holds(a.images) }))
		})
	})
}

func (f *Map) enforcing(post func()) {
	first := f.m.NumPropagators()
	post()
	f.relations.enforcing = append(f.relations.enforcing, span{first, f.m.NumPropagators()})
}

// arguments are the variables that give some items their images.
type arguments struct {
	*Map
	vars   []cp.Var
	items  []argument
	images []int
}

// argument holds indexes of variables. A vertex has only a tail, and the edge -1.
type argument struct{ edge, tail, head, rank int }

func (a *arguments) indexOf(x cp.Var) int {
	if !slices.Contains(a.vars, x) {
		a.vars = append(a.vars, x)
	}
	return slices.Index(a.vars, x)
}

func (a *arguments) add(item int) {
	vertices := a.Map.vars
	if item < len(vertices) {
		a.items = append(a.items, argument{edge: -1, tail: a.indexOf(vertices[item])})
		return
	}
	e := item - len(vertices)
	from, to := a.source.Edge(e)
	rank := a.m.Constant(0)
	if a.edges != nil {
		rank = a.edges.ranks[e]
	}
	a.items = append(a.items, argument{e, a.indexOf(vertices[from]), a.indexOf(vertices[to]), a.indexOf(rank)})
}

// read finds the images for values of the variables. It returns false if an edge has none.
func (a *arguments) read(values []int) bool {
	a.images = a.images[:0]
	for _, item := range a.items {
		image := values[item.tail]
		if item.edge >= 0 {
			image = a.edgeImageOf(item.edge, image, values[item.head], values[item.rank])
		}
		if item.edge >= 0 && image == Unmapped {
			return false
		}
		a.images = append(a.images, image)
	}
	return true
}
