package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// CheckIsomorphism returns nil if sending each vertex v of a to image[v] of b
// is a bijection that keeps labels, edges, their direction and their number.
// Otherwise the error names a place where it does not. It shares no code with
// the solver.
func CheckIsomorphism(a, b *Graph, image []int) error {
	if err := checkBijection(a, b, image); err != nil {
		return err
	}
	if a.HasVertexLabels() || b.HasVertexLabels() {
		for v, w := range image {
			if a.VertexLabel(v) != b.VertexLabel(w) {
				return fmt.Errorf("%q is sent to %q, which has another label", a.Name(v), b.Name(w))
			}
		}
	}
	firstBroken := firstBrokenUnlabelled
	if a.HasEdgeLabels() || b.HasEdgeLabels() {
		firstBroken = firstBrokenLabelled
	} else if a.simple {
		firstBroken = firstBrokenSimple
	}
	if v := firstBroken(a, b, image); v >= 0 {
		return fmt.Errorf("the edges at %q do not match those at its image %q", a.Name(v), b.Name(image[v]))
	}
	return nil
}

func checkBijection(a, b *Graph, image []int) error {
	switch {
	case a.directed != b.directed:
		return errors.New("one graph is directed and the other is not")
	case a.NumVertices() != b.NumVertices():
		return fmt.Errorf("the graphs have %d and %d vertices", a.NumVertices(), b.NumVertices())
	case len(image) != a.NumVertices():
		return fmt.Errorf("the map covers %d of %d vertices", len(image), a.NumVertices())
	}
	taken := make([]bool, len(image))
	for v, w := range image {
		if w < 0 || w >= len(taken) {
			return fmt.Errorf("%q has no image", a.Name(v))
		}
		if taken[w] {
			return fmt.Errorf("%q is the image of two vertices", b.Name(w))
		}
		taken[w] = true
	}
	return nil
}

// firstBrokenSimple returns a vertex whose neighbours are not sent to those of
// its image, or -1. The neighbours are distinct, so it is enough that both lists
// are as long and that each neighbour's image is in the other.
func firstBrokenSimple(a, b *Graph, image []int) int {
	const batch = 64
	var lists [batch][]int32
	listedAt := make([]int32, len(image))
	for first := 0; first < len(image); first += batch {
		// Finding several lists before reading any lets their cache misses overlap.
		images := image[first:min(first+batch, len(image))]
		for i, w := range images {
			lists[i] = b.Neighbors(w)
		}
		for i := range images {
			here := a.Neighbors(first + i)
			if len(here) != len(lists[i]) || !allListed(here, lists[i], image, listedAt, int32(first+i+1)) {
				return first + i
			}
		}
	}
	return -1
}

func allListed(here, there []int32, image []int, listedAt []int32, stamp int32) bool {
	for _, y := range there {
		listedAt[y] = stamp
	}
	differences := int32(0)
	for _, x := range here {
		differences |= listedAt[image[x]] ^ stamp
	}
	return differences == 0
}

func firstBrokenUnlabelled(a, b *Graph, image []int) int {
	unmatched := make([]int32, len(image))
	for v, w := range image {
		here, there := a.Neighbors(v), b.Neighbors(w)
		if len(here) != len(there) {
			return v
		}
		for _, y := range there {
			unmatched[y]++
		}
		for _, x := range here {
			unmatched[image[x]]--
			if unmatched[image[x]] < 0 {
				return v
			}
		}
	}
	return -1
}

type labelledEnd struct {
	vertex int
	label  string
}

func firstBrokenLabelled(a, b *Graph, image []int) int {
	compare := func(x, y labelledEnd) int {
		return cmp.Or(cmp.Compare(x.vertex, y.vertex), cmp.Compare(x.label, y.label))
	}
	var here, there []labelledEnd
	for v, w := range image {
		here, there = here[:0], there[:0]
		for i, e := range a.OutEdges(v) {
			here = append(here, labelledEnd{image[a.Neighbors(v)[i]], a.EdgeLabel(int(e))})
		}
		for i, e := range b.OutEdges(w) {
			there = append(there, labelledEnd{int(b.Neighbors(w)[i]), b.EdgeLabel(int(e))})
		}
		slices.SortFunc(here, compare)
		slices.SortFunc(there, compare)
		if !slices.Equal(here, there) {
			return v
		}
	}
	return -1
}
