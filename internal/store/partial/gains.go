package partial

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Rates says what a map gains for a vertex or an edge with an image of the same label, and of another.
// SameEdge is at least OtherEdge, which is not negative.
type Rates struct {
	SameVertex, OtherVertex int
	SameEdge, OtherEdge     int
	// KeepLabels forbids a vertex an image with another label.
	KeepLabels bool
	// Induced requires the edges between two mapped vertices to equal those between their images.
	Induced bool
}

// Gains applies rates to the colours and kinds of two graphs. It is safe to share.
type Gains struct {
	Rates
	Shapes [2]*structure.Graph
	// labels and loops are by colour, and bundles by kind.
	labels         []int32
	loops, bundles [][]mark
	// pairs holds the gains of all pairs of kinds, if those are few.
	pairs []int
}

// mark is twice the number of an edge's label, plus 1 for an arc that enters. Lists of marks are sorted.
type mark = int32

// NewGains needs graphs of the same direction.
func NewGains(source, target *graph.Graph, rates Rates) *Gains {
	const fewKinds = 128
	g := &Gains{Rates: rates, Shapes: [2]*structure.Graph(structure.Build(source, target))}
	g.bundles = make([][]mark, max(len(g.Shapes[0].Kinds), 1))
	numbers := labelNumbers{}
	for i, original := range [2]*graph.Graph{source, target} {
		for v := range int32(original.NumVertices()) {
			g.describe(original, g.Shapes[i], v, numbers)
		}
	}
	for i := 0; len(g.bundles) <= fewKinds && i < len(g.bundles)*len(g.bundles); i++ {
		g.pairs = append(g.pairs, g.between(g.bundles[i/len(g.bundles)], g.bundles[i%len(g.bundles)]))
	}
	return g
}

// labelNumbers counts from 1.
type labelNumbers map[string]int32

func (n labelNumbers) of(label string) int32 {
	if n[label] == 0 {
		n[label] = int32(len(n) + 1)
	}
	return n[label]
}

func (n labelNumbers) marks(g *graph.Graph, v, w int32) (marks []mark) {
	for _, e := range paths.EdgesBetween(g, int(v), int(w), nil) {
		marks = append(marks, 2*n.of(g.EdgeLabel(e)))
	}
	if g.Directed() && v != w {
		for _, e := range paths.EdgesBetween(g, int(w), int(v), nil) {
			marks = append(marks, 2*n.of(g.EdgeLabel(e))+1)
		}
	}
	slices.Sort(marks)
	return marks
}

func (g *Gains) describe(original *graph.Graph, shape *structure.Graph, v int32, numbers labelNumbers) {
	color := shape.ColorOf(v)
	for int(color) >= len(g.labels) {
		g.labels, g.loops = append(g.labels, 0), append(g.loops, nil)
	}
	if g.labels[color] == 0 {
		g.labels[color], g.loops[color] = numbers.of(original.VertexLabel(int(v))), numbers.marks(original, v, v)
	}
	for at := shape.Start[v]; at < shape.Start[v+1]; at++ {
		if kind := shape.KindAt(at); g.bundles[kind] == nil {
			g.bundles[kind] = numbers.marks(original, v, shape.To[at])
		}
	}
}

func (g *Gains) between(here, there []mark) int {
	var ways [2][2]int
	for side, marks := range [2][]mark{here, there} {
		for _, m := range marks {
			ways[side][m&1]++
		}
	}
	same := 0
	for len(here) > 0 && len(there) > 0 {
		a, b := here[0], there[0]
		if a == b {
			same++
		}
		if a <= b {
			here = here[1:]
		}
		if a >= b {
			there = there[1:]
		}
	}
	return same*(g.SameEdge-g.OtherEdge) + (min(ways[0][0], ways[1][0])+min(ways[0][1], ways[1][1]))*g.OtherEdge
}

// Pair returns the gain of the edges of one kind on those of another.
func (g *Gains) Pair(here, there int32) int {
	if g.pairs != nil {
		return g.pairs[int(here)*len(g.bundles)+int(there)]
	}
	return g.between(g.bundles[here], g.bundles[there])
}

// Vertex returns the gain of u at v with its loops, and whether that is allowed.
func (g *Gains) Vertex(u, v int32) (gain int, allowed bool) {
	here, there := g.Shapes[0].ColorOf(u), g.Shapes[1].ColorOf(v)
	gain = g.between(g.loops[here], g.loops[there])
	if g.labels[here] != g.labels[there] {
		return gain + g.OtherVertex, !g.KeepLabels
	}
	return gain + g.SameVertex, here == there || !g.Induced
}

// Label returns a number for the label of a vertex of the source (0) or the target (1).
func (g *Gains) Label(which int, v int32) int32 { return g.labels[g.Shapes[which].ColorOf(v)] }
