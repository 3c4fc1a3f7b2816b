package draw

import (
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
)

// Graphs up to wholeOrder are drawn whole, and of larger ones at most so many vertices.
const wholeOrder = 80

// overlay lays two graphs on each other along a partial map. Its vertices are those of the
// first graph, and then those of the second that are no image.
type overlay struct {
	graphs [2]*graph.Graph
	// numbers holds the overlay's vertex for each of a graph's, and members the inverse, or -1.
	numbers, members [2][]int
	// shown lists the vertices in the picture, and place is its inverse.
	shown []int
	place map[int]int
}

// Edits draws both graphs alike, with the edits in colour. It reports whether it shows them whole.
func Edits(graphs [2]*graph.Graph, image []int, edits []gip.Edit) (panels [2]*Panel, whole bool) {
	o := newOverlay(graphs, image)
	whole = len(o.members[0]) <= wholeOrder
	for x := 0; whole && x < len(o.members[0]); x++ {
		o.show(x)
	}
	o.showAround(edits)
	places := layOut(o.union())
	var index [2]map[int]int
	for side := range panels {
		panels[side], index[side] = o.panel(side, places)
	}
	for _, e := range edits {
		for side, p := range panels {
			if e.Operation == "relabel" || side == sideOf(e) {
				p.mark(e.Operation, o.endsIn(e, index[side]))
			}
		}
	}
	return panels, whole
}

func sideOf(e gip.Edit) int {
	if e.Operation == "add" {
		return 1
	}
	return 0
}

func newOverlay(graphs [2]*graph.Graph, image []int) *overlay {
	o := &overlay{graphs: graphs, place: map[int]int{}}
	o.numbers[1] = slices.Repeat([]int{-1}, graphs[1].NumVertices())
	for u, v := range image {
		o.numbers[0] = append(o.numbers[0], u)
		o.members[0], o.members[1] = append(o.members[0], u), append(o.members[1], v)
		if v >= 0 {
			o.numbers[1][v] = u
		}
	}
	for v, x := range o.numbers[1] {
		if x < 0 {
			o.numbers[1][v] = len(o.members[0])
			o.members[0], o.members[1] = append(o.members[0], -1), append(o.members[1], v)
		}
	}
	return o
}

func (o *overlay) show(x int) {
	if _, shown := o.place[x]; !shown && len(o.shown) < wholeOrder {
		o.place[x] = len(o.shown)
		o.shown = append(o.shown, x)
	}
}

// showAround shows the ends of the edits, and then a few neighbours of each, two steps deep.
func (o *overlay) showAround(edits []gip.Edit) {
	const steps, fewNeighbors = 2, 5
	for _, e := range edits {
		for _, v := range e.Ends {
			o.show(o.numbers[sideOf(e)][v])
		}
	}
	for range steps {
		for _, x := range o.shown {
			for side, g := range o.graphs {
				if v := o.members[side][x]; v >= 0 {
					around := slices.Concat(g.Neighbors(v), g.InNeighbors(v))
					for _, w := range around[:min(len(around), fewNeighbors)] {
						o.show(o.numbers[side][w])
					}
				}
			}
		}
	}
}

// eachEdge visits the edges of one graph between shown vertices, with their places.
func (o *overlay) eachEdge(side int, visit func(e, from, to int)) {
	for e := range o.graphs[side].NumEdges() {
		v, w := o.graphs[side].Edge(e)
		from, first := o.place[o.numbers[side][v]]
		to, second := o.place[o.numbers[side][w]]
		if first && second {
			visit(e, from, to)
		}
	}
}

func (o *overlay) union() *graph.Graph {
	b := graph.NewBuilder(len(o.shown), false)
	for side := range o.graphs {
		o.eachEdge(side, func(_, from, to int) { b.AddEdge(from, to) })
	}
	g, _ := b.Build() // all ends are in range
	return g
}

// panel returns one graph's part of the picture, and its vertex for each of the overlay's.
func (o *overlay) panel(side int, places []point) (*Panel, map[int]int) {
	g, index := o.graphs[side], map[int]int{}
	b := graph.NewBuilder(0, g.Directed())
	p := &Panel{fills: map[int]string{}, inks: map[[2]int]string{}}
	for place, x := range o.shown {
		if v := o.members[side][x]; v >= 0 {
			index[x] = b.AddVertex(g.Name(v))
			b.SetVertexAttribute(graph.LabelAttribute, index[x], shownValue(g.VertexLabel(v)))
			p.places, p.class = append(p.places, places[place]), append(p.class, 0)
		}
	}
	o.eachEdge(side, func(e, from, to int) {
		b.SetEdgeAttribute(graph.LabelAttribute, b.AddEdge(index[o.shown[from]], index[o.shown[to]]), shownValue(g.EdgeLabel(e)))
	})
	p.g, _ = b.Build() // all ends are in range
	return p, index
}

func shownValue(label string) graph.Value {
	if label == "" {
		return graph.Value{}
	}
	return graph.Text(shownLabel(label))
}

// endsIn returns the vertices of an edit in a panel, or nil if one is not shown.
func (o *overlay) endsIn(e gip.Edit, index map[int]int) (ends []int) {
	for _, v := range e.Ends {
		end, shown := index[o.numbers[sideOf(e)][v]]
		if !shown {
			return nil
		}
		ends = append(ends, end)
	}
	return ends
}

func (p *Panel) mark(operation string, ends []int) {
	colours := map[string][2]string{"delete": {"#f4a6a6", "#d22222"}, "add": {"#a6e3b0", "#1a9641"}, "relabel": {"#a9c8f5", "#2166d0"}}[operation]
	switch len(ends) {
	case 1:
		p.fills[ends[0]] = colours[0]
	case 2:
		p.inks[p.pair(ends[0], ends[1])] = colours[1]
	}
}
