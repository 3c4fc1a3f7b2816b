package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/unionfind"
)

// Common returns the size of the common subgraph that a partial map gives: its vertices if
// induced, and otherwise its edges. A negative image is none.
func Common(a, b *graph.Graph, image []int, induced, connected bool) (size int, err error) {
	if err := injective(a, b, image); err != nil {
		return 0, err
	}
	used, vertices := make([]bool, b.NumVertices()), 0
	for u, v := range image {
		if v < 0 {
			continue
		}
		if a.VertexLabel(u) != b.VertexLabel(v) {
			return 0, fmt.Errorf("%q is sent to %q, which has another label", a.Name(u), b.Name(v))
		}
		used[v] = true
		vertices++
	}
	kept, lost, merges := countEdges(a, b, image, used)
	switch {
	case induced && lost > 0:
		return 0, errors.New("the edges between the mapped vertices differ from those between their images")
	case connected && merges < vertices-1:
		return 0, errors.New("the common subgraph is not connected")
	case induced:
		return vertices, nil
	}
	return kept, nil
}

func countEdges(a, b *graph.Graph, image []int, used []bool) (kept, lost, merges int) {
	key := func(from, to int, label string) edge {
		if !b.Directed() && from > to {
			from, to = to, from
		}
		return edge{from, to, label}
	}
	spare := map[edge]int{}
	for e := range b.NumEdges() {
		if from, to := b.Edge(e); used[from] && used[to] {
			spare[key(from, to, b.EdgeLabel(e))]++
			lost++
		}
	}
	var parts unionfind.Sets
	parts.Reset(len(image))
	for e := range a.NumEdges() {
		from, to := a.Edge(e)
		k := key(image[from], image[to], a.EdgeLabel(e))
		switch {
		case k.from < 0 || k.to < 0:
		case spare[k] == 0:
			lost++
		default:
			spare[k]--
			kept++
			lost--
			if joined := parts.Unite(int32(from), int32(to)); joined {
				merges++
			}
		}
	}
	return kept, lost, merges
}

// CountEdits returns the fewest edits that go with a partial map.
func CountEdits(a, b *graph.Graph, image []int) (edits int, err error) {
	if err := injective(a, b, image); err != nil {
		return 0, err
	}
	edits = a.NumVertices() + a.NumEdges() + b.NumVertices() + b.NumEdges()
	for u, v := range image {
		if v >= 0 {
			edits--
		}
		if v >= 0 && a.VertexLabel(u) == b.VertexLabel(v) {
			edits--
		}
	}
	all := slices.Repeat([]bool{true}, b.NumVertices())
	equal, _, _ := countEdges(a, b, image, all)
	joined, _, _ := countEdges(a.WithLabels(nil, nil), b.WithLabels(nil, nil), image, all)
	return edits - equal - joined, nil
}

// WholeCycles returns nil if each edge that a partial map keeps, and that is on a cycle of either graph, is on a cycle of kept edges.
// Cycles ignore direction, and have at least three vertices.
func WholeCycles(a, b *graph.Graph, image []int) error {
	var kept [][2]int
	there := map[edge]bool{}
	for e := range b.NumEdges() {
		from, to := b.Edge(e)
		there[edge{from, to, b.EdgeLabel(e)}] = true
	}
	for e := range a.NumEdges() {
		from, to := a.Edge(e)
		if there[edge{image[from], image[to], a.EdgeLabel(e)}] || !b.Directed() && there[edge{image[to], image[from], a.EdgeLabel(e)}] {
			kept = append(kept, [2]int{from, to})
		}
	}
	for _, ends := range kept {
		isCyclic := hasDetour(a.NumVertices(), endsOf(a), ends) || hasDetour(b.NumVertices(), endsOf(b), [2]int{image[ends[0]], image[ends[1]]})
		if isCyclic && !hasDetour(a.NumVertices(), kept, ends) {
			return fmt.Errorf("the edge between %q and %q is kept without a whole cycle", a.Name(ends[0]), a.Name(ends[1]))
		}
	}
	return nil
}

func endsOf(g *graph.Graph) [][2]int {
	ends := make([][2]int, g.NumEdges())
	for e := range ends {
		ends[e][0], ends[e][1] = g.Edge(e)
	}
	return ends
}

// hasDetour reports that two vertices stay connected without the edges between them.
func hasDetour(vertices int, edges [][2]int, pair [2]int) bool {
	var parts unionfind.Sets
	parts.Reset(vertices)
	for _, ends := range edges {
		if ends != pair && ends != [2]int{pair[1], pair[0]} {
			parts.Unite(int32(ends[0]), int32(ends[1]))
		}
	}
	return parts.Root(int32(pair[0])) == parts.Root(int32(pair[1]))
}
