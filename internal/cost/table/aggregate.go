package table

import (
	"encoding/binary"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// Aggregate combines terms over the vertices and the adjacent pairs of the source graph. Its
// parts are measured from their least, so none is negative and one left out only lowers the whole.
type Aggregate struct {
	graphs           [2]*graph.Graph
	greatest, shared bool
	vertices, edges  []shiftedTerm
	base, span       wide.Int // the least that the whole can be, and how much more
	bundle, imagesOf []int
	solver           assignment.Solver
}

type shiftedTerm struct {
	Term
	origin wide.Int
}

func (t *shiftedTerm) weigh(value wide.Int) wide.Int {
	if t.Weight != 1 {
		value = value.Times(t.Weight)
	}
	return value
}

func newAggregate(f *Map, terms []Term, greatest bool) *Aggregate {
	a := &Aggregate{graphs: f.Graphs, greatest: greatest, shared: f.Shared}
	if greatest && len(terms) > 0 {
		a.base = slices.MinFunc(terms, func(s, t Term) int { return s.least().Compare(t.least()) }).least()
	}
	for _, t := range terms {
		a.add(t)
	}
	return a
}

func (a *Aggregate) add(t Term) {
	list, items := &a.vertices, a.graphs[0].NumVertices()
	if t.Edges {
		list, items = &a.edges, a.graphs[0].NumEdges()
	}
	if a.greatest {
		*list = append(*list, shiftedTerm{t, a.base})
		a.span = wide.Max(a.span, t.most().Sub(a.base))
		return
	}
	*list = append(*list, shiftedTerm{t, t.least()})
	a.base = a.base.Add(t.least().Times(items))
	a.span = a.span.Add(t.most().Sub(t.least()).Times(items))
}

// HasEdges reports whether some term is on edges.
func (a *Aggregate) HasEdges() bool { return len(a.edges) > 0 }

func (a *Aggregate) combine(x, y wide.Int) wide.Int {
	switch {
	case a.greatest:
		return wide.Max(x, y)
	case x.IsInfinite() || y.IsInfinite():
		return wide.Infinite()
	}
	return x.Add(y)
}

// broken reports that no term can raise a greatest value any more. The rest are then not read,
// so one relation can guard the next.
func (a *Aggregate) broken(value wide.Int) bool { return a.greatest && !value.Less(a.span) }

// Vertex returns the part for vertex u at v, with its loops.
func (a *Aggregate) Vertex(u, v int32) (value wide.Int) {
	for i := range a.vertices {
		if a.broken(value) {
			return value
		}
		t := &a.vertices[i]
		value = a.combine(value, t.weigh(t.At(int(u), int(v))).Sub(t.origin))
	}
	if a.HasEdges() && !a.graphs[0].Simple() {
		value = a.combine(value, a.arcs(u, u, v, v))
	}
	return value
}

// Pair returns the part for the edges between u and w, when u is at v and w at y. It is
// infinite if they do not all have an image.
func (a *Aggregate) Pair(u, w, v, y int32) wide.Int {
	value := a.arcs(u, w, v, y)
	if a.graphs[0].Directed() && !value.IsInfinite() {
		value = a.combine(value, a.arcs(w, u, y, v))
	}
	return value
}

// arcs is Pair for one direction. Parallel edges pair up so as to make each table of a sum
// least, or the greatest value of all.
func (a *Aggregate) arcs(u, w, v, y int32) (value wide.Int) {
	a.bundle = paths.EdgesBetween(a.graphs[0], int(u), int(w), a.bundle[:0])
	if len(a.bundle) == 0 {
		return value
	}
	a.imagesOf = paths.EdgesBetween(a.graphs[1], int(v), int(y), a.imagesOf[:0])
	if len(a.bundle) == 1 && len(a.imagesOf) == 1 {
		return a.edge(a.bundle[0], a.imagesOf[0], u, v)
	}
	if a.shared {
		return a.eachCheapest(u, v)
	}
	if a.greatest || !a.HasEdges() {
		return a.bottleneck(u, v)
	}
	for i := range a.edges {
		value = a.combine(value, a.cheapestPairing(&a.edges[i], u, v))
	}
	return value
}

// imageOf orients a target edge as the image of e, given that u is at v. It returns false if their labels differ.
func (a *Aggregate) imageOf(e, edge int, u, v int32) (int, bool) {
	source, target := a.graphs[0], a.graphs[1]
	first, _ := source.Edge(e)
	firstThere, _ := target.Edge(edge)
	unlabelled := !source.HasEdgeLabels() && !target.HasEdgeLabels()
	return EdgeImage(edge, (first == int(u)) != (firstThere == int(v))), unlabelled || source.EdgeLabel(e) == target.EdgeLabel(edge)
}

func (a *Aggregate) edge(e, edge int, u, v int32) (value wide.Int) {
	image, fits := a.imageOf(e, edge, u, v)
	if !fits {
		return wide.Infinite()
	}
	for i := range a.edges {
		if a.broken(value) {
			return value
		}
		t := &a.edges[i]
		value = a.combine(value, t.weigh(t.At(e, image)).Sub(t.origin))
	}
	return value
}

func (a *Aggregate) eachCheapest(u, v int32) (value wide.Int) {
	for _, e := range a.bundle {
		least := wide.Infinite()
		for _, edge := range a.imagesOf {
			least = wide.Min(least, a.edge(e, edge, u, v))
		}
		value = a.combine(value, least)
	}
	return value
}

func (a *Aggregate) cheapestPairing(t *shiftedTerm, u, v int32) wide.Int {
	count := len(a.bundle)
	least := a.solver.SolveAll(count, len(a.imagesOf), func(i, j int) wide.Int {
		image, fits := a.imageOf(a.bundle[i], a.imagesOf[j], u, v)
		if !fits {
			return wide.Infinite()
		}
		return t.At(a.bundle[i], image).Sub(t.Low)
	})
	if least.IsInfinite() {
		return least
	}
	return t.weigh(least.Add(t.Low.Times(count))).Sub(t.origin.Times(count))
}

func (a *Aggregate) bottleneck(u, v int32) wide.Int {
	var values []wide.Int
	for _, e := range a.bundle {
		for _, edge := range a.imagesOf {
			values = append(values, a.edge(e, edge, u, v))
		}
	}
	limits := slices.Compact(slices.SortedFunc(slices.Values(values), wide.Int.Compare))
	at, _ := slices.BinarySearchFunc(limits, true, func(limit wide.Int, _ bool) int {
		total := a.solver.SolveAll(len(a.bundle), len(a.imagesOf), func(i, j int) wide.Int {
			if limit.Less(values[i*len(a.imagesOf)+j]) {
				return wide.Infinite()
			}
			return wide.Int{}
		})
		if total.IsInfinite() {
			return -1
		}
		return 1
	})
	if at == len(limits) {
		return wide.Infinite()
	}
	return limits[at]
}

// AppendVertexClass appends what the aggregate can tell of a vertex of the source (0) or the target (1).
func (a *Aggregate) AppendVertexClass(dst []byte, which int, v int32) []byte {
	for _, t := range a.vertices {
		dst = binary.AppendUvarint(dst, uint64(t.classOf(which, int(v))))
	}
	if a.HasEdges() && !a.graphs[which].Simple() {
		dst = a.appendArcsClass(dst, which, v, v)
	}
	return dst
}

// AppendPairClass is AppendVertexClass for the edges between two vertices, with their labels.
func (a *Aggregate) AppendPairClass(dst []byte, which int, v, y int32) []byte {
	dst = a.appendArcsClass(dst, which, v, y)
	if a.graphs[which].Directed() {
		dst = a.appendArcsClass(dst, which, y, v)
	}
	return dst
}

func (a *Aggregate) appendArcsClass(dst []byte, which int, v, y int32) []byte {
	g := a.graphs[which]
	a.bundle = paths.EdgesBetween(g, int(v), int(y), a.bundle[:0])
	dst = binary.AppendUvarint(dst, uint64(len(a.bundle)))
	for _, e := range a.bundle {
		dst = binary.AppendUvarint(dst, uint64(len(g.EdgeLabel(e))))
		dst = append(dst, g.EdgeLabel(e)...)
		first, _ := g.Edge(e)
		for _, t := range a.edges {
			dst = t.appendEdgeClass(dst, which, e, first != int(v))
		}
	}
	return dst
}

func (t *Table) appendEdgeClass(dst []byte, which, e int, reversed bool) []byte {
	if which == 1 {
		dst = binary.AppendUvarint(dst, uint64(t.classOf(1, EdgeImage(e, reversed))))
		return binary.AppendUvarint(dst, uint64(t.classOf(1, EdgeImage(e, !reversed))))
	}
	return binary.AppendUvarint(dst, uint64(EdgeImage(int(t.classOf(0, e)), reversed && t.Oriented)))
}
