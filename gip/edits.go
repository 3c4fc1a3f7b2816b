package gip

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/store/partial"
)

// EditCosts holds the cost of each kind of edit. None may be negative.
type EditCosts struct {
	AddVertex, DeleteVertex, RelabelVertex int
	AddEdge, DeleteEdge, RelabelEdge       int
}

// Edit adds, deletes or relabels one vertex or edge.
type Edit struct {
	// Operation is "add", "delete" or "relabel".
	Operation string
	// Ends holds a vertex, or the two ends of an edge. An addition has the numbers of the target
	// graph, and the others those of the source.
	Ends []int
	// From and To are labels, as Graph.VertexLabel and EdgeLabel give them.
	From, To string
}

func (c *EditCosts) orUnit() EditCosts {
	if c == nil {
		return EditCosts{1, 1, 1, 1, 1, 1}
	}
	return *c
}

func (c EditCosts) list() []int {
	return []int{c.AddVertex, c.DeleteVertex, c.RelabelVertex, c.AddEdge, c.DeleteEdge, c.RelabelEdge}
}

func (c EditCosts) validate(a, b *graph.Graph) error {
	const headroom = 1 << 16
	if slices.Min(c.list()) < 0 {
		return errors.New("the cost of an edit cannot be negative")
	}
	if slices.Max(c.list()) > cp.MaxValue/headroom/(1+a.NumVertices()+a.NumEdges()+b.NumVertices()+b.NumEdges()) {
		return fmt.Errorf("%w: the costs of edits are too large for these graphs", cp.ErrOverflow)
	}
	return nil
}

// rates says what a map saves, beside deleting all of one graph and adding all of the other.
func (c EditCosts) rates() partial.Rates {
	vertex, edge := c.AddVertex+c.DeleteVertex, c.AddEdge+c.DeleteEdge
	return partial.Rates{SameVertex: vertex, OtherVertex: vertex - c.RelabelVertex, SameEdge: edge, OtherEdge: max(edge-c.RelabelEdge, 0)}
}

func (c EditCosts) ceiling(a, b *graph.Graph) int {
	return c.DeleteVertex*a.NumVertices() + c.DeleteEdge*a.NumEdges() + c.AddVertex*b.NumVertices() + c.AddEdge*b.NumEdges()
}

func (c EditCosts) total(edits []Edit) (total int) {
	for _, e := range edits {
		total += c.list()[3*(len(e.Ends)-1)+slices.Index([]check.Operation{check.Add, check.Delete, check.Relabel}, check.Operation(e.Operation))]
	}
	return total
}

// lowerBound counts labels, and compares the degrees in order.
func (c EditCosts) lowerBound(a, b *graph.Graph) int {
	var degrees [2][]int
	for i, g := range [2]*graph.Graph{a, b} {
		degrees[i] = make([]int, max(a.NumVertices(), b.NumVertices()))
		for v := range g.NumVertices() {
			degrees[i][v] = g.Degree(v)
		}
		slices.Sort(degrees[i])
	}
	keptEnds := 0
	for i, degree := range degrees[0] {
		keptEnds += min(degree, degrees[1][i])
	}
	r, vertices, edges := c.rates(), min(a.NumVertices(), b.NumVertices()), keptEnds/2
	sameVertices := commonLabels([2]int{a.NumVertices(), b.NumVertices()}, a.VertexLabel, b.VertexLabel)
	sameEdges := min(edges, commonLabels([2]int{a.NumEdges(), b.NumEdges()}, a.EdgeLabel, b.EdgeLabel))
	return c.ceiling(a, b) - sameVertices*r.SameVertex - (vertices-sameVertices)*max(r.OtherVertex, 0) - sameEdges*r.SameEdge - (edges-sameEdges)*r.OtherEdge
}

func commonLabels(counts [2]int, labels ...func(int) string) (common int) {
	tallies := map[string]*[2]int{}
	last, tally := "", new([2]int)
	tallies[last] = tally
	for side, count := range counts {
		for item := range count {
			if label := labels[side](item); label != last {
				last, tally = label, cmp.Or(tallies[label], new([2]int))
				tallies[last] = tally
			}
			tally[side]++
		}
	}
	for _, tally := range tallies {
		common += min(tally[0], tally[1])
	}
	return common
}

// editLister finds the cheapest edits that go with a partial map.
type editLister struct {
	a, b            *graph.Graph
	image, preimage []int
	relabels        bool
	// The edits, in the order in which they can be applied.
	deletedEdges, vertices, otherEdges []Edit
	here, there                        []farEnd
}

// farEnd is an edge seen from one end. vertex is the other end in the target graph, or its image.
type farEnd struct {
	vertex int
	label  string
}

func listEdits(a, b *graph.Graph, image []int, c EditCosts) []Edit {
	l := editLister{a: a, b: b, image: image, preimage: invert(image, b.NumVertices()), relabels: c.RelabelEdge <= c.AddEdge+c.DeleteEdge}
	for e := range a.NumEdges() {
		if from, to := a.Edge(e); image[from] == Unmapped || image[to] == Unmapped {
			l.deletedEdges = append(l.deletedEdges, Edit{string(check.Delete), []int{from, to}, a.EdgeLabel(e), ""})
		}
	}
	for u, v := range image {
		if v == Unmapped {
			l.vertices = append(l.vertices, Edit{string(check.Delete), []int{u}, a.VertexLabel(u), ""})
			continue
		}
		if a.VertexLabel(u) != b.VertexLabel(v) {
			l.vertices = append(l.vertices, Edit{string(check.Relabel), []int{u}, a.VertexLabel(u), b.VertexLabel(v)})
		}
		l.compareEdges(u, v)
	}
	for v, u := range l.preimage {
		if u == Unmapped {
			l.vertices = append(l.vertices, Edit{string(check.Add), []int{v}, "", b.VertexLabel(v)})
		}
	}
	for e := range b.NumEdges() {
		if from, to := b.Edge(e); l.preimage[from] == Unmapped || l.preimage[to] == Unmapped {
			l.otherEdges = append(l.otherEdges, Edit{string(check.Add), []int{from, to}, "", b.EdgeLabel(e)})
		}
	}
	return slices.Concat(l.deletedEdges, l.vertices, l.otherEdges)
}

func invert(image []int, targets int) []int {
	preimage := slices.Repeat([]int{Unmapped}, targets)
	for u, v := range image {
		if v != Unmapped {
			preimage[v] = u
		}
	}
	return preimage
}

// farEnds lists the edges from x to mapped vertices, sorted. An undirected one is listed at one end.
func (l *editLister) farEnds(dst []farEnd, g *graph.Graph, x int, inTarget func(w int) int) []farEnd {
	for i, w := range g.Neighbors(x) {
		end := farEnd{vertex: inTarget(int(w))}
		if end.vertex == Unmapped || l.preimage[end.vertex] == Unmapped || !g.Directed() && l.preimage[end.vertex] < l.preimage[inTarget(x)] {
			continue
		}
		if g.HasEdgeLabels() {
			end.label = g.EdgeLabel(int(g.OutEdges(x)[i]))
		}
		dst = append(dst, end)
	}
	slices.SortFunc(dst, compareEnds)
	return dst
}

func compareEnds(x, y farEnd) int { return cmp.Or(x.vertex-y.vertex, cmp.Compare(x.label, y.label)) }

func (l *editLister) compareEdges(u, v int) {
	l.here = l.farEnds(l.here[:0], l.a, u, func(w int) int { return l.image[w] })
	l.there = l.farEnds(l.there[:0], l.b, v, func(y int) int { return y })
	here, there := withoutCommon(l.here, l.there)
	for len(here)+len(there) > 0 {
		switch {
		case len(here) > 0 && len(there) > 0 && here[0].vertex == there[0].vertex && l.relabels:
			l.otherEdges = append(l.otherEdges, Edit{string(check.Relabel), []int{u, l.preimage[here[0].vertex]}, here[0].label, there[0].label})
			here, there = here[1:], there[1:]
		case len(there) == 0 || len(here) > 0 && here[0].vertex <= there[0].vertex:
			l.deletedEdges = append(l.deletedEdges, Edit{string(check.Delete), []int{u, l.preimage[here[0].vertex]}, here[0].label, ""})
			here = here[1:]
		default:
			l.otherEdges = append(l.otherEdges, Edit{string(check.Add), []int{v, there[0].vertex}, "", there[0].label})
			there = there[1:]
		}
	}
}

// withoutCommon returns what two sorted lists do not share, in their memory.
func withoutCommon(a, b []farEnd) (onlyA, onlyB []farEnd) {
	onlyA, onlyB = a[:0], b[:0]
	for len(a) > 0 && len(b) > 0 {
		switch order := compareEnds(a[0], b[0]); {
		case order < 0:
			onlyA, a = append(onlyA, a[0]), a[1:]
		case order > 0:
			onlyB, b = append(onlyB, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(onlyA, a...), append(onlyB, b...)
}

func checkEdits(a, b *graph.Graph, image []int, edits []Edit) error {
	plain := make([]check.Edit, len(edits))
	for i, e := range edits {
		plain[i] = check.Edit{Operation: check.Operation(e.Operation), Ends: e.Ends, From: e.From, To: e.To}
	}
	return check.Edits(a, b, image, plain)
}
