package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Loose returns nil if a map keeps the labels of vertices. If oneToOne, no two may share an image. If keepsEdges,
// each edge must have one with its label between the images of its ends.
func Loose(source, target *graph.Graph, image []int, oneToOne, keepsEdges bool) error {
	if len(image) != source.NumVertices() {
		return fmt.Errorf("the map covers %d of %d vertices", len(image), source.NumVertices())
	}
	for u, v := range image {
		switch {
		case v < 0 || v >= target.NumVertices():
			return fmt.Errorf("%q has no image", source.Name(u))
		case source.VertexLabel(u) != target.VertexLabel(v):
			return fmt.Errorf("%q is sent to %q, which has another label", source.Name(u), target.Name(v))
		}
	}
	sorted := slices.Sorted(slices.Values(image))
	for i := 1; oneToOne && i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return fmt.Errorf("%q is the image of two vertices", target.Name(sorted[i]))
		}
	}
	var labels []string
	for e := 0; keepsEdges && e < source.NumEdges(); e++ {
		from, to := source.Edge(e)
		labels = sortedLabels(labels[:0], target, image[from], image[to])
		if !slices.Contains(labels, source.EdgeLabel(e)) {
			return fmt.Errorf("the edge from %q to %q is missing between their images", source.Name(from), source.Name(to))
		}
	}
	return nil
}

// EdgeImages returns nil if each edge is sent to one with its label between the images of its ends.
func EdgeImages(source, target *graph.Graph, image, edges []int, oneToOne bool) error {
	if len(edges) != source.NumEdges() {
		return fmt.Errorf("the map covers %d of %d edges", len(edges), source.NumEdges())
	}
	for e, there := range edges {
		u, w := source.Edge(e)
		if there < 0 || there >= target.NumEdges() {
			return fmt.Errorf("the edge from %q to %q has no image", source.Name(u), source.Name(w))
		}
		v, y := target.Edge(there)
		joins := image[u] == v && image[w] == y || !target.Directed() && image[u] == y && image[w] == v
		if !joins || source.EdgeLabel(e) != target.EdgeLabel(there) {
			return fmt.Errorf("edge %d of the target cannot be the image of the edge from %q to %q", there+1, source.Name(u), source.Name(w))
		}
	}
	if oneToOne && len(slices.Compact(slices.Sorted(slices.Values(edges)))) < len(edges) {
		return errors.New("two edges have the same image")
	}
	return nil
}
