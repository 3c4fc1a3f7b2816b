package graph

import (
	"errors"
	"fmt"
)

// CheckEmbedding returns nil if sending each vertex v of the pattern to image[v] is
// one to one, keeps vertex labels, and finds every edge of the pattern, with its
// label, among those between the images. If induced, the images may have no other
// edges between them. It shares no code with the solver.
func CheckEmbedding(pattern, target *Graph, image []int, induced bool) error {
	if pattern.directed != target.directed {
		return errors.New("one graph is directed and the other is not")
	} else if len(image) != pattern.NumVertices() {
		return fmt.Errorf("the map covers %d of %d vertices", len(image), pattern.NumVertices())
	}
	taken := make(map[int]bool, len(image))
	for v, w := range image {
		switch {
		case w < 0 || w >= target.NumVertices():
			return fmt.Errorf("%q has no image", pattern.Name(v))
		case taken[w]:
			return fmt.Errorf("%q is the image of two vertices", target.Name(w))
		case pattern.VertexLabel(v) != target.VertexLabel(w):
			return fmt.Errorf("%q is sent to %q, which has another label", pattern.Name(v), target.Name(w))
		}
		taken[w] = true
	}
	wanted := map[labelledEnd]int{}
	for v, w := range image {
		for i, x := range pattern.Neighbors(v) {
			wanted[labelledEnd{image[x], pattern.labelAt(v, i)}]++
		}
		for i, y := range target.Neighbors(w) {
			if !taken[int(y)] {
				continue
			}
			if end := (labelledEnd{int(y), target.labelAt(w, i)}); wanted[end] > 1 {
				wanted[end]--
			} else if wanted[end] == 0 && induced {
				return fmt.Errorf("the target has an edge from %q to %q that the pattern lacks", target.Name(w), target.Name(int(y)))
			} else {
				delete(wanted, end)
			}
		}
		if len(wanted) > 0 {
			return fmt.Errorf("an edge at %q is missing at its image %q", pattern.Name(v), target.Name(w))
		}
	}
	return nil
}

// labelAt returns the label of the edge behind Neighbors(v)[i].
func (g *Graph) labelAt(v, i int) string {
	if !g.HasEdgeLabels() {
		return ""
	}
	return g.EdgeLabel(int(g.OutEdges(v)[i]))
}
