// Package draw makes pictures of graphs and of answers about them.
package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
)

// A picture of more would show nothing.
const (
	maxVertices = 400
	maxEdges    = 5000
)

// Check refuses graphs that are too large to draw.
func Check(graphs ...*graph.Graph) error {
	for _, g := range graphs {
		if g.NumVertices() > maxVertices || g.NumEdges() > maxEdges {
			return fmt.Errorf("--draw takes at most %d vertices and %d edges, and a graph has %d and %d", maxVertices, maxEdges, g.NumVertices(), g.NumEdges())
		}
	}
	return nil
}

// Picture is rows of graphs under a caption.
type Picture struct {
	Caption string
	Rows    [][]*Panel
}

// Panel is one graph.
type Panel struct {
	Title string
	g     *graph.Graph
	// class numbers the colours from 1; 0 is grey.
	class  []int
	places []point
	// strong and dashed hold pairs of vertices. A dashed one need not be an edge.
	strong, dashed map[[2]int]bool
	// fills and inks hold colours that replace those of vertices and of the edges between pairs.
	fills map[int]string
	inks  map[[2]int]string
}

// Plain shows a graph in grey.
func Plain(title string, g *graph.Graph) *Panel {
	return &Panel{Title: title, g: g, class: make([]int, g.NumVertices()), places: layOut(g), strong: map[[2]int]bool{}, dashed: map[[2]int]bool{}}
}

// Orbits colours each of the given sets, and dashes the changed edges.
func Orbits(title string, g *graph.Graph, orbits [][]int, changed [][2]int) *Panel {
	p := Plain(title, g)
	for i, orbit := range orbits {
		for _, v := range orbit {
			p.class[v] = i + 1
		}
	}
	for _, e := range changed {
		p.dashed[p.pair(e[0], e[1])] = true
	}
	return p
}

// Map gives each vertex and its image one colour. Isomorphic graphs without coordinates of
// their own are laid out alike.
func Map(source, target *Panel, image []int) {
	_, placed := ownPlaces(target.g)
	onto := len(image) == len(target.class) && !slices.Contains(image, -1) && len(slices.Compact(slices.Sorted(slices.Values(image)))) == len(image)
	for u, v := range image {
		if v < 0 {
			continue
		}
		source.class[u], target.class[v] = slices.Index(image, v)+1, slices.Index(image, v)+1
		if onto && !placed && source.g.NumEdges() == target.g.NumEdges() {
			target.places[v] = source.places[u]
		}
	}
	for e := range source.g.NumEdges() {
		u, w := source.g.Edge(e)
		if image[u] < 0 || image[w] < 0 || !paths.Adjacent(target.g, image[u], image[w]) {
			continue
		}
		source.strong[source.pair(u, w)], target.strong[target.pair(image[u], image[w])] = true, true
	}
}

func (p *Panel) pair(u, v int) [2]int {
	if p.g.Directed() {
		return [2]int{u, v}
	}
	return [2]int{min(u, v), max(u, v)}
}

// stroke is an edge as drawn; lane counts the earlier ones between its ends.
type stroke struct {
	from, to, lane int
	strong, dashed bool
	label, ink     string
}

func (p *Panel) strokes() (list []stroke) {
	lanes := map[[2]int]int{}
	add := func(u, v int, label string) {
		ends := [2]int{min(u, v), max(u, v)}
		list = append(list, stroke{u, v, lanes[ends], p.strong[p.pair(u, v)], p.dashed[p.pair(u, v)], label, p.inks[p.pair(u, v)]})
		lanes[ends]++
	}
	for e := range p.g.NumEdges() {
		u, v := p.g.Edge(e)
		add(u, v, p.g.EdgeLabel(e))
	}
	for u := range p.class {
		for v := u; v < len(p.class) && len(p.dashed) > 0; v++ {
			if ends := [2]int{u, v}; p.dashed[ends] && lanes[ends] == 0 {
				add(u, v, "")
			}
		}
	}
	return list
}

// colour steps through the hues by the golden angle, in three tints.
func colour(class int) string {
	if class == 0 {
		return "#e6e6e6"
	}
	hue, depth := float64(class)*137.5*math.Pi/180, [...]float64{45, 85, 65}[class%3]
	channel := func(offset float64) int { return int(255 - depth*(1-math.Cos(hue-offset*2*math.Pi/3))) }
	return fmt.Sprintf("#%02x%02x%02x", channel(0), channel(1), channel(2))
}

func (p *Panel) fill(v int) string { return cmp.Or(p.fills[v], colour(p.class[v])) }
