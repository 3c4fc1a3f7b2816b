package check

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Named turns pairs of names into a map, with -1 for the vertices that they leave out.
func Named(source, target *graph.Graph, pairs [][2]string) ([]int, error) {
	image := slices.Repeat([]int{-1}, source.NumVertices())
	for _, pair := range pairs {
		u, inSource := source.Vertex(pair[0])
		v, inTarget := target.Vertex(pair[1])
		switch {
		case !inSource:
			return nil, fmt.Errorf("the first graph has no vertex %q", pair[0])
		case !inTarget:
			return nil, fmt.Errorf("the second graph has no vertex %q", pair[1])
		case image[u] >= 0:
			return nil, fmt.Errorf("%q is mapped twice", pair[0])
		}
		image[u] = v
	}
	return image, nil
}
