package post

import (
	"slices"

	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// relater hands the terms of a conjunction to a map, as relations.
type relater struct {
	*compiler
	f *expr.Map
	// keysEdges says that an edge is an item of its own in a sum.
	keysEdges bool
}

func (r relater) require(made *relation.Relation) { r.posted[r.f.Number].tables.Require(made) }

func (r relater) enforce(n *expr.Node) {
	n = r.unwrapped(r.undecided(n))
	switch {
	case !n.Unknown:
		r.enforceLiteral(truth(r.Holds(n)))
	case n.Op == expr.OpAll && !expr.IsOneEquality(n):
		r.guardedItems(n, func(item *expr.Node) bool {
			r.enforce(item)
			return item.Unknown || r.Holds(item)
		})
	default:
		r.expand(n, 1)
		if r.f.Partial != nil || !r.enforceWindows(n) {
			r.enforceTest(n)
		}
	}
}

// undecided returns the one operand of a disjunction that its known ones leave, or else the disjunction.
func (r relater) undecided(n *expr.Node) *expr.Node {
	last := len(n.Operands) - 1
	if n.Op != expr.OpAny || n.Clauses != nil || slices.IndexFunc(n.Operands, func(operand *expr.Node) bool { return operand.Unknown }) != last {
		return n
	}
	if at := slices.IndexFunc(n.Operands[:last], r.Holds); at >= 0 {
		return n.Operands[at]
	}
	return r.undecided(n.Operands[last])
}

// itemsOf appends the items whose images n reads. Unless edges are wanted, their ends stand for those that they determine.
func (r relater) itemsOf(items []int32, n *expr.Node, wantEdges bool) []int32 {
	var item int
	switch {
	case !n.Unknown:
		return items
	case n.Op == expr.OpImage:
		item = r.Value(n.Operands[0])
	case n.Op == expr.OpEdgeImage && (wantEdges || r.f.Chooses):
		item = r.f.Source.NumVertices() + r.Value(n.Operands[2])
	case n.Op == expr.OpEdgeImage:
		return r.itemsOf(r.itemsOf(items, n.Operands[0], false), n.Operands[1], false)
	default:
		r.Items(n, func(operand *expr.Node) bool {
			items = r.itemsOf(items, operand, wantEdges)
			return true
		})
		return items
	}
	if slices.Contains(items, int32(item)) {
		return items
	}
	return append(items, int32(item))
}

// readItems is itemsOf for a whole term. It also reads what a guard keeps from being evaluated, so it reports no error.
func (r relater) readItems(n *expr.Node, wantEdges bool) []int32 {
	defer func(before bool) { r.Lenient = before }(r.Lenient)
	r.Lenient = true
	return r.itemsOf(nil, n, wantEdges)
}

// suppose returns a function that gives one of some items its image in an evaluator.
func (r relater) suppose(e *eval.Evaluator, items []int32) func(i, image int) {
	for _, item := range items {
		s := eval.Supposition{Map: r.f, Vertex: int(item)}
		if s.Vertex >= r.f.Source.NumVertices() {
			s.Vertex, s.IsEdge = s.Vertex-r.f.Source.NumVertices(), true
		}
		e.Supposed = append(e.Supposed, s)
	}
	return func(i, image int) {
		s := &e.Supposed[i]
		s.Image = image
		if s.IsEdge {
			s.Image, _ = table.SplitEdgeImage(image)
		}
	}
}

func (r relater) enforceTest(n *expr.Node) {
	made := &relation.Relation{Items: r.readItems(n, false)}
	e := r.fork()
	suppose := r.suppose(e, made.Items)
	made.Test = func(images []int) bool {
		for i, image := range images {
			suppose(i, image)
		}
		e.Impossible = false
		return e.Holds(n) && !e.Impossible
	}
	if len(made.Items) == 0 {
		r.enforceLiteral(truth(made.Test(nil)))
		return
	}
	if len(made.Items) == 2 && r.f.Partial == nil {
		r.addAround(made, n)
	}
	r.require(made)
}

// addAround lists the images that go with another, where adjacency or a distance decides.
func (r relater) addAround(made *relation.Relation, n *expr.Node) {
	isOnImages := func(n *expr.Node) bool { return n.Operands[0].Op == expr.OpImage && n.Operands[1].Op == expr.OpImage }
	negated := n.Op == expr.OpNot
	if negated {
		n = n.Operands[0]
	}
	if n.Op == expr.OpAdjacent && isOnImages(n) {
		g := n.Operands[0].Graph
		made.Outside = negated
		made.Around = func(given, image int, dst []int32) []int32 {
			if given == 0 {
				return append(dst, g.Neighbors(image)...)
			}
			return append(dst, g.InNeighbors(image)...)
		}
		return
	}
	w, isLinear := r.windowOf(n)
	if isLinear && !negated && !w.outside && len(w.atoms) == 1 && w.atoms[0].n.Op == expr.OpDistance && isOnImages(w.atoms[0].n) {
		addBall(made, w.atoms[0], w.Range)
	}
}

// addBall takes the range of a multiple of a distance.
func addBall(made *relation.Relation, distance atom, r relation.Range) {
	factor, metric := wide.FromBig(distance.factor), distance.e.MetricOf(distance.n)
	if distance.factor.Sign() < 0 {
		factor, r = factor.Neg(), r.Negated()
	}
	made.Outside = r.Has(wide.FromBig(distance.n.Constant).Mul(factor))
	radius := wide.Min(r.High, wide.FromBig(distance.n.Constant).Mul(factor))
	if made.Outside {
		radius = wide.Max(r.Low, wide.Int{}).Sub(wide.Of(1))
	}
	radius = wide.FromBig(expr.Integer(0).Div(wide.Max(radius, wide.Int{}).Big(), factor.Big()))
	made.Around = func(given, image int, dst []int32) []int32 {
		ball := metric.Around(image, given == 1, radius)
		for i, v := range ball.Vertices {
			if r.Has(ball.Distances[i].Mul(factor)) != made.Outside {
				dst = append(dst, v)
			}
		}
		return dst
	}
}
